# Points gather where a noise is high.
seed: 5
domain:
  size: [3, 2]
steps:
  - noise: {resolution: 300, wavelength: 0.6, octaves: 2, as: hills}
  - sample: {min_distance: 0.035}
  - relax: {iterations: 50, weight: {grid: hills, range: [0.01, 1]}}
  - write: {path: relax-weighted.png}

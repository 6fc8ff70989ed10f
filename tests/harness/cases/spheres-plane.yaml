seed: 7
domain: {size: [9, 7]}
steps:
  - noise: {resolution: 18, wavelength: 4, as: land}
  - sample: {min_distance: {grid: land, range: [0.5, 3]}, outline: true, fixed: [[9, 7], [4, 4]]}
  - sample: {count: 9, domain: {size: [9, 7], mask: land}}
  - sample: {classes: {trees: {min_distance: 4, radius: 0.6}, grass: 1.5}}

# Thins a dense cloud to a spacing that varies. The points that stay keep their heights and colours.
seed: 3
domain:
  size: [600, 400]
steps:
  - noise: {resolution: 150, wavelength: 200, octaves: 2, as: spacing}
  - sample: {method: random, count: 200000}
  - noise: {wavelength: 150, octaves: 4, amplitude: 50}
  - color: {ramp: [navy, teal, orange]}
  - sample: {method: priority, min_distance: {grid: spacing, range: [3, 12]}}
  - write: thinned.png
  - write: thinned.csv

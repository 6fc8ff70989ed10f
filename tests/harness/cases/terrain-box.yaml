seed: 1
domain: {size: [23, 17], origin: [-7, -3]}
steps:
  - sample: {min_distance: 1}
  - noise: {wavelength: 9, octaves: 3, amplitude: 5}
  - triangulate
  - color: {ramp: terrain}

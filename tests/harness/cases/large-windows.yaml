seed: 2
domain: {size: [20, 12], origin: [-3e9, 7], unbounded: true}
steps:
  - noise: {wavelength: 9, resolution: 4, as: f}
  - sample: {classes: [{min_distance: {grid: f, range: [1, 1.5]}}, {min_distance: 2, radius: 0.2}]}
  - triangulate
  - sample: {min_distance: 1}
  - triangulate

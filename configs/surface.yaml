# Trees and bushes on steep terrain, as dense on a slope as on the flat. Each has its normal.
seed: 5
domain:
  size: [300, 300]
steps:
  - sample: {min_distance: 4, outline: true}
  - noise: {wavelength: 200, octaves: 3, amplitude: 90}
  - triangulate: {as: ground}
  - sample:
      surface: ground
      classes:
        trees: {min_distance: 24, radius: 6}
        bushes: {min_distance: 5, radius: 2}
  - color: {by: class, ramp: [darkgreen, gold]}
  - write: plants.png
  - write: plants.ply

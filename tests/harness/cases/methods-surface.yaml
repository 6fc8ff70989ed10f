seed: 12
domain: {size: [6, 4], origin: [5e5, 5e6]}
steps:
  - noise: {resolution: 2, wavelength: 3, as: spacing}
  - sample: {method: bridson, min_distance: 2}
  - noise: {wavelength: 4}
  - triangulate: {as: ground}
  - sample:
      surface: ground
      classes: [{min_distance: 4, radius: 0.5}, {min_distance: {grid: spacing, range: [1.8, 2.2]}, radius: 0.1}]
      domain: {size: [6, 4], origin: [5e5, 5e6], region: ball}

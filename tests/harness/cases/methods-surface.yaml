seed: 12
domain: {size: [6, 4], origin: [5e5, 5e6]}
steps:
  - noise: {resolution: 4, wavelength: 3, as: spacing}
  - sample: {method: bridson, min_distance: 2}
  - noise: {wavelength: 4}
  - triangulate: {as: ground}
  - sample:
      surface: ground
      classes: [2.5, {min_distance: {grid: spacing, range: [0.8, 1.2]}, radius: 0.1}]
      domain: {size: [6, 4], origin: [5e5, 5e6], region: ball}

seed: 2
domain: {size: [20, 16], mask: land}
steps:
  - noise: {resolution: 40, wavelength: 8, as: land}
  - sample: {min_distance: 1, outline: true}
  - triangulate
  - triangulate: {engine: qhull}

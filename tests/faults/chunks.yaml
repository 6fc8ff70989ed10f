domain: {size: [16, 8], unbounded: true}
chunks: {size: 8}
steps:
  - sample: {min_distance: 2.5}
  - noise: {wavelength: 6.5}
  - triangulate
  - write: "world/{chunk}.ply"

# The smallest terrain: a square of hills, as a coloured mesh.
seed: 7
domain:
  size: [512, 512]
steps:
  - sample: {min_distance: 4, outline: true}
  - noise: {wavelength: 128, octaves: 6, amplitude: 40}
  - triangulate
  - color: {ramp: terrain}
  - write: hills.glb

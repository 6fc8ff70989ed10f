# The main job: a coastline becomes a coloured terrain mesh.
# Try another coast with --set domain.mask=FILE.png; white is land.
seed: 188749
domain:
  size: [2048, 2048]
  mask: coast.png   # Traced from this very noise, so that the shore lies low.
steps:
  - sample: {min_distance: 4, outline: true}
  - noise: {wavelength: 1000, octaves: 8, gain: 0.52, amplitude: 500}
  - triangulate
  - color: {ramp: terrain, range: [-75, 215]}
  - write: {path: island.glb}
  - write: {path: island.png}

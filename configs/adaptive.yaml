# A mesh that is fine on ridges and coarse on plains. For real ground, make the first step
#   - read: {path: model.tif, as: ground}
seed: 1
domain: {like: ground}
steps:
  - noise:
      as: ground
      domain: {size: [1026, 770]}
      resolution: 513
      fractal: ridged
      wavelength: 420
      octaves: 6
      gain: 0.45
      warp: 60
      island_radius: [620, 470]
      plains: 1
      amplitude: 160
  - relief: {kind: spacing, tolerance: 2, limits: [4, 60], as: spacing}
  - sample: {min_distance: {grid: spacing}, outline: true}
  - triangulate
  - write: {path: adaptive-edges.png, width: 800}
  - drape: {on: ground}
  - write: {path: adaptive.glb, uv: true}
  - write: {path: adaptive.png, width: 800}
  - relief: {from: ground, kind: normal}
  - write: adaptive-normals.png

# Turned pyramids that tile, as a mesh, a heightmap and a normal map.
seed: 6
domain:
  size: [1, 1]
  periodic: true
steps:
  - fill: {shape: square, rotate: true, count: 1500, c: 1.28, offset: 4}
  - color: {by: level, ramp: ["#e9b872", "#be6e46", "#7a4430"], as: bases}
  - raise: {profile: pyramid, height: 0.8, ground_color: "#efe3c8"}
  - write: fill-pyramids.glb
  - write: {path: fill-pyramids.png, view: [-25, 38], width: 560}
  - raise: {from: bases, profile: pyramid, height: 0.8, resolution: 384}
  - write: {path: fill-pyramids-heights.png, depth: 16}
  - relief: {kind: normal}
  - write: fill-pyramids-normals.png

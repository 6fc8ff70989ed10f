# A texture of rings that tiles without a seam. Small rings land in the holes of large ones.
seed: 4
domain:
  size: [1, 1]
  periodic: true
steps:
  - fill: {shape: {ring: {inner_ratio: 0.65}}, count: 3000, c: 1.17}
  - color: {by: level, ramp: ["#3d1a5b", "#a12a7a", "#ee6352", "#f9a03f"]}
  - write: {path: fill-rings.png, width: 512}

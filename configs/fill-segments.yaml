# One dimension: beads on a line, and segments along a curve.
seed: 5
steps:
  - fill: {domain: {size: [1]}, count: 400, c: 1.5, offset: 6}
  - write: {path: fill-beads.png, width: 720}
  - fill: {shape: segment, curve: spiral.csv, count: 400, c: 1.6, offset: 12}
  - write: {path: fill-segments.png, width: 720}
  - write: fill-segments.svg

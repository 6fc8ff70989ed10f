# A sphere filled with tori. Small ones thread the holes of large ones.
seed: 1
domain:
  region: {ball: {center: [0, 0, 0], radius: 1}}
steps:
  - fill: {shape: torus, rotate: true, count: 1200, c: 1.08, offset: 2}
  - write: {path: fill-tori.png, view: [-30, 24], width: 480}
  - write: fill-tori.glb

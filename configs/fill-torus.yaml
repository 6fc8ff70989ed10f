# A torus filled with spheres.
seed: 1
domain:
  region: {torus: {center: [0, 0, 0], radius: 2, tube_radius: 1}}
steps:
  - fill: {count: 4000, c: 1.16, offset: 4}
  - write: {path: fill-torus.png, view: [-30, 40], width: 560}
  - write: fill-torus.csv

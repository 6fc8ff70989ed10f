# Segments, discs in a periodic box far from the origin, and spheres.
seed: 5
steps:
  - fill: {count: 24, c: 2, domain: {size: [3]}}
  - fill: {count: 24, domain: {size: [3, 2], origin: 1e9, periodic: true}}
  - fill: {count: 8, domain: {size: [1, 1, 1]}}

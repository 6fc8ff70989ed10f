seed: 4
steps:
  - noise: {resolution: 12, wavelength: 4, amplitude: 3, as: hills, domain: {size: [8, 6], origin: [5e5, 5e6]}}
  - sample: {min_distance: 1, domain: {like: hills}}
  - drape: {on: hills}
  - triangulate: {engine: qhull, as: ground}
  - drape: {on: ground, resolution: 11, as: holed}
  - sample: {method: random, count: 60, domain: {size: [10, 8, 1], origin: [499999, 4999999, 0]}}
  - drape: {on: holed}
  - drape: {on: ground, fallback: -1}

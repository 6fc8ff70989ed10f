# Maximal samples of about 10 thousand, 100 thousand and a million points, and two in 3D.
seed: 1
steps:
  - sample: {as: plane-10k, min_distance: 1, domain: {size: [120, 120]}}
  - sample: {as: plane-100k, min_distance: 1, domain: {size: [379, 379]}}
  - sample: {as: plane-1m, min_distance: 1, domain: {size: [1198, 1198]}}
  - sample: {as: space-10k, min_distance: 1, domain: {size: [23, 23, 23]}}
  - sample: {as: space-100k, min_distance: 1, domain: {size: [51, 51, 51]}}

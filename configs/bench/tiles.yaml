# Tile lookup of about 100 thousand, a million and 10 million points, and two in 3D.
seed: 1
steps:
  - tile: {as: plane-100k, domain: {size: [28, 28]}}
  - tile: {as: plane-1m, domain: {size: [88, 88]}}
  - tile: {as: plane-10m, domain: {size: [280, 280]}}
  - tile: {as: space-100k, domain: {size: [9, 9, 10]}}
  - tile: {as: space-1m, domain: {size: [20, 20, 20]}}

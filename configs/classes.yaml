# Trees, bushes and grass on a tile that repeats. Each keeps its own spacing, and none overlap.
seed: 5
domain:
  size: [80, 80]
  periodic: true
steps:
  - sample:
      classes:
        trees: {min_distance: 9, radius: 2.2}
        bushes: {min_distance: 4, radius: 1.1}
        grass: 1.2
  - write: classes.csv
  - write: {path: classes.png, width: 840}

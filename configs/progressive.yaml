# A tile of 4096 points in which any number of first rows is an even sample too.
seed: 1
domain:
  size: [1, 1]
  periodic: true
steps:
  - sample: {method: bridson, count: 4096, order: progressive}
  - write: progressive.csv
  - write: progressive.png

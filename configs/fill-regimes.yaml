# Discs under three laws: one that leaves room for ever, one that runs out of it, and one that fills.
seed: 2
domain:
  size: [1, 1]
steps:
  - fill: {count: 2000, c: 1.4, offset: 3, coverage: 0.6}
  - write: {path: fill-sparse.png, width: 480}
  - fill: {count: 2000, c: 2.2, offset: 100, keep_partial: true}
  - write: {path: fill-jammed.png, width: 480}
  - fill: {count: 5000, c: 1.36}
  - write: {path: fill-full.png, width: 480}
  - write: fill-full.svg
  - write: fill-full.csv

# Random points in a ring become even, with no pattern.
seed: 3
domain:
  size: [1, 1]
  region: {shape: ring}
steps:
  - sample: {method: random, count: 2000}
  - relax: {relative_radius: 0.85, plot: relax.svg}
  - write: {path: relax.png}
  - write: {path: relax.csv}

# A window far from the origin, cut out of its margin and given ids.
seed: 2
domain: {size: [5, 4], origin: [-3e9, 7], unbounded: true}
steps:
  - sample: {min_distance: 1}

seed: 6
steps:
  - sample: {min_distance: 1, domain: {size: [3.2, 2.5, 1.2], origin: 1e7, periodic: true}}
  - sample: {min_distance: 1, domain: {size: [3.1, 3.2, 3.3]}}

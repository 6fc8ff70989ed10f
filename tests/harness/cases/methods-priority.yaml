seed: 11
domain: {size: [14, 10], origin: [3e9, -5], periodic: true}
steps:
  - noise: {resolution: 8, wavelength: 7, as: spacing}
  - sample: {method: random, count: 140}
  - sample:
      method: priority
      classes: [{min_distance: 2, count: 2, radius: 0.2}, {min_distance: {grid: spacing, range: [0.4, 2]}}]
      order: progressive
  - read: cloud.csv
  - sample: {method: priority, min_distance: 5, domain: {size: [20, 20, 20], origin: -10}}

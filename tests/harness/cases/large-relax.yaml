# Several blocks of the sort and levels of the tree, a cluster, and curved boundaries.
steps:
  - noise: {resolution: 64, domain: {size: [1, 1]}, as: hills}
  - sample: {method: random, count: 5000, domain: {size: [1, 1]}}
  - relax: {iterations: 3, domain: {size: [1, 1], periodic: true}}
  - relax: {iterations: 2, weight: {grid: hills, range: [0, 1]}, domain: {size: [1, 1], region: {shape: ring}}}
  - sample: {method: random, count: 300, domain: {size: [1.0e-6, 1.0e-6]}}
  - relax: {relative_radius: 0.8, domain: {size: [1, 1]}}
  - sample: {method: random, count: 500, domain: {size: [1, 1, 1]}}
  - relax: {relative_radius: 0.8, iterations: 30, domain: {size: [1, 1, 1], periodic: true}}
  - relax: {iterations: 1, domain: {size: [1, 1, 1], region: {shape: ball}}}

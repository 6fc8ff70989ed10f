# Strays, a duplicate and fixed points, on a mask and a weight; then periodic, to a radius.
steps:
  - noise: {resolution: 6, domain: {size: [1, 1]}, as: hills}
  - sample: {method: random, count: 18, domain: {size: [1, 1]}}
  - relax:
      iterations: 1
      fixed: [[0.5, 0.5], [1.1, 0.3]]
      weight: {grid: hills, range: [1, 5]}
      domain: {size: [1, 1], mask: hills}
  - relax: {relative_radius: 0.7, iterations: 15, domain: {size: [1, 1], periodic: true}}
  - sample: {method: random, count: 2, domain: {size: [1, 1]}, as: pair}
  - relax: {iterations: 1, fixed: pair, domain: {size: [1, 1]}}

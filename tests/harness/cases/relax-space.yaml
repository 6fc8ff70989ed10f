steps:
  - noise: {resolution: 2, domain: {size: [1, 1, 1]}, as: clouds}
  - sample: {method: random, count: 18, domain: {size: [1, 1, 1]}}
  - relax: {iterations: 1, domain: {size: [1, 1, 1], periodic: true}}
  - sample: {method: random, count: 3, domain: {size: [1, 1, 1]}}
  - relax: {iterations: 1, weight: {grid: clouds, range: [1, 5]}, domain: {size: [1, 1, 1]}}

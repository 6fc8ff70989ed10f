# Five Lloyd iterations from random points, in a periodic square and cube.
seed: 1
domain: {size: [1, 1], periodic: true}
steps:
  - sample: {method: random, count: 1000}
  - relax: {as: plane-1k, iterations: 5}
  - sample: {method: random, count: 10000}
  - relax: {as: plane-10k, iterations: 5}
  - sample: {method: random, count: 100000}
  - relax: {as: plane-100k, iterations: 5}
  - sample: {method: random, count: 1000, domain: {size: [1, 1, 1], periodic: true}}
  - relax: {as: space-1k, iterations: 5, domain: {size: [1, 1, 1], periodic: true}}
  - sample: {method: random, count: 10000, domain: {size: [1, 1, 1], periodic: true}}
  - relax: {as: space-10k, iterations: 5, domain: {size: [1, 1, 1], periodic: true}}

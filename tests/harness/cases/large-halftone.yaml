# Wide stamps, stacks, and enough tiles for several threads.
seed: 2
steps:
  - threshold_map: {resolution: [1, 1, 1100], stack: time}
  - threshold_map: {resolution: [70, 37], channels: 2}
  - threshold_map: {resolution: [24, 7, 9]}
  - threshold_map: {resolution: [20, 17, 5], stack: time}
  - threshold_map: {resolution: 24, method: poisson, as: map}
  - read: ../../../configs/balls.jpg
  - stipple: {count: 300, iterations: 1}

seed: 8
steps:
  - sample: {min_distance: 1, domain: {size: [14, 12, 11]}}
  - noise: {resolution: [6, 5], wavelength: 2, as: steps}
  - sample:
      min_distance: {grid: steps, range: [1, 25]}
      domain: {size: [300, 250], periodic: true}
  - sample:
      min_distance: {grid: steps, range: [1, 9]}
      domain: {size: [40, 30, 20]}
  - sample: {count: 2000, relative_radius: 0.3, domain: {size: [1, 1]}}

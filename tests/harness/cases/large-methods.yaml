seed: 13
domain: {size: [200, 120], periodic: true}
steps:
  - noise: {resolution: 60, wavelength: 50, as: land}
  - sample: {method: priority, min_distance: 3, domain: {size: [200, 120]}}
  - noise: {wavelength: 50, amplitude: 20}
  - triangulate: {as: ground, domain: {size: [200, 120]}}
  - sample: {surface: ground, count: 700, order: progressive, domain: {size: [200, 120], mask: land}}
  - sample: {surface: ground, min_distance: 4}
  - sample: {surface: ground, method: dart, count: 300}
  - sample: {method: bridson, count: 500, domain: {size: [3, 2, 1], region: ball}}
  - sample: {method: relaxation, count: 200, attempts: 300}
  - noise: {resolution: 2, wavelength: 50}
  - sample: {method: priority, count: 900, domain: {size: [3, 2, 1], periodic: true}}

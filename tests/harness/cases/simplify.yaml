# A grid wider than one part of the search, one with a mask, and whole numbers whose errors tie.
seed: 3
steps:
  - noise: {resolution: [140, 5], wavelength: 40, amplitude: 3, domain: {size: [140, 5]}}
  - simplify: {vertices: 12}
  - noise: {resolution: [20, 14], wavelength: 9, as: land, domain: {size: [20, 14]}}
  - simplify: {max_error: 0.05, min_angle: 20, domain: {mask: land}}
  - read: steps-8.png
  - simplify: {vertices: 9}
  - read: steps-16.png
  - simplify: {max_error: 20000}

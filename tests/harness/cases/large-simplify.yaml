seed: 3
steps:
  - noise:
      {resolution: [300, 200], wavelength: 90, octaves: 6, as: land,
       domain: {size: [600, 500], origin: [5e5, 5e6]}}
  - simplify: {max_error: 0.03}
  - simplify: {from: land, max_error: 0.05, min_angle: 20, domain: {like: land, mask: land}}
  - simplify: {from: land, max_error: 0.004}

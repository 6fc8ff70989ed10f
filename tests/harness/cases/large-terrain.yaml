seed: 5
domain: {size: [900, 500], origin: [5e5, 5e6]}
steps:
  - noise: {resolution: 300, wavelength: 200, octaves: 5, as: land}
  - color
  - sample: {min_distance: 4}
  - triangulate
  - sample: {min_distance: 4, outline: true, domain: {size: [900, 500], mask: land}}
  - noise: {wavelength: 200, octaves: 8, amplitude: 50}
  - triangulate
  - color

seed: 4
steps:
  - noise: {resolution: [5, 4], wavelength: 4, octaves: 1}
  - stipple: {count: 3, iterations: 0, tones: [1.0, 0.0], vary_size: true}

seed: 4
steps:
  - read: cloud.csv
  - noise: {wavelength: 3, octaves: 3, kind: perlin_classic}
  - noise: {wavelength: 3, octaves: 9, gain: 0.8}
  - color: {by: weight, ramp: [navy, orange, white]}

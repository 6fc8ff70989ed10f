# Eight octaves of Perlin noise, on grids and on scattered points.
seed: 1
domain: {size: [1000, 1000]}
steps:
  - noise: {as: grid-256, resolution: 256, wavelength: 250, octaves: 8}
  - noise: {as: grid-1024, resolution: 1024, wavelength: 250, octaves: 8}
  - noise: {as: grid-4096, resolution: 4096, wavelength: 250, octaves: 8}
  - sample: {method: random, count: 100000}
  - noise: {as: points-100k, wavelength: 250, octaves: 8}
  - sample: {method: random, count: 1000000}
  - noise: {as: points-1m, wavelength: 250, octaves: 8}

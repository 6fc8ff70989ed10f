seed: 3
steps:
  - noise: {resolution: [19, 35], wavelength: 7, octaves: 10, kind: perlin_classic}
  - noise: {resolution: [9, 5, 3], wavelength: 4, octaves: 2, lacunarity: 1.67}
  - noise: {resolution: [17, 9], octaves: 3, domain: {size: [5, 3], origin: 3e9, periodic: true}}
  - sample: {min_distance: 1, domain: {size: [9, 7], origin: [3e9, -1e7]}}
  - noise: {wavelength: 3, octaves: 9}
  - noise: {wavelength: 3, octaves: 2, kind: perlin_classic}

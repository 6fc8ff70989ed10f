seed: 5
steps:
  - noise: {resolution: [19, 7], wavelength: 7, octaves: 3, fractal: ridged, warp: 2, island: true, plains: 0.6}
  - noise:
      resolution: [5, 3, 2]
      kind: perlin_classic
      fractal: billow
      warp: 1
      island_center: [0, 1, 2]
      domain: {size: [5, 3, 4], origin: 3e9, periodic: true}
  - read: cloud.csv
  - noise: {wavelength: 3, octaves: 2, warp: 1, warp_octaves: 1, sea_level: 0.1}

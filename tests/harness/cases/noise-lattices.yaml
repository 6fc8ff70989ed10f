# Each kind from a table and then sample by sample: on grids, on periodic grids and on points.
seed: 6
steps:
  - noise: {resolution: [19, 18], kind: diamond_square, wavelength: 7, octaves: 3}
  - noise:
      {resolution: [5, 2], kind: diamond_square, wavelength: 0.3, octaves: 6,
       domain: {size: [5, 2], origin: -3e7}}
  - noise: {resolution: [19, 9], kind: cellular, wavelength: 20, octaves: 2, generations: 2}
  - noise:
      resolution: [5, 3]
      kind: cellular
      wavelength: 9
      lacunarity: 16
      octaves: 2
      generations: 1
      domain: {size: [5, 3], origin: 3e9, periodic: true}
  - sample: {min_distance: 1, domain: {size: [6, 4], origin: [3e9, -1e7]}}
  - noise: {kind: diamond_square, wavelength: 3, octaves: 2, island: true}
  - noise: {kind: cellular, wavelength: 0.1, octaves: 1, generations: 2}

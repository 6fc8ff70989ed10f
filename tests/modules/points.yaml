seed: 5
domain: {size: [181, 173]}
steps:
  - noise: {resolution: 40, wavelength: 60, amplitude: 20, as: small}
  - sample: {min_distance: 1, as: points}
  - noise: {wavelength: 30, octaves: 2}
  - noise: {wavelength: 30, octaves: 1, warp: 4, island: true}
  - color: {by: x, range: [0, 181]}
  - drape: {on: small}
  - select: {height: {min: -15}, share: 0.9}
  - instance: {models: rock}
  - crop: {domain: {size: [170, 170]}}
  - tileset: {colors: 2, points_per_tile: 16, as: tiles}
  - tile: {tile_size: 4.5}
  - objects: {tileset: tiles, tile_size: 7}
  - color: {by: distance, only: inside}

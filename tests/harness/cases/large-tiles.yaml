seed: 4
steps:
  - tileset: {dimensions: 3, points_per_tile: 32, relative_radius: 0.55, as: cubes}
  - tile: {domain: {size: [6, 6, 6], region: ball}}
  - objects: {tileset: cubes, tile_size: 0.4}
  - objects: {tileset: cubes, resolution: [300, 9], slice: 0.99, domain: {size: [9, 3]}}

seed: 6
domain: {size: [9, 9]}
steps:
  - threshold_map: {method: bayer, resolution: 16, as: bayer}
  - tileset: {colors: 2, points_per_tile: 16, as: tiles}
  - objects: {tileset: tiles, tile_size: 3, resolution: [151, 131]}
  - noise: {domain: {size: [9, 9, 9]}, resolution: [53, 37, 19], wavelength: 3, octaves: 1}
  - noise: {resolution: [211, 190], wavelength: 3, octaves: 1, fractal: ridged, island: true}
  - noise: {resolution: [301, 290], wavelength: 3, octaves: 1, as: heights}
  - color
  - dither: {map: bayer}
  - select: {from: heights, height: {min: 0}}

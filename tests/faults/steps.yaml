# Every step that reads no file.
seed: 3
domain: {size: [12, 9]}
steps:
  - noise: {resolution: 16, wavelength: 6, amplitude: 2.5, as: heights}
  - relief: {kind: HILLSHADE, as: shade}
  - threshold_map: {resolution: 8, as: map}
  - dither: {from: shade, map: map, palette: [black, white, red]}
  - write: dots.png
  - stipple: {from: shade, count: 12, iterations: 1}
  - simplify: {from: heights, max_error: 0.4, min_angle: 15}
  - subdivide: {method: loop, levels: 1, as: ground}
  - sample: {min_distance: 1.5, domain: {size: [12, 9], mask: heights}}
  - triangulate: {engine: qhull, domain: {size: [12, 9], region: {polygon: [[0, 0], [12, 1], [6, 9]]}}}
  - sample: {min_distance: 1.5}
  - analyze: {runs: 2, spectrum: gridded, max_frequency: 1, path: report.json, plot: report.html}
  - relax: {iterations: 2, history: relax.csv, plot: relax.svg}
  - drape: {on: ground}
  - select: {height: {min: -0.5}, share: 0.2}
  - crop: {domain: {size: [11, 8]}}
  - instance: {models: rock}
  - write: {path: scene.glb, with: ground}
  - write: {path: scene.png, width: 12, camera: {eye: [6, -9, 9], target: [6, 4, 0]}}
  - tileset: {colors: 2, points_per_tile: 16, as: set}
  - tile: {tile_size: 5}
  - objects: {tileset: set, tile_size: 7}
  - color: {by: distance}
  - write: objects.csv
  - fill: {count: 8, c: 1.3, shape: triangle, rotate: true}
  - raise
  - write: raised.ply

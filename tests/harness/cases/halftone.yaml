# Two tiles, of which one is cut short, and rows that end within a run of pixels.
seed: 4
steps:
  - threshold_map: {resolution: [18, 2], as: map}
  - noise: {resolution: [70, 3], wavelength: 20, octaves: 1, as: clouds}
  - dither: {map: map, levels: 5}
  - color: {from: clouds, ramp: [navy, "#ff000080", gold, white], as: photo}
  - dither: {from: photo, map: map}
  - dither: {from: photo, map: map, levels: [3, 4, 2]}
  - dither: {from: photo, map: map, palette: epaper7}

# The spikes of tilings with 2, 4 and 8 colours, beside an untiled sample of as many points.
# Add `--set analyze.runs=10` to average ten of each. A named set stays the same in all ten.
seed: 1
domain:
  size: [16, 16]
  periodic: true
steps:
  - tileset: {colors: 2, points_per_tile: 32, as: two}
  - tileset: {colors: 4, points_per_tile: 32, as: four}
  - tileset: {colors: 8, points_per_tile: 32, as: eight}

  - tile: {tileset: two}
  - analyze: {title: 2 colours, max_frequency: 9, plot: colors-2.svg, path: colors-2.json}
  - tile: {tileset: four}
  - analyze: {title: 4 colours, max_frequency: 9, plot: colors-4.svg, path: colors-4.json}
  - tile: {tileset: eight}
  - analyze: {title: 8 colours, max_frequency: 9, plot: colors-8.svg, path: colors-8.json}
  - sample: {count: 8192}
  - analyze: {title: No tiles, max_frequency: 9, plot: untiled.svg, path: untiled.json}

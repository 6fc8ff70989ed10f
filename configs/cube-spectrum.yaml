# Figure 13 of "Poisson Sphere Distributions": the spectrum of 8 x 8 x 8 corner cubes.
# Add `--set analyze.runs=10` to average ten tilings.
seed: 1
domain:
  size: [8, 8, 8]
  periodic: true
steps:
  - tileset: {colors: 2, points_per_tile: 128, relative_radius: 0.75}
  - tile
  - analyze:
      title: 8 x 8 x 8 corner cubes of 128 points at a relative radius of 0.75
      max_frequency: 10
      plot: cube-spectrum.svg

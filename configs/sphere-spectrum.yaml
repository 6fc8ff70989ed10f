# Figure 2 of "Poisson Sphere Distributions": the spectrum of dart throwing in a periodic cube.
# Add `--set analyze.runs=10` for Bartlett's average, as in the paper.
seed: 1
domain:
  size: [1, 1, 1]
  periodic: true
steps:
  - sample: {method: dart, count: 65536, relative_radius: 0.70}
  - analyze:
      title: Dart throwing in 3D, 65,536 points at a relative radius of 0.70
      max_frequency: 80
      plot: sphere-spectrum.svg

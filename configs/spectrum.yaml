# Measures the maximal sampler, with its spectrum averaged over ten seeds.
seed: 1
domain:
  size: [1, 1]
steps:
  - sample: {min_distance: 0.016}
  - analyze:
      title: Maximal Poisson-disk samples
      runs: 10
      taper: true
      path: spectrum.json
      plot: spectrum.html

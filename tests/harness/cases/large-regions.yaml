# Small, but each kernel is built anew for a region, which takes rusticl minutes.
seed: 9
steps:
  - sample: {min_distance: 1, domain: {size: [5.1, 5.2, 5.3], region: ball}}
  - sample: {min_distance: 1, outline: true, domain: {size: [17, 17], region: ring}}
  - relax: {iterations: 1, domain: {size: [17, 17], region: ring}}

domain: {size: [3, 2]}
steps:
  - sample: {min_distance: 0.4}
  - analyze: {spectrum: exact, max_frequency: 2.5}

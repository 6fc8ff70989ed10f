# A spacing that follows noise, from 1 to 10. The picture draws each point's own disc.
seed: 3
domain:
  size: [300, 300]
steps:
  - noise: {resolution: 600, wavelength: 120, octaves: 2, as: clouds}
  - sample:
      min_distance: {grid: clouds, range: [1, 10]}
  - color: {by: radius, ramp: ["#1b2a5c", "#2f8f9d", "#f2b134"]}
  - write: field.csv
  - write: {path: field.png, width: 840}

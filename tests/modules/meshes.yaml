seed: 5
domain: {size: [131, 113]}
steps:
  - noise: {resolution: 40, wavelength: 50, island: true, as: land}
  - sample: {min_distance: 1}
  - triangulate
  - sample: {min_distance: 1, outline: true}
  - triangulate
  - triangulate: {engine: qhull, domain: {size: [131, 113], region: {shape: ring}}}
  - sample: {min_distance: 0.7, outline: true, domain: &coast {size: [131, 113], mask: land}}
  - noise: {wavelength: 30, octaves: 2}
  - triangulate: {domain: *coast}
  - color: {ramp: terrain}
  - sample: {min_distance: 0.8, domain: {size: [131, 113], region: {shape: ball}}}
  - triangulate

# Four windows on one endless land, made separately and tinted. Their triangles meet without a seam.
seed: 3
steps:
  - sample: {min_distance: 1.5, domain: {origin: [0, 0], size: [44, 26], unbounded: true}}
  - noise: &hills {wavelength: 30, octaves: 3, amplitude: 7}
  - triangulate
  - color: {ramp: ["#e8896b", white], range: [-3, 12], as: a}

  - sample: {min_distance: 1.5, domain: {origin: [44, 0], size: [36, 26], unbounded: true}}
  - noise: *hills
  - triangulate
  - color: {ramp: ["#ecc662", white], range: [-3, 12], as: b}

  - sample: {min_distance: 1.5, domain: {origin: [0, 26], size: [28, 24], unbounded: true}}
  - noise: *hills
  - triangulate
  - color: {ramp: ["#7cb8a0", white], range: [-3, 12], as: c}

  - sample: {min_distance: 1.5, domain: {origin: [28, 26], size: [52, 24], unbounded: true}}
  - noise: *hills
  - triangulate
  - color: {ramp: ["#7fa6d8", white], range: [-3, 12]}
  - write: {path: windows.png, with: [a, b, c], width: 900}

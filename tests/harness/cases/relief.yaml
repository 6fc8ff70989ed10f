seed: 6
steps:
  - noise: {resolution: 12, wavelength: 4, octaves: 2, amplitude: 3, as: hills, domain: {size: [8, 6]}}
  - relief: {kind: normal_directx, domain: {periodic: true}}
  - drape: {on: hills, resolution: 13, as: holed, domain: {size: [10, 6]}}
  - relief: {from: holed, sun: [100, 20]}
  - relief: {from: holed, kind: normal, exaggeration: 3}
  - relief: {from: holed, kind: slope}
  - relief: {from: holed, kind: curvature, reach: 2}
  - relief: {from: holed, kind: spacing, tolerance: 0.1, limits: [0.5, 6]}

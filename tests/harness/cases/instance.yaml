# Each alignment, on steep ground in the plane and in space, and in a cloud.
seed: 8
domain: {size: [9, 8], origin: [3e9, -4]}
steps:
  - noise: {resolution: 5, wavelength: 6, amplitude: 9, as: hills}
  - instance:
      models: [rock, {shape: cube, align: normal, weight: 2}, {mesh: hills, scale: [0.1, 0.2]}]
  - read: cloud.csv
  - instance: {models: {shape: cube, size: 1}}
  - triangulate
  - instance: {models: [grass, {shape: cube, align: normal}], rotate: false}

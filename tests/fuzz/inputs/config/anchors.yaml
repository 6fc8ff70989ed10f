x-common: &common {wavelength: 1_000, octaves: "2"}
seed: 0x10
backend: [opencl:gpu, Scalar]
domain: {size: 8x8, origin: [1e-3, -2], region: {polygon: [[0, 0], [8, 0], [8, 8]], holes: [[5, 1], [6, 1], [6, 2]]}}
steps:
  - sample: {min-distance: {grid: coast.png, range: [1, 2]}, fixed: spiral.csv, as: dots}
  - noise: {<<: *common, gain: 0.4}
  - color: {ramp: {0: "#102030", 0.5: red, 1: white}}
  - write: {path: a.SVG, page_width: 180mm}
dots.seed=4
noise.domain.size=[3, 4]
color.ramp=red,blue
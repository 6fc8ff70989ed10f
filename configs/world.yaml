# Nine chunks of an endless wooded land, each a GLB of its own. Any other window continues them.
seed: 4
domain: {size: [480, 480], origin: [-240, -240], unbounded: true}
chunks: {size: 160}
steps:
  - sample: {min_distance: 3}
  - noise: {wavelength: 330, octaves: 7, amplitude: 60, warp: 50, sea_level: -0.1}
  - triangulate
  - color:
      as: ground
      range: [-3, 36]
      ramp: {0.09: "#e2d3a0", 0.14: "#86a84e", 0.55: "#5d8a44", 0.8: "#8a8468", 1: "#b8b4ac"}

  # The trees stand closer where more noise says so.
  - noise: {wavelength: 140, octaves: 2, seed: 11, resolution: 60, as: woods}
  - sample:
      classes:
        trees: {min_distance: {grid: woods, range: [4, 13]}, radius: 2}
        rocks: {min_distance: 19, radius: 1.6}
  - drape: {on: ground}
  - select: {height: [1.5, 26], slope: {max: 38}}
  - instance:
      models: [{shape: pine, class: trees}, {shape: rock, class: rocks, align: normal}]
      as: things
  - write: {path: "world/{chunk}.glb", from: ground, with: things}

# A forested island in one GLB: ground, water, and trees, bushes and rocks that keep apart.
seed: 9
domain:
  size: [640, 640]
steps:
  - sample: {min_distance: 3, outline: true}
  - noise: {wavelength: 300, octaves: 7, amplitude: 125, fractal: ridged, warp: 50, island: true, plains: 0.8}
  - triangulate
  - color:
      as: ground
      range: [0, 80]
      ramp: {0.015: "#e2d3a0", 0.05: "#86a84e", 0.4: "#5d8a44", 0.62: "#8a8468", 0.85: "#9c9890", 1: "#f4f6f8"}

  # One sample for all classes, so that each keeps clear of the others.
  - sample:
      classes:
        trees: {min_distance: 5, radius: 2.4}
        rocks: {min_distance: 16, radius: 1.7}
        bushes: {min_distance: 5, radius: 1.2}
  - drape: {on: ground, as: spots}

  - select: {from: spots, class: trees, height: [2.5, 12], slope: {max: 40}, share: 0.9}
  - instance: {models: [tree, {shape: tree, color: "#c9a23c", weight: 0.12}], as: broadleaves}
  - select: {from: spots, class: trees, height: [12, 44], slope: {max: 55}}
  - instance: {models: pine, as: pines}
  - select: {from: spots, class: bushes, height: [2, 48], slope: {max: 40}}
  - instance: {models: bush, as: bushes}
  - select: {from: spots, class: rocks, height: {min: -1}, slope: {max: 45}}
  - instance: {models: rock, align: normal, size: [0.4, 1], as: rocks}

  - write: {path: forest.glb, with: &scene [ground, broadleaves, pines, bushes, rocks], water: 0}
  - write:
      path: forest.png
      with: *scene
      water: 0
      camera: {eye: [300, -200, 135], target: [322, 300, 22], fov: 31.5, aspect: 1.9}

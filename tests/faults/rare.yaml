# Methods and options that neither steps.yaml nor the example configs have.
domain: {size: [8, 6]}
steps:
  - noise: {kind: diamond_square, resolution: 9, as: heights}
  - noise: {kind: cellular, resolution: 16}
  - threshold_map: {method: bayer, resolution: 4}
  - write: bayer.npy
  - sample: {method: relaxation, count: 12}
  - sample: {min_distance: 1.5, fixed: [[1, 1], [4, 3]], domain: {size: [8, 6], periodic: true}}
  - analyze: {spectrum: exact, max_frequency: 1, summary: summary.txt}
  - noise: {kind: perlin_classic, wavelength: 3}
  - triangulate: {as: ground, domain: {size: [8, 6]}}
  - write: {path: ground.r16, resolution: 8}
  - color: {from: heights}
  - write: colors.tif
  - drape: {on: ground, resolution: 6, fallback: 0}
  - sample: {min_distance: 2, domain: {size: [4, 4, 4]}}
  - relax: {iterations: 1, domain: {size: [4, 4, 4]}}
  - triangulate: {as: solid, domain: {size: [4, 4, 4]}}
  - sample: {min_distance: 1.5, domain: {region: {mesh: solid}}}
  - instance: {models: {mesh: ground}}
  - write: {path: copies.glb, gpu_instancing: true}
  - write: copies.obj
  - fill:
      domain: {size: [1, 1, 1]}
      shape: {hull: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]]}
      count: 4
      c: 1.1
      coverage: 0.3
  - write: hulls.stl
  - fill: {shape: {polygon: [[0, 0], [2, 0], [1, 1], [1, 2]]}, count: 4, c: 1.1, as: first}
  - write: first.svg

# A mountainous island from no input file. Try other islands with --seed.
seed: 17
domain:
  size: [2400, 1600]
  mask: land   # Where the first step is above 0.
x-ground: &ground
  fractal: ridged
  wavelength: 540
  octaves: 8
  gain: 0.5
  warp: 75
  island_radius: [1400, 930]
  sea_level: 0.04
  plains: 0.88
  amplitude: 160
steps:
  - noise: {<<: *ground, resolution: 1800, as: land}
  - sample: {min_distance: 2, outline: true}
  - noise: *ground
  - triangulate
  - color:
      range: [0, 102]
      ramp:
        0: "#e6dab0"
        0.005: "#d2cc94"
        0.014: "#9ab368"
        0.06: "#749e52"
        0.17: "#437545"
        0.3: "#56714a"
        0.42: "#857f62"
        0.56: "#8a817a"
        0.66: "#aaa6a6"
        0.74: "#ffffff"
  - write: landscape.glb
  - write: landscape.png

# A heightmap as a light mesh: no sample is off by more than 4, and no angle is under 20 degrees.
seed: 12
domain:
  size: [1024, 1024]
steps:
  - noise:
      {resolution: 384, wavelength: 420, octaves: 7, amplitude: 260, fractal: ridged, warp: 60,
       island: true, plains: 0.6, as: heights}
  - simplify: {max_error: 4, min_angle: 20, domain: {like: heights, mask: heights}}
  - color: {ramp: terrain}
  - write: simplified.glb
  - write: {path: simplified.png, width: 900, edges: true}

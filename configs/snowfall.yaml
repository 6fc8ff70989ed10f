# Snow over a wood. The air has no end: only the flakes that the camera sees are looked up.
seed: 3
steps:
  - noise: {domain: {size: [420, 300], origin: [-210, 0]}, resolution: 160, wavelength: 130, octaves: 3, amplitude: 16}
  - color: {ramp: ["#dfe8f5", white], as: ground}
  - sample: {domain: {size: [300, 200], origin: [-150, 70]}, min_distance: 8}
  - drape: {on: ground}
  - select: {height: {min: -1}, share: 0.7}
  - instance: {models: {shape: pine, color: "#3f6660"}, as: pines}

  - tile:
      min_distance: 1.3
      frustum: {eye: [0, 2, 16], target: [0, 100, 19], fov: 36, aspect: 1.9, near: 1.6, far: 26, margin: 0.3}
  - instance: {models: snowflake, scale: [0.06, 0.15]}
  - write:
      path: snowfall.png
      with: [ground, pines]
      background: dusk
      camera: {eye: [0, 2, 16], target: [0, 100, 19], fov: 36, aspect: 1.9}

# An asteroid ring from corner cubes: whole, and from a camera inside it. The camera's rocks are
# looked up alone. They are the ring's own, with the same ids, shapes and turns.
seed: 4
domain:
  size: [280, 280, 6]
  origin: [-140, -140, -3]
  region: {shape: ring, radius: 135, inner_radius: 85, thickness: 5}
steps:
  - instance: {at: [0, 0, 0], models: planet, scale: 55, align: upright, as: planet}

  - tile: {min_distance: 1.5}
  - instance: &rocks {models: [{shape: asteroid, color: "#9aa3b0"}, {shape: asteroid, color: "#6f6a68"}], size: [0.12, 0.9]}
  - write: {path: ring.csv}
  - write:
      path: ring.png
      with: planet
      background: space
      sun: &sun [125, 22]
      camera: {eye: [120, -330, 110], target: [0, -6, -3], fov: 24, aspect: 1.9, up: [-0.16, 0, 1]}

  - tile:
      min_distance: 1.5
      frustum: &view {eye: [40, -112, 1.9], target: [-48, -28, 3], fov: 42, aspect: 1.9, near: 1.5, margin: 8}
  - instance: *rocks
  - write: {path: inside.csv}
  - write: {path: inside.png, with: planet, background: space, sun: *sun, camera: *view}

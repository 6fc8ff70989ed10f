# Even points in a torus, drawn as spheres and then joined into a solid mesh.
domain:
  size: [4, 4, 1.4]
  region: {shape: torus}
steps:
  - sample: {min_distance: 0.12, method: bridson}
  - write: torus-points.png
  - triangulate
  - write: torus-solid.png
  - write: torus.vtk

# Each kind of test, on a grid and on points far from the origin.
seed: 3
domain: {size: [12, 9], origin: [3e9, -4]}
steps:
  - noise: {resolution: 9, wavelength: 7, amplitude: 3, as: hills}
  - select: {height: {min: -0.5}, slope: [3, 60], share: {grid: hills, range: [0.4, 1]}}
  - select:
      frustum: {eye: [2999999995, -3, 4], target: [3000000006, 1, 0], fov: 25, far: 15, margin: 0.2}
  - select: {frustum: {eye: [3e9, 0], target: [3000000001, 0], fov: 20}, invert: true}
  - read: cloud.csv
  - select: {z: {max: 5}, share: 0.7}
  - crop: {domain: {size: [12, 9, 9], origin: -4}}

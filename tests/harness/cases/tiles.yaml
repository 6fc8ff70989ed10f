# Windows far out, with a mask, a frustum and a period, and objects on each kind of input.
seed: 4
steps:
  - noise: {resolution: 8, wavelength: 1, domain: {size: [2, 2]}, as: hills}
  - tileset: {colors: 2, points_per_tile: 16, relative_radius: 0.6, as: flat}
  - tile: {tile_size: 0.7, domain: {size: [3, 2], origin: [-3e9, 5], mask: hills}}
  - objects: {tileset: flat, tile_size: 0.3, rotate: true, shape: box, min_size: 0.5}
  - color: {by: id, ramp: heat, only: inside}
  - tile:
      tileset: flat
      domain: {size: [3, 3], periodic: true}
      frustum: {eye: [0, 0], target: [1, 1], fov: 40}
  - objects: {tileset: flat, resolution: [19, 3], domain: {size: [2, 1], periodic: true}}
  - read: cubes.tiles
  - tile: {domain: {size: [1.5, 1, 0.6], origin: [-0.7, 1e7, 0.8]}}
  - objects: {tileset: cubes.tiles, tile_size: 0.1, rotate: true, shape: diamond}

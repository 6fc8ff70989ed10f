# Polka dots as a solid texture: a slice, and a pawn carved from the same block.
seed: 2
steps:
  - objects: {domain: {size: [4, 4]}, resolution: 500, slice: 0.3, min_distance: 0.42}
  - color: &ground {by: inside, ramp: "#1d3461"}
  - color: &dots {by: id, only: inside, ramp: ["#ef476f", "#f49d37", "#ffd166", "#fdf6e3", "#5fd3bc"]}
  - write: dots-slice.png

  - read: pawn.obj
  - subdivide: {method: loop, levels: 5}
  - objects: {min_distance: 0.42}
  - color: *ground
  - color: *dots
  - write: {path: dots-pawn.png, view: [-30, 16], width: 600}

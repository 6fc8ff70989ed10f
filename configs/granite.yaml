# Granite as a solid texture: a slice, and a pawn carved from the same block.
# Each position takes the mineral of its nearest point. Flakes of mica lie on top.
seed: 2
steps:
  - objects: {domain: {size: [4, 4]}, resolution: 500, slice: 0.3, min_distance: 0.075}
  - color: &grains
      by: id
      ramp: {0: "#b9705c", 0.3: "#dba08a", 0.5: "#e6c5b2", 0.56: "#ece6de", 0.7: "#aaa5a2", 0.86: "#6f6a6b", 0.9: "#2b2829", 1: "#1c1b1d"}
  - objects: {slice: 0.3, min_distance: 0.085, shape: box, rotate: true, min_size: 0.5, seed: 1}
  - color: &mica {by: id, only: inside, ramp: ["#151416", "#4b4442"]}
  - write: granite-slice.png

  - read: pawn.obj
  - subdivide: {method: loop, levels: 5}
  - objects: {min_distance: 0.075}
  - color: *grains
  - objects: {min_distance: 0.085, shape: box, rotate: true, min_size: 0.5, seed: 1}
  - color: *mica
  - write: {path: granite-pawn.png, view: [-30, 16], width: 600}

domain: {like: ground}
steps:
  - read: {path: model.tif, as: ground}
  - read: set.tiles
  - tile: {tile_size: 2}
  - drape: {on: ground}
  - read: balls.jpg
  - dither: {palette: "black,#f00,white"}
  - sample: {count: 9, domain: {region: {mesh: pawn.obj}}}

/* The pieces of a corner tile, after section 4.3 of "Poisson Sphere Distributions". */
#ifndef STREW_TILESET_ARGS_H
#define STREW_TILESET_ARGS_H

#include "shared/tile_steps.h"

/* In steps. With both as below, two pieces of one kind are a whole spacing apart. */
typedef struct piece_widths {
  u32 axes;
  u32 radius; /* Half the spacing: how far a side's piece reaches into each tile. */
  u32 bevel;  /* The spacing over the root of 2: how much farther each lesser kind reaches. */
} piece_widths;

/* From the nearest side of a tile. */
HELPER vuint depth_in_tile(vuint steps) {
  const vuint within = steps & (TILE_STEPS - 1);
  return signed_min(within, TILE_STEPS - 1 - within);
}

/* How many axes the piece at a position does not span: 0 for an interior, 1 for a side, up to
 * `axes` for a corner. A corner is an octagon, or a great rhombicuboctahedron. */
HELPER vuint piece_thinness(piece_widths widths, vuint x, vuint y, vuint z) {
  const vuint low = signed_min(depth_in_tile(x), depth_in_tile(y));
  const vuint high = signed_max(depth_in_tile(x), depth_in_tile(y));
  const vuint third = widths.axes == 3 ? depth_in_tile(z) : splat(TILE_STEPS);
  const vuint least = signed_min(low, third);
  const vuint middle = signed_max(low, signed_min(high, third));
  const vuint most = signed_max(high, third);
  const u32 radius = widths.radius;
  const u32 bevel = widths.bevel;
  const vuint in_side = least - radius;
  const vuint in_edge = (middle - (radius + bevel)) & (least + middle - (2 * radius + bevel));
  const vuint in_corner = (most - (radius + 2 * bevel)) &
                          (middle + most - (2 * radius + 3 * bevel)) &
                          (least + middle + most - 3 * (radius + bevel));
  return signed_max(signed_max(in_side >> 31, (in_edge >> 31) * 2), (in_corner >> 31) * 3);
}

/* This many free points share a list of the points that may be near them. */
enum { BOARD_BLOCK = 16 };

/* A board holds one piece under construction: a line of `room` floats per axis, free points first.
 * Each block has three places in the lists: where its own starts, where the scaffold starts in
 * that, and where it ends. */
typedef struct tileset_args {
  piece_widths widths;
  u32 free_room, room;
  u32 has_scaffold;
  float per_reach;     /* One over the square of the distance within which points push. */
  float gain, longest; /* Of a move. The longest is too short to reach another piece. */
} tileset_args;

#endif

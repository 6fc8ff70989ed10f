#ifndef STREW_TILE_ARGS_H
#define STREW_TILE_ARGS_H

#include "shared/frustum.h"
#include "shared/ground.h"
#include "shared/tiling.h"

/* An item takes this many of a tile's points, a bit each. */
enum { TILE_WORD = 32 };

typedef struct visited_tile {
  i64 cell[3];
  u32 is_whole, unused; /* All its points are wanted. */
} visited_tile;

typedef struct tile_args {
  tiling_map tiling;
  u32 words; /* Per tile. */
  float radius;
} tile_args;

typedef struct judge_tile_args {
  tiling_map tiling;
  ground_map ground;
  frustum_map frustum;
  u32 words, unused;
} judge_tile_args;

#endif

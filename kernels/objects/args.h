#ifndef STREW_OBJECTS_ARGS_H
#define STREW_OBJECTS_ARGS_H

#include "shared/tiling.h"
#include "shared/values.h"

/* A tile is cut into rows along x. A row lists the points within `reach` of it, by columns, so the
 * candidates for one position lie side by side. They include those of the neighbouring tiles that
 * are within `shared` of this one, since its own corners settle them.
 *
 * A listed point is a pair of x and y, each raised by ROW_BIAS, and in 3D a float z beside that. */
enum {
  ROW_BIAS = TILE_STEPS / 2,
  ROW_REACH_COLUMNS = 3, /* A row has this many more columns at each end. */
  ROW_CHUNK = 16, /* Candidates are tested so many at a time, so each tile's list overhangs. */
};

typedef struct row_layout {
  u32 rows;    /* Along y, and along z. */
  u32 columns; /* Within the tile. */
  u32 starts_per_row, starts_per_tile;
  float reach, shared; /* In steps. */
} row_layout;

enum { OBJECTS_PER_ITEM = 16 };

enum { OBJECT_BALL, OBJECT_BOX, OBJECT_DIAMOND };

typedef struct objects_map {
  tiling_map tiling;
  row_layout layout;
  float step;                       /* In the domain's units, as the next two are. */
  float least_radius, radius_range; /* Of the ball around an object. */
  u32 shape, rotates, has_local;
} objects_map;

typedef struct objects_args {
  objects_map map;
  f64 origin[3], spacing[3]; /* Of a grid. For 2D points, origin[2] is their z. */
  value_map height;          /* Stands in for that, if `has_height`. */
  u32 is_grid, dimensions, has_height;
  u32 columns, rows, unused; /* Points are one row. */
} objects_args;

#endif

#ifndef STREW_DRAPE_ARGS_H
#define STREW_DRAPE_ARGS_H

#include "dialect/double.h"

/* The one NaN that kernels write. */
#define DRAPE_NO_DATA 0x7FC00000U

/* Heights beyond this count as no data, so that no sum overflows. */
#define DRAPE_HIGHEST 1e30F

/* A grid of heights. Its steps count east and north, though row 0 of the buffer is the top. */
typedef struct drape_grid {
  f64 origin[2], per_spacing[2];
  u32 size[2];
  u32 wraps, unused;
} drape_grid;

/* A box of equal cells over triangles. A crowded cell has a box of its own. */
typedef struct drape_box {
  f64 low[2], per_cell[2];
  u32 size[2];
  u32 first_cell, unused;
} drape_box;

/* Its triangles are listed from `first` on. With a count of DRAPE_SPLIT, `first` is a box. */
typedef struct drape_cell {
  u32 first, count;
} drape_cell;

#define DRAPE_SPLIT 0xFFFFFFFFU

typedef struct drape_args {
  drape_grid grid;
  f64 low[2], high[2];       /* The surface is missed by all beyond these. */
  f64 origin[2], spacing[2]; /* Where the spots are a grid's samples, */
  u32 columns, rows;         /* which 0 columns denies. */
  u32 dimensions, mesh_dimensions;
  u32 fallback; /* A float's bits. */
  u32 wants_normals;
} drape_args;

/* In the order of strew_relief_kind. */
enum {
  RELIEF_HILLSHADE,
  RELIEF_SLOPE,
  RELIEF_CURVATURE,
  RELIEF_NORMAL,
  RELIEF_NORMAL_DIRECTX,
  RELIEF_SPACING
};

enum { RELIEF_WAYS = 4 };

/* A spacing to try, as an edge through the sample in each of four directions. */
typedef struct relief_trial {
  i32 steps[RELIEF_WAYS][2]; /* To one end, in samples. */
  float gains[RELIEF_WAYS];  /* From a second difference to a share of the tolerance. */
  float spacing;
} relief_trial;

typedef struct relief_map_args {
  drape_grid grid;
  u32 map, trial_count;
  i32 reach[2];      /* Of differences, in samples. */
  float per_step[2]; /* 1 over that distance. */
  float exaggeration;
  float sun[3];
} relief_map_args;

typedef struct relief_grade_args {
  drape_grid grid;
  i32 steps[2][2];  /* Two directions, in samples. */
  float growths[2]; /* By how much the spacing may differ over each. */
} relief_grade_args;

HELPER u32 drape_step(f64 low, f64 per_cell, u32 size, f64 position) {
  return (u32)from_zero_to(integer_below(double_multiply(double_subtract(position, low), per_cell)),
                           size - 1);
}

#endif

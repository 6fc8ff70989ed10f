#ifndef STREW_RELAX_ARGS_H
#define STREW_RELAX_ARGS_H

#include "shared/field.h"
#include "shared/land.h"
#include "shared/region/map.h"

/* Kernels measure in steps. All points lie within 2^23 steps of the frame's origin, and the tree
 * knows them to 2^-24 of a step: as two floats, whose differences are exact. */
enum { FRAME_WHOLE_BITS = 23, FRAME_FRACTION_BITS = 24 };

enum {
  TREE_WIDTH = 16, /* Children of a node, and points of a leaf. */
  TREE_LEVELS = 8,
  CURVE_SORT_BLOCK = 512,
  CURVE_DIGIT_BITS = 8, /* At most. */
  MARKS_BLOCK = 512,
  CLEARANCE_BITS = 30, /* A mark of 2^30 says that no neighbour is within the radius. */
};

typedef struct relax_args {
  f64 origin[3], steps_per_unit, units_per_step;
  f64 low[3], high[3]; /* The least and greatest position in the box. */
  f64 period[3], per_period[3];
  u64 key;
  field_map weight;
  land_map land;
  region_map region;
  /* For each axis in turn, whole steps and the fraction. rusticl gets the size of an array of
   * arrays wrong. */
  float low_wall[6], high_wall[6], period_steps[6];
  float weight_pixel[3], land_pixel[2]; /* In steps. */
  /* For cells, how many local spacings to look for neighbours; for pushing, how many steps. */
  float reach;
  u32 dimensions, is_periodic;
  u32 is_shaped;                               /* There is a mask, a region or a weight field. */
  u32 count, moving;                           /* Points from `moving` on are fixed. */
  u32 first, end;                              /* A batch of items. */
  u32 is_retry;                                /* The items are a list of slots, not all of them. */
  u32 level;                                   /* The one being built. */
  u32 top;                                     /* The root's level; the leaves' is 0. */
  u32 level_start[TREE_LEVELS], spacing_start; /* In lines of TREE_WIDTH floats. */
  u32 curve_skip, curve_levels;                /* Which bits of each coordinate make the key. */
  u32 has_order;                               /* Keys are for points that are sorted already. */
  u32 has_momentum;
  u32 unused; /* So that the struct ends without padding. */
} relax_args;

typedef struct curve_sort_args {
  u32 count, blocks;
  u32 shift, bits; /* Of the digit. */
} curve_sort_args;

typedef struct marks_summary {
  u64 least, sum;
} marks_summary;

#endif

#ifndef STREW_MESH_ARGS_H
#define STREW_MESH_ARGS_H

#include "shared/land.h"
#include "shared/lattice.h"
#include "shared/triangle_sizes.h"

typedef struct mesh_args {
  lattice grid;
  f64 exact_scale; /* A power of two that makes fixed_point() of the lattice's unit whole. */
  u32 is_masked;   /* Only small triangles are wanted, not those that reach the convex hull. */
} mesh_args;

typedef struct trim_args {
  land_map land;
  triangle_sizes sizes;
  i64 shore_reach[2]; /* In steps of a pixel's 2^-SUBPIXEL_BITS. */
  u32 probe_bits;     /* Each edge is probed in 2^probe_bits steps. */
} trim_args;

enum { SUBPIXEL_BITS = 16 };

#endif

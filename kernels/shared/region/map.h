/* A region in integers. Coordinates count steps from the world's origin, and a step is the power of
 * two that brings the region's farthest coordinate just under 2^REGION_BITS. That is finer than the
 * doubles there, so tests on steps are exact, and need no doubles. */
#ifndef STREW_REGION_MAP_H
#define STREW_REGION_MAP_H

#include "dialect/double.h"

enum { REGION_NONE, REGION_ROUND, REGION_TORUS, REGION_POLYGON, REGION_MESH };
enum { REGION_BITS = 59 };

typedef struct region_map {
  i64 low[3], high[3]; /* Nothing outside this box is inside. */
  i64 centre[3];
  i64 radius;       /* For a torus, to the middle of its tube. */
  i64 small_radius; /* Of a ring's hole, or of a torus's tube. */
  u32 shape;
  u32 axes;         /* 2 if z matters only to the box. */
  i32 step_power;   /* A step is 2^step_power units. */
  u32 root;         /* The link to the tree; see tree.h. */
  u32 side_bits;    /* The tree's first cell is 2^side_bits steps wide, and starts at low - 1. */
  u32 winding_mask; /* Inside is where the winding number has one of these bits. */
} region_map;

/* A kernel's variant is for one shape, so that OpenCL compiles no other's tests. */
#if defined(VARIANT) && VARIANT
#define REGION_SHAPE(region) (VARIANT - 1)
#else
#define REGION_SHAPE(region) ((region)->shape)
#endif

#define REGION_FAR ((i64)1 << (REGION_BITS + 1))

/* Keeps the order of positions, and tells 0 from the smallest of them. Ends at REGION_FAR. */
HELPER i64 region_steps(const region_map *region, f64 position) {
  const u64 bits = bits_of_double(position);
  const i32 lift = soft_exponent(bits) - 1075 - region->step_power;
  const u64 significand = soft_significand(bits);
  const i64 steps = lift > REGION_BITS - 52 ? REGION_FAR
                    : lift >= 0             ? (i64)(significand << lift)
                                            : (i64)shift_with_trace(significand, -lift);
  return bits >> 63 ? -steps : steps;
}

#endif

/* Lists of the points near a part of a cell, one in each lane, and the exact tests against them.
 *
 * Every test sums its squares in one order, and rounding keeps order. So a point that a box leaves
 * out blocks no dart in it, to the last bit, and what a list holds changes no result. */
#ifndef STREW_SPHERES_NEAR_H
#define STREW_SPHERES_NEAR_H

#include "spheres/cells.h"

enum { NEAR_CAPACITY = 64 };

#define FAR_AWAY 1e15F

/* Floats, relative to the cell's corner. Lanes past the last point are far away. */
typedef struct near_list {
  u32 x[NEAR_CAPACITY + 2 * LANES], y[NEAR_CAPACITY + 2 * LANES], z[NEAR_CAPACITY + 2 * LANES];
  u32 radius[NEAR_CAPACITY + 2 * LANES]; /* With an obstacle's sign. */
  u32 count;
  bool is_cut; /* More points are near than it holds. */
} near_list;

typedef struct neighbours {
  vfloat x, y, z, radius;
} neighbours;

/* A box of darts, none with a greater radius than this. */
typedef struct extent {
  float low[3], high[3], radius;
} extent;

HELPER neighbours neighbours_at(const near_list *list, u32 first) {
  const neighbours some = {floats_of_bits(load_lanes(list->x + first)),
                           floats_of_bits(load_lanes(list->y + first)),
                           floats_of_bits(load_lanes(list->z + first)),
                           floats_of_bits(load_lanes(list->radius + first))};
  return some;
}

HELPER void end_list(near_list *list) {
  store_lanes(list->x + list->count, splat(bits_of_float(FAR_AWAY)));
  store_lanes(list->y + list->count, splat(0));
  store_lanes(list->z + list->count, splat(0));
  store_lanes(list->radius + list->count, splat(0));
}

HELPER vfloat squared(vfloat value) { return value * value; }

HELPER vfloat squared_limits(vfloat radii, float own_radius) {
  return squared(
      radii + floats_of_bits(bits_of_float(own_radius) & ~where_negative(bits_of_floats(radii))));
}

/* Negative where the squares add up to less than the limit. */
HELPER vuint is_within(vfloat x, vfloat y, vfloat z, vfloat limit, u32 dimensions) {
  const vfloat flat = (x - limit) + y;
  return bits_of_floats(dimensions == 3 ? flat + z : flat);
}

HELPER vfloat squared_gaps(vfloat at, const extent *box, u32 axis) {
  return squared(
      at - float_min(float_max(at, splat_float(box->low[axis])), splat_float(box->high[axis])));
}

HELPER vuint may_block(neighbours some, const extent *box, u32 dimensions) {
  return is_within(squared_gaps(some.x, box, 0), squared_gaps(some.y, box, 1),
                   squared_gaps(some.z, box, 2), squared_limits(some.radius, box->radius),
                   dimensions);
}

HELPER vuint blocks(neighbours some, const float *dart, float radius, u32 dimensions) {
  return is_within(squared(some.x - dart[0]), squared(some.y - dart[1]), squared(some.z - dart[2]),
                   squared_limits(some.radius, radius), dimensions);
}

/* Returns the list's new count, which the caller keeps from passing its capacity twice. */
HELPER u32 add_lanes(near_list *list, u32 count, neighbours some, u32 lanes, u32 dimensions) {
  store_selected(list->x + count, bits_of_floats(some.x), lanes);
  store_selected(list->y + count, bits_of_floats(some.y), lanes);
  if (dimensions == 3)
    store_selected(list->z + count, bits_of_floats(some.z), lanes);
  store_selected(list->radius + count, bits_of_floats(some.radius), lanes);
  return count + count_ones(lanes);
}

HELPER bool is_blocked(const near_list *list, const float *dart, float radius, u32 dimensions) {
  vuint blocked = splat(0);
  u32 first = 0;
  do {
    blocked |= blocks(neighbours_at(list, first), dart, radius, dimensions);
    first += LANES;
  } while (first < list->count && (LANES > 1 || !negative_lanes(blocked)));
  return negative_lanes(blocked);
}

#endif

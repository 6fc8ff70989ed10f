/* Looking into a view frustum. plugins/common/frustum.h makes the map. */
#ifndef STREW_KERNEL_FRUSTUM_H
#define STREW_KERNEL_FRUSTUM_H

#include "shared/ranks.h"

enum { FRUSTUM_MOST_PLANES = 6 };

/* Inside is where normal . (position - eye) is at least `least`. */
typedef struct frustum_plane {
  f64 normal[3];
  i64 least; /* A rank. */
} frustum_plane;

/* Without planes, everything is inside. */
typedef struct frustum_map {
  f64 eye[3];
  i64 low[3], high[3]; /* The ranks of its bounding box, which cuts the margin's sharp corners. */
  frustum_plane planes[FRUSTUM_MOST_PLANES];
  u32 plane_count, unused;
} frustum_map;

/* Whether a box, walls included, may hold a position that is inside. Each corner has three numbers.
 * Rounding keeps the order of numbers, so false is exact: frustum_holds() is false all over it. */
HELPER bool frustum_may_touch(const frustum_map *frustum, const f64 *low, const f64 *high) {
  if (!frustum->plane_count)
    return true;
  f64 from[3];
  f64 to[3];
  for (u32 axis = 0; axis < 3; axis++) {
    if (rank_of(high[axis]) < frustum->low[axis] || rank_of(low[axis]) > frustum->high[axis])
      return false;
    from[axis] = double_subtract(low[axis], frustum->eye[axis]);
    to[axis] = double_subtract(high[axis], frustum->eye[axis]);
  }
  for (u32 plane = 0; plane < frustum->plane_count; plane++) {
    f64 depth = double_of_bits(0);
    for (u32 axis = 0; axis < 3; axis++) {
      const f64 normal = frustum->planes[plane].normal[axis];
      depth = double_add(
          depth, double_multiply(normal, bits_of_double(normal) >> 63 ? from[axis] : to[axis]));
    }
    if (rank_of(depth) < frustum->planes[plane].least)
      return false;
  }
  return true;
}

/* `position` has three numbers. */
HELPER bool frustum_holds(const frustum_map *frustum, const f64 *position) {
  return frustum_may_touch(frustum, position, position);
}

#endif

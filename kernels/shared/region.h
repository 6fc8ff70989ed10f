/* Looking into a domain's region, which is "land" as a mask's inside is. Its boundary counts as
 * inside. The answers are exact, and know nothing of the domain's box or mask. */
#ifndef STREW_KERNEL_REGION_H
#define STREW_KERNEL_REGION_H

#include "shared/region/round.h"
#include "shared/region/tree.h"

/* `position` has three numbers; z is 0 in 2D. Without a region, everything is inside. */
HELPER bool region_holds(const region_map *region, GLOBAL const u32 *words, const f64 *position) {
  if (REGION_SHAPE(region) == REGION_NONE)
    return true;
  i64 point[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    point[axis] = region_steps(region, position[axis]);
    if (point[axis] < region->low[axis] || point[axis] > region->high[axis])
      return false;
  }
  point[2] = region->axes == 3 ? point[2] : 0;
  return REGION_SHAPE(region) < REGION_POLYGON ? region_round_holds(region, point)
                                               : region_tree_holds(region, words, point, true);
}

/* region_survey() for a box in the region's steps. There is a region. */
HELPER u32 region_survey_steps(const region_map *region, GLOBAL const u32 *words, const i64 *low,
                               const i64 *high) {
  i64 from[3];
  i64 to[3];
  u32 beyond = 0;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    from[axis] = greater_wide(low[axis], region->low[axis]);
    to[axis] = lesser_wide(high[axis], region->high[axis]);
    if (from[axis] > to[axis])
      return SOME_WATER;
    beyond |= from[axis] != low[axis] || to[axis] != high[axis] ? SOME_WATER : 0U;
  }
  if (region->axes == 2)
    from[2] = to[2] = 0;
  return beyond |
         (REGION_SHAPE(region) < REGION_POLYGON ? region_round_survey(region, from, to)
                                                : region_tree_survey(region, words, from, to));
}

/* SOME_LAND, SOME_WATER or both, for a box with its walls. It is both only if the box touches the
 * boundary, or a face that lies buried where parts of a mesh overlap. */
HELPER u32 region_survey(const region_map *region, GLOBAL const u32 *words, const f64 *low,
                         const f64 *high) {
  if (REGION_SHAPE(region) == REGION_NONE)
    return SOME_LAND;
  i64 from[3];
  i64 to[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    from[axis] = region_steps(region, low[axis]);
    to[axis] = region_steps(region, high[axis]);
  }
  return region_survey_steps(region, words, from, to);
}

#endif

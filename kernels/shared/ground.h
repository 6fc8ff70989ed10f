/* Where points may lie: inside a box, a mask and a region at once. */
#ifndef STREW_KERNEL_GROUND_H
#define STREW_KERNEL_GROUND_H

#include "shared/land.h"
#include "shared/ranks.h"
#include "shared/region.h"

typedef struct ground_map {
  f64 low[3], high[3]; /* Both walls are inside. */
  land_map land;
  region_map region;
  u32 axes; /* Only this many matter: a 2D domain holds 3D points at any z. */
  u32 unused;
} ground_map;

HELPER bool ground_holds(const ground_map *ground, GLOBAL const u32 *bits, GLOBAL const u32 *words,
                         const f64 *at) {
  bool is_outside = false;
  for (u32 axis = 0; axis < 3 && axis < ground->axes; axis++)
    is_outside |= (u32)double_less(at[axis], ground->low[axis]) |
                  (u32)double_less(ground->high[axis], at[axis]);
  if (is_outside)
    return false;
  if (ground->land.size[0] && !is_land(&ground->land, bits, pixel_holding(&ground->land, 0, at[0]),
                                       pixel_holding(&ground->land, 1, at[1])))
    return false;
  const f64 seen[3] = {at[0], at[1], ground->axes == 3 ? at[2] : double_of_bits(0)};
  return region_holds(&ground->region, words, seen);
}

/* SOME_LAND, SOME_WATER or both, for a box. It may say both where mask and region only touch. */
HELPER u32 ground_survey(const ground_map *ground, GLOBAL const u32 *bits, GLOBAL const u32 *words,
                         const f64 *low, const f64 *high) {
  f64 from[3] = {double_of_bits(0), double_of_bits(0), double_of_bits(0)};
  f64 to[3] = {double_of_bits(0), double_of_bits(0), double_of_bits(0)};
  u32 water = 0;
  for (u32 axis = 0; axis < 3 && axis < ground->axes; axis++) {
    const bool is_below = double_less(low[axis], ground->low[axis]);
    const bool is_above = double_less(ground->high[axis], high[axis]);
    from[axis] = is_below ? ground->low[axis] : low[axis];
    to[axis] = is_above ? ground->high[axis] : high[axis];
    if (double_less(to[axis], from[axis]))
      return SOME_WATER;
    water |= is_below || is_above ? SOME_WATER : 0U;
  }
  const land_map *land = &ground->land;
  const u32 masked = land->size[0]
                         ? survey(land, bits, pixel_holding(land, 0, from[0]),
                                  pixel_holding(land, 1, from[1]), pixel_holding(land, 0, to[0]),
                                  pixel_holding(land, 1, to[1]), SOME_LAND | SOME_WATER)
                         : SOME_LAND;
  const u32 shaped = masked & SOME_LAND ? region_survey(&ground->region, words, from, to) : 0;
  return (shaped & SOME_LAND) | ((water | masked | shaped) & SOME_WATER);
}

#endif

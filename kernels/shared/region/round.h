/* Balls, rings and tori. Their surfaces count as inside. Points are relative to the centre. */
#ifndef STREW_REGION_ROUND_H
#define STREW_REGION_ROUND_H

#include "shared/land.h"
#include "shared/predicates.h"
#include "shared/region/map.h"

HELPER big region_excess(i64 x, i64 y, i64 z, i64 radius) {
  const big factors[2] = {big_of(z - radius), big_of(z + radius)};
  big sum = two_products(x, x, y, y);
  add_product(&sum, &factors[0], &factors[1]);
  return sum;
}

RARELY_CALLED i32 region_exactly_beyond(i64 x, i64 y, i64 z, i64 radius) {
  return sign_of(region_excess(x, y, z, radius));
}

/* 1 if the point is farther out than `radius`, -1 if it is nearer, else 0. */
HELPER i32 region_beyond(i64 x, i64 y, i64 z, i64 radius) {
  const float own = roughly(x) * roughly(x) + roughly(y) * roughly(y) + roughly(z) * roughly(z);
  const float limit = roughly(radius) * roughly(radius);
  if (magnitude(own - limit) > FLOAT_DOUBT * (own + limit))
    return own > limit ? 1 : -1;
  return region_exactly_beyond(x, y, z, radius);
}

/* With q = x^2 + y^2, a torus is (q + z^2 - tube^2 + radius^2)^2 <= 4 radius^2 q. */
RARELY_CALLED bool region_exactly_in_torus(i64 x, i64 y, i64 z, i64 radius, i64 tube) {
  const big wide_radius = big_of(radius);
  const big flat = two_products(x, x, y, y);
  const big factor = two_products(-4 * radius, radius, 0, 0);
  big left = region_excess(x, y, z, tube);
  add_product(&left, &wide_radius, &wide_radius);
  big sum = big_of(0);
  add_product(&sum, &left, &left);
  add_product(&sum, &factor, &flat);
  return sign_of(sum) <= 0;
}

HELPER bool region_in_torus(const region_map *region, i64 x, i64 y, i64 z) {
  /* The same, rearranged so that a thin tube's terms stay small. */
  const float flat = roughly(x) * roughly(x) + roughly(y) * roughly(y);
  const float ring = roughly(region->radius) * roughly(region->radius);
  const float room = roughly(region->small_radius - z) * roughly(region->small_radius + z);
  const float off = flat - ring - room;
  const float off_doubt = FLOAT_DOUBT * (flat + ring + magnitude(room));
  const float limit = 4 * ring * room;
  if (magnitude(off * off - limit) >
      off_doubt * (2 * magnitude(off) + off_doubt) + FLOAT_DOUBT * magnitude(limit) + 1e-35F)
    return off * off < limit;
  return region_exactly_in_torus(x, y, z, region->radius, region->small_radius);
}

HELPER bool region_round_holds(const region_map *region, const i64 *point) {
  const i64 x = point[0] - region->centre[0];
  const i64 y = point[1] - region->centre[1];
  const i64 z = region->axes == 3 ? point[2] - region->centre[2] : 0;
  if (REGION_SHAPE(region) == REGION_TORUS)
    return region_in_torus(region, x, y, z);
  return region_beyond(x, y, z, region->radius) <= 0 &&
         (!region->small_radius || region_beyond(x, y, z, region->small_radius) >= 0);
}

/* The box's nearest and farthest distances along each axis decide it all. */
HELPER u32 region_round_survey(const region_map *region, const i64 *low, const i64 *high) {
  i64 least[3] = {0, 0, 0};
  i64 most[3] = {0, 0, 0};
  for (u32 axis = 0; axis < 3 && axis < region->axes; axis++) {
    const i64 from = low[axis] - region->centre[axis];
    const i64 to = high[axis] - region->centre[axis];
    least[axis] = greater_wide(greater_wide(from, -to), 0);
    most[axis] = greater_wide(-from, to);
  }
  const bool is_torus = REGION_SHAPE(region) == REGION_TORUS;
  const bool starts_within =
      region_beyond(least[0], least[1], is_torus ? 0 : least[2], region->radius) <= 0;
  const bool ends_within =
      region_beyond(most[0], most[1], is_torus ? 0 : most[2], region->radius) <= 0;
  if (REGION_SHAPE(region) != REGION_TORUS) {
    const i64 hole = region->small_radius;
    if (!starts_within || (hole && region_beyond(most[0], most[1], most[2], hole) < 0))
      return SOME_WATER;
    const bool meets_hole = hole && region_beyond(least[0], least[1], least[2], hole) < 0;
    return ends_within && !meets_hole ? SOME_LAND : SOME_LAND | SOME_WATER;
  }
  /* A box that spans the tube's middle, and is within the region's box, meets the tube. */
  if (starts_within == ends_within && !region_in_torus(region, ends_within ? most[0] : least[0],
                                                       ends_within ? most[1] : least[1], least[2]))
    return SOME_WATER;
  return region_in_torus(region, least[0], least[1], most[2]) &&
                 region_in_torus(region, most[0], most[1], most[2])
             ? SOME_LAND
             : SOME_LAND | SOME_WATER;
}

#endif

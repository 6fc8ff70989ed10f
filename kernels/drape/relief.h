/* Maps of a grid of heights: its slope, curvature, normals and shade, and a spacing for vertices.
 */
#ifndef STREW_DRAPE_RELIEF_H
#define STREW_DRAPE_RELIEF_H

#include "drape/heights.h"

typedef struct relief_spot {
  i32 east, north;
  float height;
} relief_spot;

/* The second difference along a step. Beside a hole or the rim it is that of the next sample in,
 * and 0 if that lacks a neighbour too. */
HELPER float relief_bend(const drape_grid *grid, GLOBAL const float *heights,
                         const relief_spot *spot, i32 east, i32 north) {
  const float before = height_at(grid, heights, spot->east - east, spot->north - north);
  const float after = height_at(grid, heights, spot->east + east, spot->north + north);
  if (is_height(before) && is_height(after))
    return (before - spot->height) + (after - spot->height);
  const i32 inwards = is_height(after) ? 2 : -2;
  const float near = is_height(after) ? after : before;
  const float far =
      height_at(grid, heights, spot->east + inwards * east, spot->north + inwards * north);
  return is_height(near) && is_height(far) ? (spot->height - near) + (far - near) : 0.0F;
}

/* The Hessian's greater eigenvalue, by size. */
HELPER float relief_curvature(const relief_map_args *args, GLOBAL const float *heights,
                              const relief_spot *spot) {
  float bends[RELIEF_WAYS];
  for (i32 way = 0; way < RELIEF_WAYS; way++)
    bends[way] = relief_bend(&args->grid, heights, spot, way == 1 ? 0 : args->reach[0],
                             way == 0   ? 0
                             : way == 3 ? -args->reach[1]
                                        : args->reach[1]);
  const float east = tamed(tamed(bends[0] * args->per_step[0]) * args->per_step[0]);
  const float north = tamed(tamed(bends[1] * args->per_step[1]) * args->per_step[1]);
  const float twist = tamed(tamed((bends[2] - bends[3]) * args->per_step[0]) * args->per_step[1]);
  const float skew = tamed(east - north);
  return zero_if_tiny(args->exaggeration * 0.5F *
                      (magnitude(east + north) + root_of(skew * skew + 0.25F * twist * twist)));
}

/* Tries ever longer edges until one strays from the ground, and shortens that as for a parabola. */
HELPER float relief_spacing(const relief_map_args *args, GLOBAL const float *heights,
                            GLOBAL const relief_trial *trials, const relief_spot *spot) {
  float passed = trials[0].spacing;
  for (GLOBAL const relief_trial *trial = trials; trial < trials + args->trial_count; trial++) {
    float worst = 0.0F;
    for (u32 way = 0; way < RELIEF_WAYS; way++) {
      const float bend =
          relief_bend(&args->grid, heights, spot, trial->steps[way][0], trial->steps[way][1]);
      worst = higher_of(worst, tamed(magnitude(bend) * trial->gains[way]));
    }
    if (worst > 1.0F)
      return higher_of(passed, trial->spacing * one_over_root(worst));
    passed = trial->spacing;
  }
  return passed;
}

/* Takes -1 to 0, 0 to 128 and 1 to 255. */
HELPER u32 relief_level(float value) { return (u32)(i32)(value * 127.5F + 128.0F); }

HELPER u32 relief_by_normal(const relief_map_args *args, GLOBAL const float *heights,
                            const relief_spot *spot) {
  float rises[2];
  for (i32 axis = 0; axis < 2; axis++) {
    const i32 east = axis ? 0 : args->reach[0];
    const i32 north = axis ? args->reach[1] : 0;
    const float rise = rise_through(
        height_at(&args->grid, heights, spot->east - east, spot->north - north), spot->height,
        height_at(&args->grid, heights, spot->east + east, spot->north + north));
    rises[axis] = tamed(tamed(rise * args->per_step[axis]) * args->exaggeration);
  }
  float normal[3];
  normal_of(rises[0], rises[1], normal);
  if (args->map == RELIEF_SLOPE)
    return bits_of_float(slope_of(normal));
  if (args->map == RELIEF_HILLSHADE) {
    const float light =
        normal[0] * args->sun[0] + normal[1] * args->sun[1] + normal[2] * args->sun[2];
    return 0xFF000000U | 0x010101U * (light > 0.0F ? (u32)(i32)(light * 255.0F + 0.5F) : 0U);
  }
  return 0xFF000000U | relief_level(normal[0]) | relief_level(normal[2]) << 16 |
         relief_level(args->map == RELIEF_NORMAL ? normal[1] : -normal[1]) << 8;
}

/* Writes a float or a colour. A normal map's holes are level, for viewers that ignore alpha. */
KERNEL relief_map(u32 x, u32 y, const relief_map_args *args, GLOBAL const float *heights,
                  GLOBAL const relief_trial *trials, GLOBAL u32 *values) {
  relief_spot spot = {(i32)x, (i32)(args->grid.size[1] - 1 - y), 0.0F};
  spot.height = height_at(&args->grid, heights, spot.east, spot.north);
  const u32 map = args->map;
  u32 value = map == RELIEF_HILLSHADE ? 0U : map < RELIEF_NORMAL ? DRAPE_NO_DATA : 0xFF8080U;
  if (map == RELIEF_SPACING)
    value = bits_of_float(is_height(spot.height) ? relief_spacing(args, heights, trials, &spot)
                                                 : trials[args->trial_count - 1].spacing);
  else if (is_height(spot.height))
    value = map == RELIEF_CURVATURE ? bits_of_float(relief_curvature(args, heights, &spot))
                                    : relief_by_normal(args, heights, &spot);
  values[y * args->grid.size[0] + x] = value;
}

/* Lowers each spacing to what four others allow. */
KERNEL relief_grade(u32 x, u32 y, const relief_grade_args *args, GLOBAL const float *spacings,
                    GLOBAL float *graded) {
  const u32 at = y * args->grid.size[0] + x;
  const i32 north = (i32)(args->grid.size[1] - 1 - y);
  float least = spacings[at];
  for (u32 side = 0; side < 4; side++) {
    const u32 way = side / 2;
    const i32 sense = side % 2 ? -1 : 1;
    const float other = height_at(&args->grid, spacings, (i32)x + sense * args->steps[way][0],
                                  north + sense * args->steps[way][1]);
    if (is_height(other))
      least = lower_of(least, other + args->growths[way]);
  }
  graded[at] = least;
}

#endif

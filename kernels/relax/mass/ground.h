/* What a cell lies on: the mask, the region and the weight field. */
#ifndef STREW_RELAX_GROUND_H
#define STREW_RELAX_GROUND_H

#include "relax/args.h"
#include "shared/numbers.h"
#include "shared/region.h"

typedef struct relax_ground {
  GLOBAL const u32 *land, *region;
  GLOBAL const float *weights;
} relax_ground;

HELPER void position_of(const relax_args *args, GLOBAL const f64 *positions, u32 index,
                        f64 *position) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    position[axis] =
        axis < args->dimensions ? positions[(size_t)index * args->dimensions + axis] : F64_ZERO;
}

HELPER f64 steps_from(const relax_args *args, f64 position, float steps) {
  return double_add(position, double_multiply(widened(steps), args->units_per_step));
}

HELPER float steps_between(const relax_args *args, f64 from, f64 to) {
  return narrowed(double_multiply(double_subtract(to, from), args->steps_per_unit));
}

/* These two keep the region's large code in one place. */
RARELY_CALLED bool is_in_region(const relax_args *args, const relax_ground *ground,
                                const f64 *position) {
  return region_holds(&args->region, ground->region, position);
}

/* For a box in steps from `site`. */
RARELY_CALLED u32 survey_region(const relax_args *args, const relax_ground *ground, const f64 *site,
                                const float *low, const float *high) {
  f64 from[3];
  f64 to[3];
  for (u32 axis = 0; axis < 3; axis++) {
    from[axis] = steps_from(args, site[axis], low[axis]);
    to[axis] = steps_from(args, site[axis], high[axis]);
  }
  return region_survey(&args->region, ground->region, from, to);
}

/* For a position in the box. */
HELPER bool ground_holds(const relax_args *args, const relax_ground *ground, const f64 *position) {
  return (!args->land.size[0] ||
          is_land(&args->land, ground->land, pixel_holding(&args->land, 0, position[0]),
                  pixel_holding(&args->land, 1, position[1]))) &&
         (REGION_SHAPE(&args->region) == REGION_NONE || is_in_region(args, ground, position));
}

/* A row of pixels as a cell's own point sees it. */
typedef struct pixel_ruler {
  i32 site, last;
  float fraction; /* Of its pixel, before the point. */
  float size, per_size;
} pixel_ruler;

HELPER void ruler_at(pixel_ruler *ruler, f64 pixels, u32 count, float size) {
  ruler->site = (i32)integer_below(pixels);
  ruler->last = (i32)count - 1;
  ruler->fraction = narrowed(double_subtract(pixels, double_of_integer(ruler->site)));
  ruler->size = size;
  ruler->per_size = one_over(size);
}

HELPER void weight_ruler(const relax_args *args, const f64 *site, u32 axis, pixel_ruler *ruler) {
  const f64 pixels = double_multiply(double_subtract(site[axis], args->weight.origin[axis]),
                                     args->weight.pixels_per_unit[axis]);
  ruler_at(ruler, pixels, args->weight.size[axis], args->weight_pixel[axis]);
}

/* As from_zero_to(), in 32 bits. */
HELPER i32 ruler_pixel(const pixel_ruler *ruler, float steps) {
  const i32 pixel = ruler->site + whole_below(steps * ruler->per_size + ruler->fraction);
  return (i32)lesser((u32)(pixel & ~(pixel >> 31)), (u32)ruler->last);
}

/* Where a pixel starts. */
HELPER float ruler_steps(const pixel_ruler *ruler, i32 pixel) {
  return ((float)(pixel - ruler->site) - ruler->fraction) * ruler->size;
}

/* SOME_LAND, SOME_WATER or both, for a box in steps from `site`. Both may also mean all water. */
RARELY_CALLED u32 survey_ground(const relax_args *args, const relax_ground *ground, const f64 *site,
                                const float *low, const float *high) {
  const u32 region = REGION_SHAPE(&args->region) == REGION_NONE
                         ? SOME_LAND
                         : survey_region(args, ground, site, low, high);
  if (!args->land.size[0] || region == SOME_WATER)
    return region;
  const land_map *map = &args->land;
  pixel_ruler across;
  pixel_ruler up;
  ruler_at(&across, in_pixels(map, 0, site[0]), map->size[0], args->land_pixel[0]);
  ruler_at(&up, in_pixels(map, 1, site[1]), map->size[1], args->land_pixel[1]);
  const u32 land = survey(map, ground->land, (u32)ruler_pixel(&across, low[0]),
                          (u32)ruler_pixel(&up, low[1]), (u32)ruler_pixel(&across, high[0]),
                          (u32)ruler_pixel(&up, high[1]), SOME_LAND | SOME_WATER);
  return land == SOME_WATER ? land : land | region;
}

/* The weight within a box in steps from `site`, if it is the same all over and the box is all
 * inside the domain; else 0. */
RARELY_CALLED float even_weight(const relax_args *args, const relax_ground *ground, const f64 *site,
                                const float *low, const float *high) {
  u32 from[3] = {0, 0, 0};
  u32 to[3] = {0, 0, 0};
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const f64 start = steps_from(args, site[axis], low[axis]);
    const f64 end = steps_from(args, site[axis], high[axis]);
    if (args->is_periodic &&
        (f64_is_less(start, args->low[axis]) || f64_is_less(args->high[axis], end)))
      return 0;
    if (args->weight.size[axis] > 1) {
      from[axis] = field_pixel(&args->weight, axis, start);
      to[axis] = field_pixel(&args->weight, axis, end);
    }
  }
  const float weight = ground->weights[field_index(&args->weight, from[0], from[1], from[2])];
  for (u32 layer = from[2]; layer <= to[2]; layer++)
    for (u32 row = from[1]; row <= to[1]; row++)
      for (u32 column = from[0]; column <= to[0]; column++)
        if (ground->weights[field_index(&args->weight, column, row, layer)] != weight)
          return 0;
  return survey_ground(args, ground, site, low, high) == SOME_LAND ? weight : 0;
}

#endif

/* Lets one kernel serve points and grids. x is a column, and y counts rows through all layers. */
#ifndef STREW_NOISE_SAMPLES_H
#define STREW_NOISE_SAMPLES_H

#include "dialect/lanes.h"
#include "noise/args.h"

/* Lane n gets the coordinate of sample first + n * step. */
HELPER void grid_positions(const noise_args *args, u32 axis, i64 first, i64 step, f64 *positions) {
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    positions[lane] =
        double_add(args->origin[axis],
                   double_multiply(double_of_integer(first + lane * step), args->spacing[axis]));
}

/* A grid does not read `points`. */
HELPER void sample_positions(const noise_args *args, GLOBAL const f64 *points, u32 x, u32 y,
                             u32 axis, f64 *positions) {
  if (args->is_grid) {
    const u32 first = axis == 0 ? x : axis == 1 ? args->rows - 1 - y % args->rows : y / args->rows;
    grid_positions(args, axis, first, axis == 0, positions);
    return;
  }
  GLOBAL const f64 *from = points + (u64)x * args->dimensions + axis;
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    positions[lane] = from[lane * args->dimensions];
}

/* Lanes past the row's end would be another item's, and are 0. */
HELPER vfloat load_heights(const noise_args *args, GLOBAL const u32 *heights, u32 x, u32 y) {
  GLOBAL const u32 *from = heights + (u64)y * args->columns + x;
  if (args->columns - x >= LANES)
    return floats_of_bits(load_lanes(from));
  u32 values[LANES];
  for (u32 lane = 0; lane < LANES; lane++)
    values[lane] = x + lane < args->columns ? from[lane] : 0;
  return floats_of_bits(load_lanes(values));
}

HELPER void store_heights(const noise_args *args, GLOBAL u32 *heights, u32 x, u32 y, vuint bits) {
  store_some_lanes(heights + (u64)y * args->columns + x, bits, args->columns - x);
}

#endif

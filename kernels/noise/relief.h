/* Turns noise from -1 to 1 into heights: an island, a sea level, plains, and the amplitude. */
#include "noise/perlin.h"
#include "noise/samples.h"

#define DOUBLE_ONE 0x3FF0000000000000UL

/* How far positions are from the island's centre along an axis, in radii, up to 1. */
HELPER vfloat radii_along(const relief_args *args, u32 axis, const f64 *positions) {
  f64 offsets[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    offsets[lane] =
        double_multiply(double_subtract(positions[lane], args->centre[axis]), args->scale[axis]);
  if (args->noise.is_periodic) {
    OVER_LANES
    for (u32 lane = 0; lane < LANES; lane++)
      offsets[lane] = double_multiply(
          double_subtract(offsets[lane], double_of_integer(nearest_integer(offsets[lane]))),
          args->radii_per_period[axis]);
  }
  u32 steps[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    /* The bits of positive doubles are in the order of their values. */
    const i64 bits = lesser_wide((i64)(bits_of_double(offsets[lane]) & ~DOUBLE_SIGN), DOUBLE_ONE);
    steps[lane] = (u32)fixed_point(double_of_bits((u64)bits));
  }
  return convert_to_floats(load_lanes(steps) >> (FIXED_BITS - 24)) * 0x1p-24F;
}

/* 1 at the centre and 0 from the rim on, with no slope at either. */
HELPER vfloat falloff_at(const relief_args *args, GLOBAL const f64 *points, u32 x, u32 y) {
  vfloat square = splat_float(0.0F);
  for (u32 axis = 0; axis < args->noise.dimensions; axis++) {
    f64 positions[LANES];
    sample_positions(&args->noise, points, x, y, axis, positions);
    const vfloat radii = radii_along(args, axis, positions);
    square += radii * radii;
  }
  const vfloat rest = 1.0F - float_min(square, splat_float(1.0F));
  return rest * rest * (3.0F - rest * 2.0F);
}

KERNEL noise_relief(u32 x, u32 y, const relief_args *args, GLOBAL const f64 *points,
                    GLOBAL u32 *heights) {
  vfloat height = load_heights(&args->noise, heights, x, y);
  if (args->is_island)
    height = (height + args->lift) * args->island_scale * falloff_at(args, points, x, y) +
             args->sea_floor;
  height = (height - args->sea_level) * args->per_span;
  /* The square of anything fainter could be subnormal. */
  const vuint is_faint =
      where_negative(bits_of_floats(magnitudes(height)) - bits_of_float(0x1p-40F));
  height = blend_floats(is_faint, splat_float(0.0F), height);
  const vuint is_sea = where_negative(bits_of_floats(height));
  height = blend_floats(is_sea, height, height * (height * args->plains + (1.0F - args->plains)));
  store_heights(&args->noise, heights, x, y, height_bits(&args->noise, height));
}

/* Perlin noise with folded octaves, at positions that more noise has moved. */
#include "noise/perlin.h"
#include "noise/samples.h"

/* From 1, on a sharp crest where the octave is 0, down to 0. Its mean is about a half. */
HELPER vfloat crest_of(vfloat value, float fold) {
  const vfloat rest = 1.0F - float_min(magnitudes(value) * fold, splat_float(1.0F));
  return rest * rest;
}

HELPER vfloat sum_of_octaves(const shaped_args *args, GLOBAL const noise_octave *octaves,
                             GLOBAL const u32 *table, f64 positions[3][LANES], bool is_warp) {
  const noise_args *noise = &args->noise;
  const u32 count = is_warp ? args->warp_octave_count : noise->octave_count;
  const u32 fractal = is_warp ? FRACTAL_PLAIN : args->fractal;
  const place start = {splat(0), splat(0)};
  place places[3] = {start, start, start};
  vfloat sum = splat_float(0.0F);
  vfloat roughness = splat_float(1.0F);
  for (GLOBAL const noise_octave *octave = octaves; octave < octaves + count; octave++) {
    vfloat value = next_octave(noise, octave, table, positions, places, noise->dimensions,
                               noise->is_classic && !is_warp);
    if (fractal != FRACTAL_PLAIN) {
      const vfloat crest = crest_of(value, args->fold) * 2.0F;
      value = fractal == FRACTAL_BILLOW ? 1.0F - crest : crest * roughness - 1.0F;
    }
    sum += value * octave->weight;
    /* Ridges are weaker where the ground so far is low, which leaves the valleys smooth. */
    if (fractal == FRACTAL_RIDGED)
      roughness = float_min(sum * octave->second_weight * 0.625F + 0.875F, splat_float(1.0F));
  }
  return sum;
}

HELPER void warp_positions(const shaped_args *args, vuint steps, f64 *positions) {
  u32 each[LANES];
  store_lanes(each, steps);
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    positions[lane] = double_add(
        positions[lane], double_multiply(double_of_integer((i32)each[lane]), args->warp_step));
}

KERNEL noise_shaped(u32 x, u32 y, const shaped_args *args, GLOBAL const noise_octave *octaves,
                    GLOBAL const u32 *table, GLOBAL const f64 *points, GLOBAL u32 *heights) {
  const u32 dimensions = args->noise.dimensions;
  f64 positions[3][LANES];
  for (u32 axis = 0; axis < dimensions; axis++)
    sample_positions(&args->noise, points, x, y, axis, positions[axis]);
  /* A pass for each axis of the warp and one for the height: one loop keeps the code small. */
  const u32 warps = args->warp_octave_count ? dimensions : 0;
  vuint steps[4];
  vfloat sum = splat_float(0.0F);
  for (u32 pass = 0; pass <= warps; pass++) {
    for (u32 axis = 0; pass == warps && axis < warps; axis++)
      warp_positions(args, steps[axis], positions[axis]);
    sum = sum_of_octaves(args, octaves + pass * args->warp_octave_count, table, positions,
                         pass < warps);
    steps[pass] = convert_to_integers(sum * 0x1p30F);
  }
  store_heights(&args->noise, heights, x, y, height_bits(&args->noise, sum));
}

/* Perlin noise at any positions, which more noise may move, with plain or folded octaves.
 *
 * One vector's octave is a chain of some 70 cycles, too long for a CPU to overlap with the next. So
 * each stage runs over a batch of vectors. */
#include "noise/perlin.h"
#include "noise/samples.h"

/* A GPU overlaps its items instead. */
#if defined(__OPENCL_VERSION__) && LANES == 1
enum { AT_ONCE = 1 };
#else
enum { AT_ONCE = NOISE_RUNS };
#endif

#ifdef __OPENCL_VERSION__
#define OVER_RUNS _Pragma("nounroll")
#else
#define OVER_RUNS
#endif

typedef struct noise_batch {
  f64 positions[AT_ONCE][3][LANES];
  place places[AT_ONCE][3]; /* On the last octave's lattice. */
  noise_axis axes[AT_ONCE][3];
  noise_line sides[AT_ONCE][2];
  vfloat sums[AT_ONCE], roughness[AT_ONCE];
  vuint warps[3][AT_ONCE];
  u32 count;
} noise_batch;

/* `dimensions` and `is_classic` are constants at each call, here and below. */
HELPER void read_points(GLOBAL const f64 *from, u32 dimensions, noise_batch *batch) {
  OVER_RUNS
  for (u32 run = 0; run < batch->count; run++, from += NOISE_RUN * dimensions) {
    OVER_LANES
    for (u32 lane = 0; lane < LANES; lane++)
      for (u32 axis = 0; axis < dimensions; axis++)
        batch->positions[run][axis][lane] = from[lane * dimensions + axis];
  }
}

HELPER void find_axis(const noise_args *args, GLOBAL const noise_octave *octave, u32 axis,
                      bool is_classic, noise_batch *batch) {
  OVER_RUNS
  for (u32 run = 0; run < batch->count; run++) {
    place at = batch->places[run][axis];
    if (octave->doubles)
      at = shifted(at.cell + at.cell, at.fraction + at.fraction, octave->shift[axis]);
    batch->places[run][axis] = at;
    batch->axes[run][axis] = axis_at(args, octave, axis, at, is_classic);
  }
}

HELPER void find_sides(GLOBAL const u32 *table, u32 dimensions, bool is_classic,
                       noise_batch *batch) {
  OVER_RUNS
  for (u32 run = 0; run < batch->count; run++) {
    const noise_axis *own = batch->axes[run];
    batch->sides[run][0] =
        side_line(table, own[0], own[1].low_key, own[dimensions - 1], dimensions, is_classic);
    batch->sides[run][1] =
        side_line(table, own[0], own[1].high_key, own[dimensions - 1], dimensions, is_classic);
  }
}

HELPER void enter_octave(const noise_args *args, GLOBAL const noise_octave *octave,
                         GLOBAL const u32 *table, bool is_classic, noise_batch *batch) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    if (axis == args->dimensions)
      break;
    const u32 placed = octave->doubles ? 0 : batch->count;
    OVER_RUNS
    for (u32 run = 0; run < placed; run++)
      batch->places[run][axis] = place_of(args, octave, axis, batch->positions[run][axis]);
    if (is_classic)
      find_axis(args, octave, axis, true, batch);
    else
      find_axis(args, octave, axis, false, batch);
  }
  if (is_classic)
    find_sides(table, args->dimensions, true, batch);
  else if (args->dimensions == 2)
    find_sides(table, 2, false, batch);
  else
    find_sides(table, 3, false, batch);
}

HELPER vfloat value_of(const noise_batch *batch, u32 run) {
  return value_between(batch->sides[run][0], batch->sides[run][1], batch->axes[run][1].offset,
                       batch->axes[run][1].fade);
}

/* From 1, on a sharp crest where the octave is 0, down to 0. Its mean is about a half. */
HELPER vfloat crest_of(vfloat value, float fold) {
  const vfloat rest = 1.0F - float_min(magnitudes(value) * fold, splat_float(1.0F));
  return rest * rest;
}

HELPER void add_folded(const scattered_args *args, GLOBAL const noise_octave *octave,
                       noise_batch *batch) {
  OVER_RUNS
  for (u32 run = 0; run < batch->count; run++) {
    const vfloat crest = crest_of(value_of(batch, run), args->fold) * 2.0F;
    const vfloat value =
        args->fractal == FRACTAL_BILLOW ? 1.0F - crest : crest * batch->roughness[run] - 1.0F;
    batch->sums[run] += value * octave->weight;
    /* Ridges are weaker where the ground so far is low, which leaves the valleys smooth. */
    if (args->fractal == FRACTAL_RIDGED)
      batch->roughness[run] =
          float_min(batch->sums[run] * octave->second_weight * 0.625F + 0.875F, splat_float(1.0F));
  }
}

HELPER void sum_octaves(const scattered_args *args, GLOBAL const noise_octave *octaves,
                        GLOBAL const u32 *table, bool is_warp, noise_batch *batch) {
  const noise_args *noise = &args->noise;
  const u32 count = is_warp ? args->warp_octave_count : noise->octave_count;
  for (u32 run = 0; run < AT_ONCE; run++) {
    batch->sums[run] = splat_float(0.0F);
    batch->roughness[run] = splat_float(1.0F);
  }
  for (GLOBAL const noise_octave *octave = octaves; octave < octaves + count; octave++) {
    enter_octave(noise, octave, table, noise->is_classic && !is_warp, batch);
    if (!is_warp && args->fractal != FRACTAL_PLAIN) {
      add_folded(args, octave, batch);
      continue;
    }
    OVER_RUNS
    for (u32 run = 0; run < batch->count; run++)
      batch->sums[run] += value_of(batch, run) * octave->weight;
  }
}

HELPER void warp_positions(const scattered_args *args, vuint steps, f64 *positions) {
  u32 each[LANES];
  store_lanes(each, steps);
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    positions[lane] = double_add(
        positions[lane], double_multiply(double_of_integer((i32)each[lane]), args->warp_step));
}

/* A pass for each axis of the warp and one for the height: one loop keeps the code small. */
HELPER void sum_passes(const scattered_args *args, GLOBAL const noise_octave *octaves,
                       GLOBAL const u32 *table, noise_batch *batch) {
  const u32 warps = args->warp_octave_count ? args->noise.dimensions : 0;
  for (u32 pass = 0; pass <= warps; pass++) {
    for (u32 axis = 0; pass == warps && axis < warps; axis++)
      for (u32 run = 0; run < batch->count; run++)
        warp_positions(args, batch->warps[axis][run], batch->positions[run][axis]);
    sum_octaves(args, octaves + pass * args->warp_octave_count, table, pass < warps, batch);
    for (u32 run = 0; pass < warps && run < batch->count; run++)
      batch->warps[pass][run] = convert_to_integers(batch->sums[run] * 0x1p30F);
  }
}

KERNEL noise_scattered(u32 x, u32 y, const scattered_args *args, GLOBAL const noise_octave *octaves,
                       GLOBAL const u32 *table, GLOBAL const f64 *points, GLOBAL u32 *heights) {
  const noise_args *noise = &args->noise;
  u32 first = x / NOISE_RUN * NOISE_RUN * NOISE_RUNS + x % NOISE_RUN;
  for (u32 done = 0; done < NOISE_RUNS && first < noise->columns; done += AT_ONCE) {
    noise_batch batch;
    batch.count = lesser(AT_ONCE, (noise->columns - first - 1) / NOISE_RUN + 1);
    if (noise->is_grid)
      for (u32 run = 0; run < batch.count; run++)
        for (u32 axis = 0; axis < noise->dimensions; axis++)
          sample_positions(noise, points, first + run * NOISE_RUN, y, axis,
                           batch.positions[run][axis]);
    else if (noise->dimensions == 2)
      read_points(points + (u64)first * 2, 2, &batch);
    else
      read_points(points + (u64)first * 3, 3, &batch);
    sum_passes(args, octaves, table, &batch);
    for (u32 run = 0; run < batch.count; run++, first += NOISE_RUN)
      store_heights(noise, heights, first, y, height_bits(noise, batch.sums[run]));
  }
}

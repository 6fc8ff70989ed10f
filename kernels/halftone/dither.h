/* Ordered dithering. A pixel's light is a mix of the palette's, and its threshold picks one part of
 * that mix, so the mean over a flat area is that light. A threshold stands for the middle of its
 * 65536th. */
#include "dialect/lanes.h"
#include "halftone/mixes.h"

/* Unrolling and vectorising loops over a run gains nothing, and takes PoCL many seconds. */
#ifdef __OPENCL_VERSION__
#define AS_WRITTEN _Pragma("clang loop unroll(disable) vectorize(disable)")
#else
#define AS_WRITTEN OVER_LANES
#endif

enum { RUN = LANES * DITHER_ITEM_PIXELS };

/* The pixels of one call. */
typedef struct dither_run {
  u32 first, count;
  u32 spot; /* In the map. */
} dither_run;

HELPER dither_run run_at(u32 x, u32 y, const dither_args *args) {
  const u32 column = x * DITHER_ITEM_PIXELS;
  return (dither_run){y * args->photo.columns + column, lesser(RUN, args->photo.columns - column),
                      y % args->map_rows * (args->map_columns + DITHER_MAP_OVERLAP) +
                          column % args->map_columns};
}

/* Of the two steps around `light`. */
HELPER u32 pick_step(GLOBAL const dither_ladder *ladder, u32 light, u32 threshold) {
  u32 low = ladder->guesses[light >> LADDER_GUESS_SHIFT];
  while (low + 2 < ladder->count && ladder->lights[low + 1] <= light)
    low++;
  const i64 below = ladder->lights[low], above = ladder->lights[low + 1];
  const bool goes_up =
      (light - below) * (2 << THRESHOLD_BITS) > (2 * (i64)threshold + 1) * (above - below);
  return ladder->values[low + goes_up];
}

/* The same for a whole run of a photo in black and white, which is the usual job. */
HELPER void pick_black_or_white(GLOBAL const u8 *pixels, GLOBAL const u32 *lights,
                                GLOBAL const u16 *thresholds, GLOBAL u8 *output) {
  AS_WRITTEN
  for (u32 item = 0; item < LANES; item++) {
    UNROLL
    for (u32 at = 0; at < DITHER_ITEM_PIXELS; at++, pixels += 4) {
      const u32 light = luminance_of(lights[pixels[0]], lights[pixels[1]], lights[pixels[2]]);
      const u32 middle = (2 * (u32)*thresholds++ + 1) << (LIGHT_BITS - THRESHOLD_BITS - 1);
      *output++ = (u8)((middle - light) >> 24);
    }
  }
}

/* A separate copy for each layout that it is called with, which then has no test for the layout. */
HELPER void pick_steps(dither_run run, const dither_args *args, bool is_plain_photo,
                       GLOBAL const void *pixels, GLOBAL const u32 *lights, GLOBAL const u16 *map,
                       GLOBAL const dither_ladder *ladders, u32 *values) {
  photo_map photo = args->photo;
  photo.is_color |= is_plain_photo;
  photo.is_deep = is_plain_photo ? 0 : photo.is_deep;
  AS_WRITTEN
  for (u32 at = 0; at < run.count; at++) {
    const u32 pixel = run.first + at, threshold = map[run.spot + at];
    values[at] = 0;
    if (!args->has_three_ladders)
      values[at] = pick_step(ladders, photo_luminance(&photo, pixels, lights, pixel), threshold);
    else
      for (u32 channel = 0; channel < 3; channel++)
        values[at] |= pick_step(ladders + channel,
                                lights[photo_level(&photo, pixels, pixel, channel)], threshold);
  }
}

KERNEL dither_steps(u32 x, u32 y, const dither_args *args, GLOBAL const void *pixels,
                    GLOBAL const u8 *alphas, GLOBAL const u32 *lights, GLOBAL const u16 *map,
                    GLOBAL const dither_ladder *ladders, GLOBAL void *output) {
  const dither_run run = run_at(x, y, args);
  const bool is_plain_photo = args->photo.is_color && !args->photo.is_deep;
  if (is_plain_photo && args->is_black_and_white && run.count == RUN) {
    pick_black_or_white((GLOBAL const u8 *)pixels + 4 * (u64)run.first, lights, map + run.spot,
                        (GLOBAL u8 *)output + run.first);
    return;
  }
  u32 values[RUN];
  if (is_plain_photo)
    pick_steps(run, args, true, pixels, lights, map, ladders, values);
  else
    pick_steps(run, args, false, pixels, lights, map, ladders, values);
  AS_WRITTEN
  for (u32 at = 0; at < run.count; at++)
    if (args->gives_color)
      ((GLOBAL u32 *)output)[run.first + at] =
          values[at] | photo_alpha(&args->photo, alphas, run.first + at) << 24;
    else
      ((GLOBAL u8 *)output)[run.first + at] = (u8)values[at];
}

/* `starts` has a mix near each coarse cell of colours. */
KERNEL dither_mixes(u32 x, u32 y, const dither_args *args, GLOBAL const void *pixels,
                    GLOBAL const u8 *alphas, GLOBAL const u32 *lights, GLOBAL const u16 *map,
                    GLOBAL const dither_mix *mixes, GLOBAL const u16 *starts, GLOBAL u32 *output) {
  const photo_map *photo = &args->photo;
  const dither_run run = run_at(x, y, args);
  /* Looking up all of the run first keeps a walk's wrong guesses from stalling those loads. */
  u32 light[RUN][3], found[RUN];
  AS_WRITTEN
  for (u32 at = 0; at < run.count; at++) {
    u32 cell = 0;
    UNROLL
    for (u32 channel = 0; channel < 3; channel++) {
      const u32 level = photo_level(photo, pixels, run.first + at, channel);
      light[at][channel] = lights[level];
      cell = cell << MIX_START_BITS | (photo->is_deep ? level >> 8 : level) >> (8 - MIX_START_BITS);
    }
    found[at] = starts[cell];
  }
  AS_WRITTEN
  for (u32 at = 0; at < run.count; at++) {
    i64 weights[4];
    const u32 mix = find_mix(mixes, found[at], light[at], weights);
    const i64 threshold = (2 * (i64)map[run.spot + at] + 1) << (MIX_BITS - THRESHOLD_BITS - 1);
    /* Signs, since no branch on a threshold can be foreseen. */
    const u64 first = (u64)(weights[0] - threshold), second = first + (u64)weights[1];
    const u64 place = (first >> 63) + (second >> 63) + ((second + (u64)weights[2]) >> 63);
    output[run.first + at] = mixes[mix].colors[place] | photo_alpha(photo, alphas, run.first + at)
                                                            << 24;
  }
}

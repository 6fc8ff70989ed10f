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

/* A run's pixels side by side. The last fills up a run that is cut short. */
typedef struct mix_pixels {
  u32 light[3][RUN], threshold[RUN], start[RUN], color[RUN];
} mix_pixels;

HELPER u32 pick_exactly(GLOBAL const dither_mix *mixes, const mix_pixels *run, u32 at) {
  const u32 light[3] = {run->light[0][at], run->light[1][at], run->light[2][at]};
  i64 weights[4];
  const u32 mix = find_mix(mixes, run->start[at], light, weights);
  const i64 threshold = (i64)run->threshold[at] << (MIX_BITS - THRESHOLD_BITS - 1);
  /* Signs, since no branch on a threshold can be foreseen. */
  const u64 first = (u64)(weights[0] - threshold), second = first + (u64)weights[1];
  return mixes[mix].colors[(first >> 63) + (second >> 63) + ((second + (u64)weights[2]) >> 63)];
}

/* The same in floats, for the lanes that start at mix number `start`, which it returns. Those that
 * are not well inside it and clear of their threshold are added to `doubtful`. */
HELPER u32 pick_roughly(GLOBAL const dither_mix *mix, u32 start, mix_pixels *run, u32 first,
                        u32 *doubtful) {
  const vfloat red = convert_to_floats(load_lanes(run->light[0] + first));
  const vfloat green = convert_to_floats(load_lanes(run->light[1] + first));
  const vfloat blue = convert_to_floats(load_lanes(run->light[2] + first));
  vfloat excess =
      convert_to_floats(load_lanes(run->threshold + first)) * (-0.5F / (1 << THRESHOLD_BITS));
  vfloat clearance = splat_float(1);
  vuint color = splat(mix->colors[0]);
  UNROLL
  for (u32 place = 0; place < 4; place++) {
    GLOBAL const float *terms = mix->rough[place];
    const vfloat weight = red * terms[0] + green * terms[1] + (blue * terms[2] + terms[3]);
    clearance = float_min(clearance, weight);
    if (place < 3) {
      excess += weight;
      clearance = float_min(clearance, floats_of_bits(bits_of_floats(excess) & 0x7FFFFFFFU));
      color = blend(where_negative(bits_of_floats(excess)), splat(mix->colors[place + 1]), color);
    }
  }
  const vuint is_own = where_negative((load_lanes(run->start + first) ^ start) - 1);
  store_lanes(run->color + first, blend(is_own, color, load_lanes(run->color + first)));
  *doubtful |= negative_lanes(is_own & bits_of_floats(clearance - mix->doubt));
  return negative_lanes(is_own);
}

HELPER void look_up(dither_run run, const photo_map *photo, GLOBAL const void *pixels,
                    GLOBAL const u32 *lights, GLOBAL const u16 *starts, mix_pixels *found) {
  AS_WRITTEN
  for (u32 at = 0; at < RUN; at++) {
    u32 cell = 0;
    UNROLL
    for (u32 channel = 0; channel < 3; channel++) {
      const u32 level = photo_level(photo, pixels, run.first + lesser(at, run.count - 1), channel);
      found->light[channel][at] = lights[level];
      cell = cell << MIX_START_BITS | (photo->is_deep ? level >> 8 : level) >> (8 - MIX_START_BITS);
    }
    found->start[at] = starts[cell];
  }
}

/* `starts` has a mix near each coarse cell of colours. */
KERNEL dither_mixes(u32 x, u32 y, const dither_args *args, GLOBAL const void *pixels,
                    GLOBAL const u8 *alphas, GLOBAL const u32 *lights, GLOBAL const u16 *map,
                    GLOBAL const dither_mix *mixes, GLOBAL const u16 *starts, GLOBAL u32 *output) {
  const dither_run run = run_at(x, y, args);
  const photo_map plain_photo = {0, 0, 1, 0, 0, 0};
  mix_pixels found;
  if (args->photo.is_color && !args->photo.is_deep && run.count == RUN)
    look_up((dither_run){run.first, RUN, run.spot}, &plain_photo, pixels, lights, starts, &found);
  else
    look_up(run, &args->photo, pixels, lights, starts, &found);
  for (u32 at = 0; at < RUN; at++) {
    found.threshold[at] = 2 * (u32)map[run.spot + at] + 1;
    found.color[at] = 0;
  }
  u64 redo = 0;
  AS_WRITTEN
  for (u32 first = 0; first < RUN; first += LANES) {
    u32 doubtful = 0;
    for (u32 left = ALL_LANES; left;) {
      const u32 start = found.start[first + lowest_one(left)];
      left &= ~pick_roughly(mixes + start, start, &found, first, &doubtful);
    }
    redo |= (u64)doubtful << first;
  }
  for (; redo; redo &= redo - 1)
    found.color[lowest_one(redo)] = pick_exactly(mixes, &found, lowest_one(redo));
  GLOBAL u32 *to = output + run.first;
  if (run.count == RUN && !args->photo.has_alpha)
    for (u32 first = 0; first < RUN; first += LANES)
      store_lanes(to + first, load_lanes(found.color + first) | 0xFF000000U);
  else
    for (u32 at = 0; at < run.count; at++)
      to[at] = found.color[at] | photo_alpha(&args->photo, alphas, run.first + at) << 24;
}

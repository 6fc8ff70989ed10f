/* Which triangles lie in a region. As on a mask, an edge may cut a little across a bay or a round
 * hole: points on the boundary could not be joined otherwise. This is a family of its own so that
 * OpenCL builds it only for domains with a region. */
#include "clip/args.h"
#include "shared/region.h"

/* Probes are about one reach apart, which leaves no spot of a triangle two reaches from land. Lines
 * are searched for water 2^CLIP_FINER_BITS times as finely. Long slivers get less of both. */
enum { CLIP_FINER_BITS = 7, CLIP_MOST_PROBE_BITS = 6, CLIP_MOST_LINE_BITS = 16 };

/* What the box between two spots holds, when it is widened by `reach`. */
RARELY_CALLED u32 clip_survey(const region_map *region, GLOBAL const u32 *words, spot a, spot b,
                              i64 reach) {
  const i64 low[3] = {lesser_wide(a.x, b.x) - reach, lesser_wide(a.y, b.y) - reach, 0};
  const i64 high[3] = {greater_wide(a.x, b.x) + reach, greater_wide(a.y, b.y) + reach, 0};
  return region_survey_steps(region, words, low, high);
}

HELPER spot clip_along(spot from, spot a, spot b, i64 steps, u32 bits) {
  const spot at = {from.x + ((b.x - a.x) >> bits) * steps, from.y + ((b.y - a.y) >> bits) * steps};
  return at;
}

/* Takes the longest pieces that are all land, and halves the others. */
HELPER bool clip_crosses_water(const region_map *region, GLOBAL const u32 *words, spot a, spot b,
                               u32 bits) {
  for (u32 done = 0, length = 1U << bits; done < 1U << bits;) {
    const u32 found = clip_survey(region, words, clip_along(a, a, b, done, bits),
                                  clip_along(a, a, b, done + length, bits), 0);
    if (found == SOME_WATER)
      return true;
    if (found != SOME_LAND && length > 1) {
      length /= 2;
    } else {
      done += length;
      length = done & (0 - done);
    }
  }
  return false;
}

/* Water that runs through the triangle, however narrow, parts one corner from the other two, and
 * the middle from one side. A corner that lies just off the shore is judged by its reach alone. */
HELPER bool clip_is_severed(const region_map *region, GLOBAL const u32 *words, const spot *corners,
                            spot middle, u32 bits) {
  u32 wet = 0; /* Three bits for the lines from each corner to the middle, three to the next. */
  for (u32 line = 0; line < 3 || (wet && line < 6); line++) {
    const spot from = corners[line % 3];
    if (!(clip_survey(region, words, from, from, 0) & SOME_LAND))
      return false;
    wet |= (u32)clip_crosses_water(region, words, from, line < 3 ? middle : corners[(line + 1) % 3],
                                   bits)
           << line;
  }
  for (u32 corner = 0; corner < 3; corner++) {
    const u32 edges = 8U << corner | 8U << (corner + 2) % 3;
    if ((wet & edges) == edges && (wet >> corner & 1 || ((wet | 1U << corner) & 7) == 7))
      return true;
  }
  return false;
}

HELPER bool clip_hugs_shore(const region_map *region, GLOBAL const u32 *words, const spot *corners,
                            i64 reach, u32 bits) {
  for (i64 i = 0; i <= (i64)1 << bits; i++) {
    const spot start = clip_along(corners[0], corners[0], corners[1], i, bits);
    for (i64 j = 0; i + j <= (i64)1 << bits; j++) {
      const spot probe = clip_along(start, corners[0], corners[2], j, bits);
      if (clip_survey(region, words, probe, probe, reach) == SOME_WATER)
        return false;
    }
  }
  return true;
}

HELPER bool clip_is_inside(const clip_args *args, GLOBAL const u32 *words,
                           GLOBAL const f64 *positions, GLOBAL const u32 *triangle, i64 reach) {
  const region_map *region = &args->region;
  if (is_too_large(&args->sizes, positions, triangle))
    return false;
  spot corners[3];
  spot low = {REGION_FAR, REGION_FAR};
  spot high = {-REGION_FAR, -REGION_FAR};
  spot middle = {0, 0};
  for (u32 corner = 0; corner < 3; corner++) {
    GLOBAL const f64 *position = positions + 2 * (u64)triangle[corner];
    corners[corner].x = region_steps(region, position[0]);
    corners[corner].y = region_steps(region, position[1]);
    low.x = lesser_wide(low.x, corners[corner].x);
    low.y = lesser_wide(low.y, corners[corner].y);
    high.x = greater_wide(high.x, corners[corner].x);
    high.y = greater_wide(high.y, corners[corner].y);
    middle.x += corners[corner].x;
    middle.y += corners[corner].y;
  }
  const u32 found = clip_survey(region, words, low, high, 0);
  if (found != (SOME_LAND | SOME_WATER))
    return found == SOME_LAND;
  middle.x /= 3;
  middle.y /= 3;
  u32 bits = 1;
  while (greater_wide(high.x - low.x, high.y - low.y) >> bits > reach)
    bits++;
  return clip_survey(region, words, middle, middle, 0) & SOME_LAND &&
         clip_hugs_shore(region, words, corners, reach, lesser(bits, CLIP_MOST_PROBE_BITS)) &&
         !clip_is_severed(region, words, corners, middle,
                          lesser(bits + CLIP_FINER_BITS, CLIP_MOST_LINE_BITS));
}

KERNEL clip_judge(u32 x, u32 y, const clip_args *args, GLOBAL const u32 *words,
                  GLOBAL const f64 *positions, GLOBAL const u32 *triangles,
                  GLOBAL const u32 *spacings, GLOBAL u32 *keeps) {
  keeps[x] = clip_is_inside(args, words, positions, triangles + 3 * (u64)x,
                            local_reach(&args->sizes, spacings, x, args->shore_reach));
}

/* Which triangles lie in a region. As on a mask, an edge may cut a little across a bay or a round
 * hole: points on the boundary could not be joined otherwise. This is a family of its own so that
 * OpenCL builds it only for domains with a region. */
#include "clip/args.h"
#include "shared/region.h"

/* Probes are about one reach apart, which leaves no spot of a triangle two reaches from land. Lines
 * are searched for water 2^CLIP_FINER_BITS times as finely. Long slivers get less of both. */
enum { CLIP_FINER_BITS = 7, CLIP_MOST_PROBE_BITS = 6, CLIP_MOST_LINE_BITS = 16 };

/* What is asked of a triangle, in order: its box, its middle, its corners, the lines from those to
 * the middle, its edges, and a lattice of probes. All go through one call, because rusticl copies
 * the region's code into every call, and would take minutes to build several. */
enum { CLIP_BOX, CLIP_MIDDLE, CLIP_CORNERS, CLIP_SPOKES = 5, CLIP_EDGES = 8, CLIP_PROBES = 11 };

typedef struct clip_triangle {
  spot corners[3], low, high, middle;
  i64 reach;
  u32 probe_bits, line_bits;
} clip_triangle;

/* A line in 2^bits pieces, each standing for its box, widened by `reach`. */
typedef struct clip_question {
  spot from, to;
  i64 reach;
  u32 bits;
} clip_question;

HELPER spot clip_along(spot from, spot a, spot b, i64 steps, u32 bits) {
  const spot at = {from.x + ((b.x - a.x) >> bits) * steps, from.y + ((b.y - a.y) >> bits) * steps};
  return at;
}

/* SOME_WATER if a piece is all water, else what the last holds. Long stretches of land are one. */
HELPER u32 clip_answer(const region_map *region, GLOBAL const u32 *words,
                       const clip_question *asked) {
  u32 found = 0;
  for (u32 done = 0, length = 1U << asked->bits; done < 1U << asked->bits && found != SOME_WATER;) {
    const spot a = clip_along(asked->from, asked->from, asked->to, done, asked->bits);
    const spot b = clip_along(asked->from, asked->from, asked->to, done + length, asked->bits);
    const i64 low[3] = {lesser_wide(a.x, b.x) - asked->reach, lesser_wide(a.y, b.y) - asked->reach,
                        0};
    const i64 high[3] = {greater_wide(a.x, b.x) + asked->reach,
                         greater_wide(a.y, b.y) + asked->reach, 0};
    found = region_survey_steps(region, words, low, high);
    if (found != SOME_LAND && length > 1) {
      length /= 2;
    } else {
      done += length;
      length = done & (0 - done);
    }
  }
  return found;
}

/* Returns false for a probe that lies beyond the triangle. */
HELPER bool clip_ask(const clip_triangle *own, u32 number, clip_question *asked) {
  const spot *corners = own->corners;
  asked->reach = 0;
  asked->bits = 0;
  if (number < CLIP_CORNERS) {
    asked->from = number == CLIP_BOX ? own->low : own->middle;
    asked->to = number == CLIP_BOX ? own->high : own->middle;
    return true;
  }
  if (number < CLIP_PROBES) {
    const u32 corner = (number - CLIP_CORNERS) % 3;
    asked->from = corners[corner];
    asked->to = number < CLIP_SPOKES  ? corners[corner]
                : number < CLIP_EDGES ? own->middle
                                      : corners[(corner + 1) % 3];
    asked->bits = number < CLIP_SPOKES ? 0 : own->line_bits;
    return true;
  }
  const u32 side = (1U << own->probe_bits) + 1;
  const u32 i = (number - CLIP_PROBES) / side;
  const u32 j = (number - CLIP_PROBES) % side;
  if (i + j >= side)
    return false;
  const spot start = clip_along(corners[0], corners[0], corners[1], i, own->probe_bits);
  asked->from = asked->to = clip_along(start, corners[0], corners[2], j, own->probe_bits);
  asked->reach = own->reach;
  return true;
}

/* Water that runs through the triangle, however narrow, parts one corner from the other two, and
 * the middle from one side. `wet` has a bit for each spoke that crosses water, then for each edge.
 */
HELPER bool clip_is_severed(u32 wet) {
  for (u32 corner = 0; corner < 3; corner++) {
    const u32 edges = 8U << corner | 8U << (corner + 2) % 3;
    if ((wet & edges) == edges && (wet >> corner & 1 || ((wet | 1U << corner) & 7) == 7))
      return true;
  }
  return false;
}

HELPER void clip_load(const region_map *region, GLOBAL const f64 *positions,
                      GLOBAL const u32 *triangle, clip_triangle *own) {
  own->low.x = own->low.y = REGION_FAR;
  own->high.x = own->high.y = -REGION_FAR;
  for (u32 corner = 0; corner < 3; corner++) {
    GLOBAL const f64 *position = positions + 2 * (u64)triangle[corner];
    const spot at = {region_steps(region, position[0]), region_steps(region, position[1])};
    own->corners[corner] = at;
    own->low.x = lesser_wide(own->low.x, at.x);
    own->low.y = lesser_wide(own->low.y, at.y);
    own->high.x = greater_wide(own->high.x, at.x);
    own->high.y = greater_wide(own->high.y, at.y);
  }
  own->middle.x = (own->corners[0].x + own->corners[1].x + own->corners[2].x) / 3;
  own->middle.y = (own->corners[0].y + own->corners[1].y + own->corners[2].y) / 3;
  u32 bits = 1;
  while (greater_wide(own->high.x - own->low.x, own->high.y - own->low.y) >> bits > own->reach)
    bits++;
  own->probe_bits = lesser(bits, CLIP_MOST_PROBE_BITS);
  own->line_bits = lesser(bits + CLIP_FINER_BITS, CLIP_MOST_LINE_BITS);
}

HELPER bool clip_is_inside(const clip_args *args, GLOBAL const u32 *words,
                           GLOBAL const f64 *positions, GLOBAL const u32 *triangle, i64 reach) {
  if (is_too_large(&args->sizes, positions, triangle))
    return false;
  clip_triangle own;
  own.reach = reach;
  clip_load(&args->region, positions, triangle, &own);
  const u32 side = (1U << own.probe_bits) + 1;
  u32 wet = 0;
  for (u32 number = 0; number < CLIP_PROBES + side * side; number++) {
    clip_question asked;
    if ((number >= CLIP_EDGES && number < CLIP_PROBES && !wet) || !clip_ask(&own, number, &asked))
      continue;
    const u32 found = clip_answer(&args->region, words, &asked);
    if (number == CLIP_BOX && found == SOME_LAND)
      return true;
    if (found != SOME_WATER)
      continue;
    if (number < CLIP_CORNERS || number >= CLIP_PROBES)
      return false;
    /* A corner that lies just off the shore is judged by its reach alone. */
    if (number < CLIP_SPOKES)
      number = CLIP_PROBES - 1;
    else
      wet |= 1U << (number - CLIP_SPOKES);
  }
  return !clip_is_severed(wet);
}

KERNEL clip_judge(u32 x, u32 y, const clip_args *args, GLOBAL const u32 *words,
                  GLOBAL const f64 *positions, GLOBAL const u32 *triangles,
                  GLOBAL const u32 *spacings, GLOBAL u32 *keeps) {
  keeps[x] = clip_is_inside(args, words, positions, triangles + 3 * (u64)x,
                            local_reach(&args->sizes, spacings, x, args->shore_reach));
}

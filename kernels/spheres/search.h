/* Searching a cell's patches, a depth at a time, for the squares that no one point covers. */
#ifndef STREW_SPHERES_SEARCH_H
#define STREW_SPHERES_SEARCH_H

#include "spheres/darts.h"

enum {
  BATCH = LANES < 8 ? 8 : LANES, /* The most squares that one turn of splitting adds. */
  WIDEST_LEVEL = 64,
  SHARED_ROOM = 160, /* Beyond this, a level has only one batch at a time. */
  FRONTIER_CAPACITY = SHARED_ROOM + BATCH * (SPOT_BITS - PATCH_DEPTH + 3),
};

/* Levels of squares, each deeper than the one before it. A level that is too wide is split in
 * parts, and each part is searched to the end before the next. */
typedef struct frontier {
  u32 xy[FRONTIER_CAPACITY], z[FRONTIER_CAPACITY], least[FRONTIER_CAPACITY];
  u16 next[SPOT_BITS + 1], end[SPOT_BITS + 1]; /* Per depth, the squares still to split. */
} frontier;

/* Lane n gets element (first + n) >> dimensions. */
HELPER vuint parents_of(const u32 *values, u32 first, u32 dimensions) {
  vuint spread = splat(values[first >> dimensions]);
  UNROLL
  for (u32 lane = 1U << dimensions; lane < LANES; lane += 1U << dimensions)
    spread = blend(where_negative(lane_numbers() - lane), spread,
                   splat(values[(first + lane) >> dimensions]));
  return spread;
}

/* Adds the uncovered halves of the squares at `depth`, as many as there is room for. */
HELPER void split_level(const cell_search *search, frontier *all, u32 depth, u32 dimensions,
                        bool radii_vary) {
  cover_terms terms;
  prepare_cover(search,
                search->view->args->half_diagonals[search->own.halvings] *
                    float_of_bits((126 - depth) << 23),
                &terms, dimensions, radii_vary);
  const u32 side_bits = SPOT_BITS - depth - 1;
  const u32 end = (u32)all->end[depth] << dimensions;
  const u32 limit = lesser(all->end[depth] + WIDEST_LEVEL, SHARED_ROOM);
  u32 first = (u32)all->next[depth] << dimensions;
  u32 top = all->end[depth];
  do {
    const vuint child = lane_numbers() + first;
    const squares halves = {
        parents_of(all->xy, first, dimensions) + (((child & 1U) | (child & 2U) << 15) << side_bits),
        parents_of(all->z, first, dimensions) +
            (dimensions == 3 ? (child >> 2 & 1U) << side_bits : splat(0)),
        floats_of_bits(radii_vary ? parents_of(all->least, first, dimensions) : splat(0))};
    const u32 lanes =
        lanes_below(end - first) &
        uncovered_lanes(search, &terms, halves, 1U << side_bits, dimensions, radii_vary);
    store_selected(all->xy + top, halves.xy, lanes);
    store_selected(all->z + top, halves.z, lanes);
    if (radii_vary)
      store_selected(all->least + top, bits_of_floats(halves.least), lanes);
    top += count_ones(lanes);
    first += LANES;
  } while (first < end && (top < limit || first % (1U << dimensions)));
  all->next[depth] = (u16)(lesser(first, end) >> dimensions);
  all->next[depth + 1] = all->end[depth];
  all->end[depth + 1] = (u16)top;
}

/* Drops the level's squares that are outside the domain, and looks up their least radii. */
RARELY_CALLED void survey_level(const cell_search *search, frontier *all, u32 depth) {
  const cell_place *own = &search->own;
  const u32 side = 1U << (SPOT_BITS - depth);
  u32 kept = all->next[depth];
  for (u32 at = kept; at < all->end[depth]; at++) {
    const spots corner = (spots)(all->z[at] & 0xFFFF) << 32 | all->xy[at];
    const u32 found =
        all->z[at] & ON_EDGE ? survey_spots(search->view, own, corner, side) : (u32)SOME_LAND;
    if (found == SOME_WATER)
      continue;
    float radii[2] = {own->least < own->greatest ? float_of_bits(all->least[at]) : own->least,
                      0.0F};
    /* Until the field varies by more than a square's size hides, the parent's radius will do. */
    if (own->greatest - radii[0] > (float)(i32)side * search->half_spot[0])
      find_radii(search->view, own, corner, side, radii, radii + 1);
    all->xy[kept] = all->xy[at];
    all->z[kept] = found == SOME_LAND ? all->z[at] & 0xFFFF : all->z[at];
    all->least[kept++] = bits_of_float(radii[0]);
  }
  all->end[depth] = (u16)kept;
}

/* Patch x + 4 y + 16 z. */
HELPER u32 patch_of(u32 xy, u32 z) {
  const u32 bits = SPOT_BITS - PATCH_DEPTH;
  return (xy >> bits & 3) | (xy >> (16 + bits - 2) & 12) | (z >> (bits - 4) & 48);
}

/* Starts from the patches in `live`, or from the halves of the cell if all are. */
HELPER u32 start_frontier(const cell_search *search, frontier *all, u64 live, u32 edge,
                          u32 dimensions) {
  const bool is_whole = live == ~(u64)0;
  const u32 bits = SPOT_BITS - PATCH_DEPTH;
  u32 count = 0;
  for (u64 rest = is_whole ? (dimensions == 3 ? 0x50500000505UL : 0x505UL) : live; rest;
       rest &= rest - 1, count++) {
    const u32 patch = lowest_one(rest);
    all->xy[count] = ((patch & 3) | (patch & 12) << 14) << bits;
    all->z[count] = (patch >> 4) << bits | edge;
    all->least[count] = bits_of_float(search->own.least);
  }
  const u32 depth = is_whole ? PATCH_DEPTH - 1 : PATCH_DEPTH;
  all->next[depth] = 0;
  all->end[depth] = (u16)count;
  return depth;
}

HELPER void start_blind(const cell_search *search, frontier *all, u32 edge) {
  for (u32 first = 0; first < BLIND_DARTS; first += LANES) {
    store_lanes(all->xy + first, lane_numbers() + first);
    store_lanes(all->z + first, splat(edge));
    store_lanes(all->least + first, splat(bits_of_float(search->own.least)));
  }
  all->next[0] = 0;
  all->end[0] = BLIND_DARTS;
}

/* The rough test runs in a loop of its own, since llvmpipe counts the turns of loops that it only
 * passes by. */
HELPER void try_level(cell_search *search, cover_terms *terms, const frontier *all, u32 depth,
                      u32 dimensions, bool radii_vary) {
  const u32 end = all->end[depth];
  for (u32 first = all->next[depth]; first < end;) {
    squares darts;
    vuint times;
    u32 lanes = 0;
    do {
      const squares some = {load_lanes(all->xy + first), load_lanes(all->z + first),
                            floats_of_bits(radii_vary ? load_lanes(all->least + first) : splat(0))};
      darts = darts_of(search->key, some, depth, search->interval, &times, dimensions);
      lanes = lanes_below(end - first) &
              uncovered_lanes(search, terms, darts, 1, dimensions, radii_vary);
      first += LANES;
    } while (!lanes && first < end);
    if (!lanes)
      return;
    try_darts(search, darts, times, lanes);
    if (search->near.is_cut)
      prepare_cover(search, 0.0F, terms, dimensions, radii_vary);
  }
}

/* Finds the first clear dart of the patches in `live`, or of the blind ones if `live` is 0.
 * Returns the patches that may still have room. */
HELPER u64 search_cell(cell_search *search, cover_terms *for_darts, u64 live, u32 edge,
                       u32 dimensions, bool radii_vary) {
  frontier all;
  if (!live)
    start_blind(search, &all, edge);
  const u32 first_depth = live ? start_frontier(search, &all, live, edge, dimensions) : 0;
  live = 0;
  for (u32 depth = first_depth;; depth++) {
    if (depth &&
        (edge || (radii_vary && search->own.greatest - search->own.least >
                                    (float)(1 << (SPOT_BITS - depth)) * search->half_spot[0])))
      survey_level(search, &all, depth);
    if (depth != PATCH_DEPTH - 1)
      try_level(search, for_darts, &all, depth, dimensions, radii_vary);
    if (!depth)
      return 0;
    while (all.next[depth] == all.end[depth] || depth == SPOT_BITS ||
           bits_of_float(darts_before(depth + 1, dimensions) * search->interval) > search->time) {
      for (u32 at = all.next[depth]; at < all.end[depth]; at++)
        live |= (u64)1 << patch_of(all.xy[at], all.z[at]);
      if (depth-- == first_depth)
        return live;
    }
    split_level(search, &all, depth, dimensions, radii_vary);
  }
}

#endif

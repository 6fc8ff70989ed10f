/* Finding the gaps that blind darts leave.
 *
 * Each cell has a fixed sequence of darts, in levels. Level 1 has one dart in each square of a 4 by
 * 4 division of the cell, level 2 divides those squares again, and level 6 has every lattice
 * position. Within a level the order is hashed. A cell offers its first dart that is clear of all
 * points, so a cell with none to offer has no room left.
 *
 * Squares that one point's disc covers are skipped. That only saves time, and changes no result. */
#ifndef STREW_SAMPLE_SEARCH_H
#define STREW_SAMPLE_SEARCH_H

#include "sample/rounds.h"

enum {
  LAST_LEVEL = CELL_BITS / 2,
  LEVEL_SHIFT = 28, /* A turn has the level above its hashed bits. */
  NO_TURN = 0x7FFFFFFF,
  MAX_NEIGHBOURS = 20,
};

typedef struct gap_search {
  u32 column, row, key;
  bool is_partly_inside;
  u32 neighbour_count;
  u32 neighbours[MAX_NEIGHBOURS]; /* The points whose discs may reach the cell. */
  u32 dart, turn;                 /* The first clear dart so far. */
} gap_search;

HELPER u32 side_bits(u32 level) { return CELL_BITS - 2 * level; }

/* From a square's corner to that of child `number`, of 16. */
#define CHILD_OFFSET(number, level) ((((number)&3U) | ((number) >> 2) << 16) << side_bits(level))

/* Tries the darts of a square's 16 children. Returns those that must be searched further. */
HELPER u32 try_children(const sample_args *args, GLOBAL const u32 *land_bits, gap_search *search,
                        u32 corner, u32 level) {
  const u32 side = 1U << side_bits(level);
  u32 darts[16];
  u32 turns[16];
  u32 clear = 0;
  u32 uncovered = 0;
  UNROLL
  for (u32 first = 0; first < 16; first += LANES) {
    const vuint corners = CHILD_OFFSET(lane_numbers() + first, level) + corner;
    const vuint centres = corners + PAIR(side / 2);
    const vuint hashes =
        scramble_lanes((corners & PAIR(CELL - 1)) ^ (search->key ^ level << CELL_BITS));
    const vuint thrown = corners + (hashes & PAIR(side - 1));
    vuint nearest = splat(SPACING_SQUARED);
    vuint best_cover = nearest;
    for (u32 index = 0; index < search->neighbour_count; index++) {
      const vuint point = splat(search->neighbours[index]);
      const vuint far_corner = pair_absolute(pair_subtract(centres, point)) + PAIR(side / 2);
      nearest = signed_min(nearest, squared_distances(thrown, point));
      best_cover = signed_min(best_cover, pair_dot(far_corner, far_corner));
    }
    store_lanes(darts + first, thrown);
    store_lanes(turns + first, hashes);
    clear |= negative_lanes((u32)(SPACING_SQUARED - 1) - nearest) << first;
    uncovered |= negative_lanes((u32)(SPACING_SQUARED - 1) - best_cover) << first;
  }
  for (; clear; clear &= clear - 1) {
    const u32 child = lowest_one(clear);
    const u32 turn = level << LEVEL_SHIFT | scramble(turns[child]) >> (32 - LEVEL_SHIFT);
    if (search->is_partly_inside &&
        !touches_domain(args, land_bits, search->column, search->row, darts[child], 1))
      continue;
    search->dart = turn < search->turn ? darts[child] : search->dart;
    search->turn = lesser(turn, search->turn);
  }
  return level < LAST_LEVEL ? uncovered : 0;
}

/* Depth first, but never deeper than the best dart so far. */
HELPER void find_first_dart(const sample_args *args, GLOBAL const u32 *land_bits,
                            gap_search *search) {
  u32 waiting[LAST_LEVEL + 1]; /* Per level, the squares still to open. */
  u32 corner = cell_corner(search->column, search->row);
  u32 level = 0;
  for (;;) {
    level++;
    waiting[level] = try_children(args, land_bits, search, corner, level);
    do {
      while (level && (!waiting[level] || level >= search->turn >> LEVEL_SHIFT))
        level--;
      if (!level)
        return;
      const u32 child = lowest_one(waiting[level]);
      waiting[level] &= waiting[level] - 1;
      corner = (corner & ~PAIR((4U << side_bits(level)) - 1)) + CHILD_OFFSET(child, level);
    } while (search->is_partly_inside &&
             !touches_domain(args, land_bits, search->column, search->row, corner,
                             1U << side_bits(level)));
  }
}

/* The first search visits every open cell. Later ones visit those whose dart has lost. */
KERNEL sample_search(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *land_bits,
                     GLOBAL const u32 *cells, GLOBAL u32 *darts, GLOBAL u32 *turns) {
  const u32 stride = args->grid.stride;
  const u32 at = cell_index(&args->grid, x, y);
  const vuint corners = cell_corners(x, y);
  const vuint due =
      args->round == BLIND_ROUNDS ? splat(~0U) : offering_cells(load_lanes(darts + at), corners);
  if (!negative_lanes(due))
    return;
  store_lanes(darts + at, corners ^ EMPTY);
  u32 open = negative_lanes(due & open_cells(load_lanes(cells + at) ^ corners));
  if (!open)
    return;
  u32 keys[LANES];
  store_lanes(keys, cell_hashes(args, x, y, BLIND_ROUNDS));
  for (; open; open &= open - 1) {
    const u32 lane = lowest_one(open);
    gap_search search;
    search.column = x + lane;
    search.row = y;
    search.key = keys[lane];
    search.is_partly_inside = cells[at + lane] & PARTLY_INSIDE;
    search.neighbour_count = 0;
    search.dart = cell_corner(search.column, y) ^ EMPTY;
    search.turn = NO_TURN;
    /* A disc that reaches the cell has its point within 1.5 distances of the cell's centre. */
    GLOBAL const u32 *square = cells + (at + lane - 2 * stride - 2);
    for (u64 near = points_near(square, stride, 5, cell_corner(search.column, y) + PAIR(CELL / 2),
                                SPACING_SQUARED / 4 * 9);
         near; near &= near - 1)
      search.neighbours[search.neighbour_count++] = square[offset_of_bit(lowest_one(near), stride)];
    find_first_dart(args, land_bits, &search);
    darts[at + lane] = search.dart;
    turns[at + lane] = search.turn;
  }
}

#endif

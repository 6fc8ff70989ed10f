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
  USUAL_NEIGHBOURS = 5, /* Always testing this many is quicker than a loop that ends anywhere. */
  QUEUE_SIZE = 16,
};

typedef struct gap_search {
  u32 column, row, key;
  bool is_partly_inside;
  u32 neighbour_count;
  u32 neighbours[MAX_NEIGHBOURS]; /* The points whose discs may reach the cell. */
  u64 rank;                       /* Of the first clear dart so far. */
} gap_search;

HELPER u32 side_bits(u32 level) { return CELL_BITS - 2 * level; }

/* From a square's corner to that of child `number`, of 16. */
#define CHILD_OFFSET(number, level) ((((number)&3U) | ((number) >> 2) << 16) << side_bits(level))

/* From each square's farthest corner to a point. */
HELPER vuint farthest_offsets(vuint centres, u32 side, vuint point) {
  return pair_absolute(pair_subtract(centres, point)) + PAIR(side / 2);
}

HELPER vuint cover_distances(vuint centres, u32 side, u32 point) {
  const vuint farthest = farthest_offsets(centres, side, splat(point));
  return pair_dot(farthest, farthest);
}

/* Which of a square's 16 children no one disc covers. There are USUAL_NEIGHBOURS at least. */
HELPER u32 uncovered_children(const u32 *neighbours, u32 count, u32 corner, u32 level) {
  const u32 side = 1U << side_bits(level);
  u32 uncovered = 0;
  UNROLL
  for (u32 first = 0; first < 16; first += LANES) {
    const vuint centres = CHILD_OFFSET(lane_numbers() + first, level) + (corner + PAIR(side / 2));
    vuint least = cover_distances(centres, side, neighbours[0]);
    UNROLL
    for (u32 index = 1; index < USUAL_NEIGHBOURS; index++)
      least = signed_min(least, cover_distances(centres, side, neighbours[index]));
    for (u32 index = USUAL_NEIGHBOURS; index < count; index++)
      least = signed_min(least, cover_distances(centres, side, neighbours[index]));
    uncovered |= negative_lanes((u32)(SPACING_SQUARED - 1) - least) << first;
  }
  return uncovered;
}

/* What a square's dart and turn come from, once scrambled. */
#define SQUARE_KEY(corner, key, level) (((corner)&PAIR(CELL - 1)) ^ ((key) ^ (level) << CELL_BITS))

/* The darts of a square's children, from number `first` on. */
HELPER vuint child_darts(u32 key, u32 corner, u32 level, u32 first) {
  const vuint corners = CHILD_OFFSET(lane_numbers() + first, level) + corner;
  return corners +
         (scramble_lanes(SQUARE_KEY(corners, key, level)) & PAIR((1U << side_bits(level)) - 1));
}

HELPER u32 clear_darts(const u32 *neighbours, u32 count, vuint darts) {
  vuint nearest = squared_distances(darts, splat(neighbours[0]));
  UNROLL
  for (u32 index = 1; index < USUAL_NEIGHBOURS; index++)
    nearest = signed_min(nearest, squared_distances(darts, splat(neighbours[index])));
  for (u32 index = USUAL_NEIGHBOURS; index < count; index++)
    nearest = signed_min(nearest, squared_distances(darts, splat(neighbours[index])));
  return negative_lanes((u32)(SPACING_SQUARED - 1) - nearest);
}

/* A dart's turn, above the dart itself, which breaks ties. The least rank comes first. */
HELPER u64 rank_of_dart(u32 key, u32 dart, u32 level) {
  const u32 corner = dart & ~PAIR((1U << side_bits(level)) - 1);
  const u32 bits = scramble(scramble(SQUARE_KEY(corner, key, level)));
  return (u64)(level << LEVEL_SHIFT | bits >> (32 - LEVEL_SHIFT)) << 32 | dart;
}

/* Tries the darts of a square's 16 children. Returns those that must be searched further. */
HELPER u32 try_children(const sample_args *args, ground maps, gap_search *search, u32 corner,
                        u32 level) {
  const u32 uncovered =
      uncovered_children(search->neighbours, search->neighbour_count, corner, level);
  if (!uncovered)
    return 0;
  u32 darts[16];
  u32 clear = 0;
  UNROLL
  for (u32 first = 0; first < 16; first += LANES) {
    if (LANES < 8 && !(uncovered >> first & ALL_LANES))
      continue;
    const vuint thrown = child_darts(search->key, corner, level, first);
    store_lanes(darts + first, thrown);
    clear |= clear_darts(search->neighbours, search->neighbour_count, thrown) << first;
  }
  for (; clear; clear &= clear - 1) {
    const u32 dart = darts[lowest_one(clear)];
    const u64 rank = rank_of_dart(search->key, dart, level);
    if (!search->is_partly_inside ||
        touches_domain(args, maps, search->column, search->row, dart, 1))
      search->rank = rank < search->rank ? rank : search->rank;
  }
  return level < LAST_LEVEL ? uncovered : 0;
}

/* Never deeper than the best dart so far. Breadth first finds that dart soonest; depth first takes
 * over while the queue is nearly full, and adds at most one square a level. */
HELPER void find_first_dart(const sample_args *args, ground maps, gap_search *search) {
  u32 corners[QUEUE_SIZE];
  u32 waiting[QUEUE_SIZE]; /* The children still to open, with their level above them. */
  u32 head = 0;
  u32 tail = 0;
  u32 corner = cell_corner(search->column, search->row);
  for (u32 level = 1;; level++) {
    const u32 uncovered = try_children(args, maps, search, corner, level);
    corners[tail % QUEUE_SIZE] = corner;
    waiting[tail % QUEUE_SIZE] = level << 16 | uncovered;
    tail += uncovered != 0;
    bool is_wanted = false;
    while (!is_wanted) {
      if (head == tail)
        return;
      const bool is_crowded = tail - head >= QUEUE_SIZE - LAST_LEVEL;
      const u32 at = (is_crowded ? tail - 1 : head) % QUEUE_SIZE;
      level = waiting[at] >> 16;
      corner = corners[at] + CHILD_OFFSET(lowest_one(waiting[at]), level);
      is_wanted = level < search->rank >> (32 + LEVEL_SHIFT);
      waiting[at] &= is_wanted ? waiting[at] - 1 : 0;
      const u32 is_spent = !(waiting[at] & 0xFFFF);
      tail -= is_spent & is_crowded;
      head += is_spent & !is_crowded;
      if (is_wanted && search->is_partly_inside)
        is_wanted =
            touches_domain(args, maps, search->column, search->row, corner, 1U << side_bits(level));
    }
  }
}

/* Negative where the eight cells around cover each square of level 1, as for most cells they do. */
HELPER vuint covered_cells(GLOBAL const u32 *cells, u32 stride, vuint corners) {
  vuint covered[16];
  UNROLL
  for (u32 square = 0; square < 16; square++)
    covered[square] = splat(0);
  UNROLL
  for (u32 cell = 0; cell < 9; cell++) {
    if (cell == 4)
      continue;
    const vuint points = load_lanes(cells - stride - 1 + cell / 3 * stride + cell % 3);
    vuint across[4];
    vuint up[4];
    UNROLL
    for (u32 step = 0; step < 4; step++) {
      const vuint farthest =
          farthest_offsets(corners + PAIR(CELL / 8 * (2 * step + 1)), CELL / 4, points);
      across[step] = pair_dot(farthest & 0xFFFFU, farthest) - (u32)SPACING_SQUARED;
      up[step] = pair_dot(farthest & 0xFFFF0000U, farthest);
    }
    UNROLL
    for (u32 square = 0; square < 16; square++)
      covered[square] |= across[square % 4] + up[square / 4];
  }
  UNROLL
  for (u32 square = 1; square < 16; square++)
    covered[0] &= covered[square];
  return covered[0];
}

/* A disc that reaches the cell has its point within 1.5 distances of the cell's centre. Lists the
 * first USUAL_NEIGHBOURS, and returns the bits of the others. */
HELPER u64 usual_neighbours(GLOBAL const u32 *cell, u32 stride, u32 corner, u32 *neighbours) {
  GLOBAL const u32 *square = cell - 2 * stride - 2;
  u64 near = points_near(square, stride, 5, corner + PAIR(CELL / 2), SPACING_SQUARED / 4 * 9);
  /* The last cell of the square pads the list: a point too many does no harm. */
  UNROLL
  for (u32 index = 0; index < USUAL_NEIGHBOURS; index++, near &= near - 1)
    neighbours[index] = square[offset_of_bit(lowest_one(near | (u64)1 << 36), stride)];
  return near;
}

/* The rank of a cell's first clear dart, or NO_TURN above an empty cell. */
HELPER u64 search_cell(const sample_args *args, ground maps, GLOBAL const u32 *cells, u32 column,
                       u32 row, u32 key) {
  const u32 stride = args->grid.stride;
  GLOBAL const u32 *cell = cells + cell_index(&args->grid, column, row);
  gap_search search;
  search.column = column;
  search.row = row;
  search.key = key;
  search.is_partly_inside = *cell & PARTLY_INSIDE;
  search.rank = (u64)NO_TURN << 32 | (cell_corner(column, row) ^ EMPTY);
  u64 near = usual_neighbours(cell, stride, cell_corner(column, row), search.neighbours);
  for (search.neighbour_count = USUAL_NEIGHBOURS; near; near &= near - 1)
    search.neighbours[search.neighbour_count++] =
        (cell - 2 * stride - 2)[offset_of_bit(lowest_one(near), stride)];
  find_first_dart(args, maps, &search);
  return search.rank;
}

/* The first search visits every open cell. Later ones visit those whose dart has lost. This clears
 * a vector's darts, and returns the lanes to search. */
HELPER u32 cells_to_search(const sample_args *args, GLOBAL const u32 *cells, u32 x, u32 y,
                           GLOBAL u32 *darts) {
  const u32 at = cell_index(&args->grid, x, y);
  const vuint corners = cell_corners(x, y);
  const vuint due =
      args->round == BLIND_ROUNDS ? splat(~0U) : offering_cells(load_lanes(darts + at), corners);
  if (!negative_lanes(due))
    return 0;
  store_lanes(darts + at, corners ^ EMPTY);
  const u32 open = negative_lanes(due & open_cells(load_lanes(cells + at) ^ corners));
  return LANES > 1 && args->round == BLIND_ROUNDS && open
             ? open & ~negative_lanes(covered_cells(cells + at, args->grid.stride, corners))
             : open;
}

#endif

/* A round: each empty cell offers one dart that is clear of all points, and a dart becomes a point
 * unless another within the minimum distance comes before it. */
#ifndef STREW_SAMPLE_ROUNDS_H
#define STREW_SAMPLE_ROUNDS_H

#include "dialect/hash.h"
#include "sample/cells.h"
#include "shared/flags.h"

/* The cells that can hold a point within the minimum distance: 5 by 5, without the corners. */
HELPER bool is_neighbour(i32 dx, i32 dy) { return (dx || dy) && dx * dx + dy * dy < 8; }

/* Random bits from the round and the cells' places in the world. */
HELPER vuint cell_hashes(const sample_args *args, u32 x, u32 y, u32 round) {
  const u64 column = (u64)(args->grid.first_cell[0] + x);
  const u32 key = (u32)hash_with(args->key + round, (u64)(args->grid.first_cell[1] + y));
  const vuint low = lane_numbers() + (u32)column;
  const vuint carry = where_negative(~low & (u32)column);
  const vuint high = (carry & GOLDEN_32) + (u32)(column >> 32) * GOLDEN_32;
  return scramble_lanes((low + high) ^ key);
}

/* Negative where a cell is empty and not outside the domain. */
HELPER vuint open_cells(vuint state) { return (state << 16) & ~(state << 30); }

/* The squared distance from each dart to the nearest point around its cell. */
HELPER vuint nearest_points(GLOBAL const u32 *cells, u32 at, u32 stride, vuint darts) {
  vuint nearest = splat(SPACING_SQUARED);
  UNROLL
  for (i32 dy = -2; dy <= 2; dy++) {
    GLOBAL const u32 *row = cells + (at + (u32)dy * stride);
    UNROLL
    for (i32 dx = -2; dx <= 2; dx++)
      if (is_neighbour(dx, dy))
        nearest = signed_min(nearest, squared_distances(darts, load_lanes(row + dx)));
  }
  return nearest;
}

/* A dart's `turn` is under 2^31, so that the difference of two has the sign of their order. */
KERNEL sample_throw(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *land_bits,
                    GLOBAL const u32 *region_words, GLOBAL const u32 *cells, GLOBAL u32 *darts,
                    GLOBAL u32 *turns) {
  const ground maps = {land_bits, region_words};
  const u32 at = cell_index(&args->grid, x, y);
  const vuint corners = cell_corners(x, y);
  const vuint state = load_lanes(cells + at) ^ corners;
  if (!negative_lanes(open_cells(state))) {
    store_lanes(darts + at, corners ^ EMPTY);
    return;
  }
  const vuint hashes = cell_hashes(args, x, y, args->round);
  const vuint thrown = corners | (hashes & PAIR(CELL - 1));
  const vuint nearest = args->has_points ? nearest_points(cells, at, args->grid.stride, thrown)
                                         : splat(SPACING_SQUARED);
  const vuint clear = open_cells(state) & ~(nearest - (u32)SPACING_SQUARED);
  store_lanes(darts + at, blend(where_negative(clear), thrown, corners ^ EMPTY));
  store_lanes(turns + at, scramble_lanes(hashes) >> 1);
  for (u32 unsure = negative_lanes(clear & (state << 31)); unsure; unsure &= unsure - 1) {
    const u32 lane = lowest_one(unsure);
    if (!touches_domain(args, maps, x + lane, y, darts[at + lane], 1))
      darts[at + lane] = cell_corner(x + lane, y) ^ EMPTY;
  }
}

/* Negative where a cell has a dart. */
HELPER vuint offering_cells(vuint darts, vuint corners) { return ~(darts ^ corners) << 16; }

/* Leaves the round's number in `last_loss` if a dart has lost, so that another round is due. */
KERNEL sample_accept(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *darts,
                     GLOBAL const u32 *turns, GLOBAL u32 *cells, GLOBAL u32 *last_loss) {
  const u32 at = cell_index(&args->grid, x, y);
  const vuint own = load_lanes(darts + at);
  const vuint offering = offering_cells(own, cell_corners(x, y));
  if (!negative_lanes(offering))
    return;
  const vuint turn = load_lanes(turns + at);
  vuint beaten = splat(0);
  UNROLL
  for (i32 dy = -2; dy <= 2; dy++) {
    GLOBAL const u32 *their_darts = darts + (at + (u32)dy * args->grid.stride);
    GLOBAL const u32 *their_turns = turns + (at + (u32)dy * args->grid.stride);
    UNROLL
    for (i32 dx = -2; dx <= 2; dx++) {
      /* Of two equal turns, the earlier cell's comes first. */
      const u32 head_start = dy < 0 || (dy == 0 && dx < 0);
      if (is_neighbour(dx, dy))
        beaten |= (squared_distances(own, load_lanes(their_darts + dx)) - (u32)SPACING_SQUARED) &
                  (load_lanes(their_turns + dx) - (turn + head_start));
    }
  }
  store_lanes(cells + at, blend(where_negative(offering & ~beaten), own, load_lanes(cells + at)));
  if (args->round >= FIRST_REPORTING_ROUND && negative_lanes(offering & beaten))
    RAISE_FLAG(last_loss, args->round);
}

#endif

/* The lattice that sampled points lie on: whole multiples of `unit`, counted from the world's
 * origin, so that a point depends on its place and not on the domain around it.
 *
 * CELL by CELL lattice positions make a cell, whose diagonal is the minimum distance: a cell holds
 * at most one point. In a grid of cells a point is a pair (see lanes.h) of its coordinates modulo
 * 16 cells, which is enough to tell distances between neighbours. */
#ifndef STREW_LATTICE_H
#define STREW_LATTICE_H

#include "dialect/double.h"
#include "dialect/lanes.h"

enum {
  CELL_BITS = 12,
  CELL = 1 << CELL_BITS,
  SPACING_SQUARED = 2 * CELL * CELL,
  SPACING = 5793, /* Rounded up. */
  GRID_REACH = 3, /* How many cells away a kernel may look. */
  GRID_MARGIN = GRID_REACH + 1,
};

#define PAIR(value) ((u32)(value)*0x10001U)

/* An empty cell holds its own corner, moved 8 cells along x: too far from every neighbour to
 * matter, so distance tests need no branch for it. */
#define EMPTY 0x8000U

/* A box on the lattice, and the grid of cells that covers it. */
typedef struct lattice {
  f64 unit, per_unit;
  i64 low[2], high[2];           /* The positions nearest to the walls. */
  f64 low_wall[2], high_wall[2]; /* What those positions stand for. */
  i64 first_cell[2];
  u32 columns, rows;
  u32 stride; /* A multiple of 16. Its spare columns are the margin of both sides. */
} lattice;

HELPER f64 lattice_position(const lattice *grid, u32 axis, i64 step) {
  if (step <= grid->low[axis])
    return grid->low_wall[axis];
  if (step >= grid->high[axis])
    return grid->high_wall[axis];
  return double_multiply(double_of_integer(step), grid->unit);
}

HELPER i64 lattice_step(const lattice *grid, f64 position) {
  return nearest_integer(double_multiply(position, grid->per_unit));
}

/* The lattice coordinate at which a column or row of the grid starts. */
HELPER i64 cell_start(const lattice *grid, u32 axis, u32 cell) {
  return (grid->first_cell[axis] + cell) * CELL;
}

HELPER u32 cell_holding(const lattice *grid, u32 axis, i64 step) {
  return (u32)((step >> CELL_BITS) - grid->first_cell[axis]);
}

HELPER u32 cell_index(const lattice *grid, u32 column, u32 row) {
  return (row + GRID_MARGIN) * grid->stride + column;
}

HELPER u32 cell_corner(u32 column, u32 row) { return (column & 15) << CELL_BITS | row << 28; }

/* The corners of LANES cells in a row. `column` is a multiple of LANES. */
HELPER vuint cell_corners(u32 column, u32 row) {
  return (lane_numbers() << CELL_BITS) + cell_corner(column, row);
}

HELPER u32 point_in_cell(u32 column, u32 row, i64 x, i64 y) {
  return cell_corner(column, row) | ((u32)x & (CELL - 1)) | ((u32)y & (CELL - 1)) << 16;
}

HELPER vuint squared_distances(vuint a, vuint b) {
  const vuint difference = pair_subtract(a, b);
  return pair_dot(difference, difference);
}

/* Which cells of a square hold a point nearer to `centre` than the root of `limit`, as bit
 * 8 * row + column. The square is `side` cells wide, at most 7, and starts at `first`. */
HELPER u64 points_near(GLOBAL const u32 *first, u32 stride, u32 side, u32 centre, u32 limit) {
  u64 found = 0;
  UNROLL
  for (u32 row = 0; row < side; row++) {
    u32 columns = 0;
    UNROLL
    for (u32 column = 0; column < side; column += LANES) {
      const vuint cells = load_lanes(first + row * stride + column);
      columns |= negative_lanes(squared_distances(cells, splat(centre)) - limit) << column;
    }
    found |= (u64)(columns & ((1U << side) - 1)) << 8 * row;
  }
  return found;
}

/* From the square's first cell to the cell of one of those bits. */
HELPER u32 offset_of_bit(u32 bit, u32 stride) { return (bit >> 3) * stride + (bit & 7); }

#endif

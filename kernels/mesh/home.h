/* Where a sampled point lies in the grid of cells, and which points are near it. */
#ifndef STREW_MESH_HOME_H
#define STREW_MESH_HOME_H

#include "mesh/args.h"

enum {
  SQUARE_SIDE = 2 * GRID_REACH + 1,
  HOME_BIT = 8 * GRID_REACH + GRID_REACH,
  /* No empty circle with its centre in the domain has a radius over 1.001 distances. A triangle is
   * "small" up to 1.012, and then all that its circle could hold is within 2.03 of each corner. */
  NEAR_SQUARED = SPACING_SQUARED / 10000 * 203 * 203,
};

#define SMALL_RADIUS 1.012F

typedef struct home {
  u32 column, row;
  u32 point;     /* As its cell holds it. */
  u32 square;    /* The index of the first cell of the square around it. */
  i64 clearance; /* Steps to the nearest wall. */
} home;

HELPER home home_of(const lattice *grid, GLOBAL const f64 *positions, u32 index) {
  const i64 x = lattice_step(grid, positions[2 * (u64)index]);
  const i64 y = lattice_step(grid, positions[2 * (u64)index + 1]);
  home found;
  found.column = cell_holding(grid, 0, x);
  found.row = cell_holding(grid, 1, y);
  found.point = point_in_cell(found.column, found.row, x, y);
  found.square = cell_index(grid, found.column - GRID_REACH, found.row - GRID_REACH);
  found.clearance = lesser_wide(lesser_wide(x - grid->low[0], grid->high[0] - x),
                                lesser_wide(y - grid->low[1], grid->high[1] - y));
  return found;
}

/* As bits of the square. Those above HOME_BIT are later points, in the order of their indices. */
HELPER u64 neighbours_of(const lattice *grid, GLOBAL const u32 *cells, home own) {
  return points_near(cells + own.square, grid->stride, SQUARE_SIDE, own.point, NEAR_SQUARED) &
         ~((u64)1 << HOME_BIT);
}

#endif

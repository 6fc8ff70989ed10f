/* The Delaunay triangulation of a maximal sample. Its empty circles are small, so each point finds
 * its own triangles from a few cells around it. A triangle belongs to its first point, and the
 * result is sorted by first and then by second corner. */
#include "mesh/exact_fan.h"
#include "mesh/quick_fan.h"
#include "mesh/trim.h"

/* Runs over the margin rows too. */
KERNEL mesh_clear(u32 x, u32 y, const mesh_args *args, GLOBAL u32 *cells) {
  store_lanes(cells + y * args->grid.stride + x, cell_corners(x, y - GRID_MARGIN) ^ EMPTY);
}

KERNEL mesh_settle(u32 x, u32 y, const mesh_args *args, GLOBAL const f64 *positions,
                   GLOBAL u32 *cells, GLOBAL u32 *owners) {
  const home own = home_of(&args->grid, positions, x);
  const u32 at = cell_index(&args->grid, own.column, own.row);
  cells[at] = own.point;
  owners[at] = x;
}

KERNEL mesh_find(u32 x, u32 y, const mesh_args *args, GLOBAL const f64 *positions,
                 GLOBAL const u32 *cells, GLOBAL const u32 *owners, GLOBAL u64 *fans,
                 GLOBAL u32 *counts) {
  const home own = home_of(&args->grid, positions, x);
  const bool may_reach_hull = !args->is_masked && own.clearance < SPACING + SPACING / 100;
  u32 count = 0;
  const u64 fan = may_reach_hull ? DOUBTFUL_FAN : quick_fan(&args->grid, cells, own, &count);
  fans[x] = fan;
  counts[x] = fan == DOUBTFUL_FAN ? exact_fan(args, positions, cells, owners, x, counts, 0) : count;
}

KERNEL mesh_write(u32 x, u32 y, const mesh_args *args, GLOBAL const f64 *positions,
                  GLOBAL const u32 *cells, GLOBAL const u32 *owners, GLOBAL const u64 *fans,
                  GLOBAL const u32 *starts, GLOBAL u32 *triangles) {
  GLOBAL u32 *to = triangles + 3 * (u64)starts[x];
  u64 fan = fans[x];
  if (fan == DOUBTFUL_FAN) {
    if (starts[x + 1] > starts[x])
      exact_fan(args, positions, cells, owners, x, to, starts[x + 1] - starts[x]);
    return;
  }
  GLOBAL const u32 *square = owners + home_of(&args->grid, positions, x).square;
  for (; fan; fan >>= 12) {
    *to++ = x;
    *to++ = square[offset_of_bit(fan & 63, args->grid.stride)];
    *to++ = square[offset_of_bit(fan >> 6 & 63, args->grid.stride)];
  }
}

/* The grid of cells before and after the rounds: what lies in the domain, and the points found. */
#ifndef STREW_SAMPLE_CELLS_H
#define STREW_SAMPLE_CELLS_H

#include "sample/args.h"
#include "shared/region.h"

typedef struct ground {
  GLOBAL const u32 *land_bits;
  GLOBAL const u32 *region_words;
} ground;

/* An empty cell's lowest bits say how it lies in the domain. Neither is set if wholly inside. */
enum { PARTLY_INSIDE = 1, OUTSIDE = 2 };

RARELY_CALLED u32 survey_region(const sample_args *args, GLOBAL const u32 *words, i64 x, i64 y,
                                i64 right, i64 top) {
  const lattice *grid = &args->grid;
  const f64 low[3] = {lattice_position(grid, 0, x), lattice_position(grid, 1, y), 0};
  const f64 high[3] = {lattice_position(grid, 0, right), lattice_position(grid, 1, top), 0};
  if (x == right && y == top)
    return region_holds(&args->region, words, low) ? SOME_LAND : SOME_WATER;
  return region_survey(&args->region, words, low, high);
}

/* What a rectangle of lattice positions holds; beyond the walls is water. */
HELPER u32 survey_domain(const sample_args *args, ground maps, i64 x, i64 y, u32 width, u32 height,
                         u32 enough) {
  const lattice *grid = &args->grid;
  const i64 right = x + width - 1;
  const i64 top = y + height - 1;
  if (right < grid->low[0] || x > grid->high[0] || top < grid->low[1] || y > grid->high[1])
    return SOME_WATER;
  const bool crosses_wall =
      x < grid->low[0] || right > grid->high[0] || y < grid->low[1] || top > grid->high[1];
  const u32 found = crosses_wall ? SOME_WATER : 0U;
  const u32 in_mask = args->land.size[0]
                          ? survey(&args->land, maps.land_bits, pixel_of_step(args, 0, x),
                                   pixel_of_step(args, 1, y), pixel_of_step(args, 0, right),
                                   pixel_of_step(args, 1, top), enough)
                          : (u32)SOME_LAND;
  if (!REGION_SHAPE(&args->region) || in_mask == SOME_WATER)
    return found | in_mask;
  return found | (in_mask & SOME_WATER) | survey_region(args, maps.region_words, x, y, right, top);
}

/* Whether a square with its corner at `point`, in the given cell, has some of the domain. */
RARELY_CALLED bool touches_domain(const sample_args *args, ground maps, u32 column, u32 row,
                                  u32 point, u32 side) {
  return survey_domain(args, maps, cell_start(&args->grid, 0, column) + (point & (CELL - 1)),
                       cell_start(&args->grid, 1, row) + (point >> 16 & (CELL - 1)), side, side,
                       SOME_LAND) &
         SOME_LAND;
}

HELPER u32 placing_of(u32 found) {
  return found == SOME_LAND ? 0U : found == SOME_WATER ? (u32)OUTSIDE : (u32)PARTLY_INSIDE;
}

/* Runs over the margin rows too. */
KERNEL sample_clear(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *land_bits,
                    GLOBAL const u32 *region_words, GLOBAL u32 *cells, GLOBAL u32 *darts) {
  const ground maps = {land_bits, region_words};
  const u32 first = x * CLEAR_SPAN;
  const u32 row = y - GRID_MARGIN;
  const u32 at = cell_index(&args->grid, first, row);
  const i64 left = cell_start(&args->grid, 0, first);
  const i64 bottom = (args->grid.first_cell[1] + (i32)row) * CELL;
  const u32 both = SOME_LAND | SOME_WATER;
  const u32 placing =
      placing_of(survey_domain(args, maps, left, bottom, CLEAR_SPAN * CELL, CELL, both));
  for (u32 cell = 0; cell < CLEAR_SPAN; cell += LANES) {
    const vuint empty = cell_corners(first + cell, row) ^ EMPTY;
    store_lanes(cells + at + cell, empty | placing);
    /* The first round writes all other darts. */
    if (row >= args->grid.rows)
      store_lanes(darts + at + cell, empty);
  }
  for (u32 cell = 0; placing == PARTLY_INSIDE && cell < CLEAR_SPAN; cell++)
    cells[at + cell] =
        (cell_corner(first + cell, row) ^ EMPTY) |
        placing_of(survey_domain(args, maps, left + cell * CELL, bottom, CELL, CELL, both));
}

KERNEL sample_plant(u32 x, u32 y, const sample_args *args, GLOBAL const planted_point *planted,
                    GLOBAL u32 *cells) {
  cells[planted[x].index] = planted[x].point;
}

/* Which of up to 64 cells hold a point. `first` is a multiple of 16. */
HELPER u64 filled_cells(const lattice *grid, GLOBAL const u32 *cells, u32 first, u32 row) {
  GLOBAL const u32 *from = cells + cell_index(grid, first, row);
  u64 filled = 0;
  for (u32 cell = 0; cell < 64 && first + cell < grid->stride; cell += LANES)
    filled |=
        (u64)negative_lanes(~(load_lanes(from + cell) ^ cell_corners(first + cell, row)) << 16)
        << cell;
  return filled;
}

HELPER u32 span_index(const lattice *grid, u32 span, u32 row) {
  return row * ((grid->columns + COLLECT_SPAN - 1) / COLLECT_SPAN) + span;
}

KERNEL sample_count(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *cells,
                    GLOBAL u32 *counts) {
  u32 count = 0;
  for (u32 first = x * COLLECT_SPAN; first < (x + 1) * COLLECT_SPAN; first += 64) {
    const u64 filled = filled_cells(&args->grid, cells, first, y);
    count += count_ones((u32)filled) + count_ones((u32)(filled >> 32));
  }
  counts[span_index(&args->grid, x, y)] = count;
}

/* Points come out in the order of their cells, row by row from the bottom. */
KERNEL sample_collect(u32 x, u32 y, const sample_args *args, GLOBAL const u32 *cells,
                      GLOBAL const u32 *starts, GLOBAL f64 *positions) {
  const lattice *grid = &args->grid;
  GLOBAL f64 *to = positions + 2 * (u64)starts[span_index(grid, x, y)];
  for (u32 first = x * COLLECT_SPAN; first < (x + 1) * COLLECT_SPAN; first += 64) {
    for (u64 filled = filled_cells(grid, cells, first, y); filled; filled &= filled - 1) {
      const u32 column = first + lowest_one(filled);
      const u32 point = cells[cell_index(grid, column, y)];
      *to++ = lattice_position(grid, 0, cell_start(grid, 0, column) + (point & (CELL - 1)));
      *to++ = lattice_position(grid, 1, cell_start(grid, 1, y) + (point >> 16 & (CELL - 1)));
    }
  }
}

#endif

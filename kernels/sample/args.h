#ifndef STREW_SAMPLE_ARGS_H
#define STREW_SAMPLE_ARGS_H

#include "shared/land.h"
#include "shared/lattice.h"
#include "shared/region/map.h"

enum {
  /* Rounds of blind darts before the search for gaps begins. Part of every result. */
  BLIND_ROUNDS = 6,
  /* No earlier round tells whether a dart has lost: nearly every item would write that one word. */
  FIRST_REPORTING_ROUND = BLIND_ROUNDS + 1,
  CLEAR_SPAN = 16,    /* Cells per item of sample_clear. */
  COLLECT_SPAN = 128, /* Cells per item of sample_count and sample_collect. */
};

typedef struct sample_args {
  lattice grid;
  land_map land;
  region_map region;
  u64 key;
  u32 round;
  u32 has_points; /* Some cell may hold one. */
} sample_args;

typedef struct name_args {
  f64 per_box;
  u64 key;
  u32 dimensions, has_classes;
} name_args;

/* A point placed before the rounds. */
typedef struct planted_point {
  u32 index, point;
} planted_point;

HELPER planted_point planted_at(const lattice *grid, i64 x, i64 y) {
  const u32 column = cell_holding(grid, 0, x);
  const u32 row = cell_holding(grid, 1, y);
  const planted_point planted = {cell_index(grid, column, row), point_in_cell(column, row, x, y)};
  return planted;
}

HELPER u32 pixel_of_step(const sample_args *args, u32 axis, i64 step) {
  return pixel_holding(&args->land, axis, lattice_position(&args->grid, axis, step));
}

#endif

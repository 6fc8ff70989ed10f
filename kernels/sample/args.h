#ifndef STREW_SAMPLE_ARGS_H
#define STREW_SAMPLE_ARGS_H

#include "shared/land.h"
#include "shared/lattice.h"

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
  u64 key;
  u32 round;
} sample_args;

/* A point placed before the rounds. */
typedef struct planted_point {
  u32 index, point;
} planted_point;

HELPER u32 pixel_of_step(const sample_args *args, u32 axis, i64 step) {
  return pixel_holding(&args->land, axis, lattice_position(&args->grid, axis, step));
}

#endif

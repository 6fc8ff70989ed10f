#ifndef STREW_COLOR_ARGS_H
#define STREW_COLOR_ARGS_H

#include "shared/values.h"

enum {
  RAMP_SIZE = 4096,
  EXTREMES_BLOCK = 1024, /* Elements per item of color_extremes. */
};

typedef struct color_args {
  value_map values;
  u32 count, unused;
  f64 start, entries_per_unit; /* From a value to its entry in the ramp. */
  i64 least, greatest;         /* The ramp's ends, as ranks. */
} color_args;

typedef struct restore_args {
  value_map where;
  u32 old_bytes, unused; /* Per channel of the colours before; 0 if there were none. */
} restore_args;

/* A double's rank is an integer in the same order. This turns bits into ranks, and back. */
HELPER i64 swap_rank(u64 bits) { return (i64)(bits >> 63 ? bits ^ ~DOUBLE_SIGN : bits); }

#define INFINITE_RANK 0x7FF0000000000000L

#endif

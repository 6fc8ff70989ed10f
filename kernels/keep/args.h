#ifndef STREW_KEEP_ARGS_H
#define STREW_KEEP_ARGS_H

#include "shared/values.h"

typedef struct keep_args {
  u32 size; /* Of an element, in bytes. */
} keep_args;

typedef struct keep_part_args {
  i64 low[3], high[3]; /* As ranks. The high ends are outside. */
  u32 dimensions, unused;
} keep_part_args;

typedef struct keep_grid_args {
  value_map axes[3];
  u32 dimensions, unused;
} keep_grid_args;

#endif

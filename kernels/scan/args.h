#ifndef STREW_SCAN_ARGS_H
#define STREW_SCAN_ARGS_H

#include "dialect/dialect.h"

enum { SCAN_BLOCK = 128 };

typedef struct scan_args {
  u32 count;
  u32 has_starts; /* 0 at the top level, which is a single block. */
} scan_args;

#endif

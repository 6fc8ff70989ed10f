#ifndef STREW_PROBE_ARGS_H
#define STREW_PROBE_ARGS_H

#include "dialect/double.h"

/* The members' mix of sizes checks that host and device lay a struct out alike. */
typedef struct probe_args {
  u32 key;
  f64 scale;
  float factor;
  u64 salt;
} probe_args;

#endif

#ifndef STREW_THIN_ARGS_H
#define STREW_THIN_ARGS_H

#include "thin/bins.h"

/* What a new disc keeps clear of. Among its own kind its radius is half its spacing. Towards others
 * it is `other_radius` plus `other_share` of that. */
typedef struct thin_args {
  bin_map own, others;
  f64 other_radius, other_share;
} thin_args;

enum { CULL_RUN = 16 };

typedef struct cull_args {
  thin_args rules;
  u32 count, unused;
} cull_args;

typedef struct settle_args {
  bin_map bins;
  u32 first, end; /* The part of the queue that thin_finish works through. */
} settle_args;

/* How far a bin has come. Both count on from the bin's start. */
typedef struct bin_state {
  u32 next;     /* Its first undecided disc. */
  u32 kept_end; /* The end of its list of accepted discs. */
} bin_state;

HELPER f64 thin_other_radius(const thin_args *args, f64 radius) {
  return double_add(args->other_radius, double_multiply(args->other_share, radius));
}

#endif

#ifndef STREW_OUTLINE_H
#define STREW_OUTLINE_H

#include <strew/step.h>

#include "built_in.h"
#include "sample/args.h"

/* Lattice positions. */
typedef struct strew_outline {
  i64 (*spots)[2];
  size_t count;
} strew_outline;

/* Places points along the edge of a box or a mask. */
strew_outline strew_trace_outline(strew_job *job, const sample_args *args, const strew_mask *mask);

#endif

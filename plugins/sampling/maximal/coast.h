/* The edge of a mask, as straight stretches on the lattice. A box is a mask of one pixel. */
#ifndef STREW_COAST_H
#define STREW_COAST_H

#include <strew/step.h>

#include "built_in.h"
#include "sample/args.h"

/* The lattice positions just inside one straight piece of the edge, with land on the left. */
typedef struct coast_stretch {
  i64 start[2];
  i64 length; /* In steps, from the first position to the last. */
  int axis;   /* The one that it runs along. */
  int sense;  /* 1 or -1. */
} coast_stretch;

typedef struct coast {
  coast_stretch *stretches; /* Loop by loop, each in the order of a walk. Owned by the job. */
  size_t count;
} coast;

coast strew_trace_coast(strew_job *job, const sample_args *args, const strew_mask *mask);

#endif

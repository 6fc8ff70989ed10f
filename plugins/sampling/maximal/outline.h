#ifndef STREW_OUTLINE_H
#define STREW_OUTLINE_H

#include <strew/step.h>

#include "sample/args.h"

/* Places points along the edge of the domain, and returns them as `count` planted_point. */
strew_buffer *strew_trace_outline(strew_job *job, const sample_args *args, const strew_mask *mask,
                                  size_t *count);

#endif

/* Dropping elements on the device. The rest keep their order. */
#ifndef STREW_KEEP_H
#define STREW_KEEP_H

#include <strew/step.h>

typedef struct strew_keeping {
  strew_buffer *starts;
  size_t count, kept;
} strew_keeping;

/* `flags` has a uint32_t for each of `count` elements, 1 to keep it or else 0, and room for one
 * more. It becomes the keeping's `starts`. */
strew_keeping strew_job_keeping(strew_job *job, strew_buffer *flags, size_t count);

/* A new buffer of the kept elements, each `size` bytes long. */
strew_buffer *strew_job_keep_buffer(strew_job *job, const strew_keeping *keeping,
                                    strew_buffer *values, size_t size);

/* New points: the flagged points, vertices or grid samples of `input`, with all their attributes
 * and the input's extras. `flags` is as above, and is let go of. */
strew_points *strew_job_keep(strew_job *job, const strew_result *input, strew_buffer *flags);

/* Turns the plan of an input into that of some of its points, vertices or samples. */
void strew_plan_take_points(strew_plan *plan);

#endif

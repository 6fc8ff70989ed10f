/* Dropping elements on the device. The rest keep their order. */
#ifndef STREW_KEEP_H
#define STREW_KEEP_H

#include <strew/step.h>

/* New points: the flagged points, vertices or grid samples of `input`, with all their attributes
 * and the input's extras. `flags` has a uint32_t for each element, 1 to keep it or else 0, and room
 * for one more. It is let go of. */
strew_points *strew_job_keep(strew_job *job, const strew_result *input, strew_buffer *flags);

/* Turns the plan of an input into that of some of its points, vertices or samples. */
void strew_plan_take_points(strew_plan *plan);

#endif

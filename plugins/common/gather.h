#ifndef STREW_GATHER_H
#define STREW_GATHER_H

#include <strew/step.h>

/* New points: those of `input` that `indices` name, with all their attributes. On the host. */
strew_points *strew_job_gather(strew_job *job, const strew_result *input, const uint32_t *indices,
                               size_t count);

/* Gives `points` the attributes of those elements of `input`, which may be a grid, and its extras.
 */
void strew_job_gather_attributes(strew_job *job, strew_points *points, const strew_result *input,
                                 const uint32_t *indices, size_t count);

#endif

#ifndef STREW_GATHER_H
#define STREW_GATHER_H

#include <strew/step.h>

/* New points: those of `input` that `indices` name, with all their attributes. On the host. */
strew_points *strew_job_gather(strew_job *job, const strew_result *input, const uint32_t *indices,
                               size_t count);

#endif

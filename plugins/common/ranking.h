/* Putting a grid's samples in order. */
#ifndef STREW_RANKING_H
#define STREW_RANKING_H

#include <strew/step.h>

/* The indices of `keys` from the least key up; equal keys keep their order. NULL once the job has
 * failed. */
uint32_t *strew_job_order(strew_job *job, const uint32_t *keys, size_t count);

/* For each of `count` samples from `first` on, the share of them that is less, with half of those
 * that are equal. It reads a grid's heights, or else its reds. NULL once the job has failed. */
float *strew_job_equalize(strew_job *job, const strew_grid *grid, size_t first, size_t count);

#endif

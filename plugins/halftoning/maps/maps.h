/* The methods of `threshold_map`. Each gives a key per sample, in the order of a grid, and the
 * least key gets the first rank. They return NULL once the job has failed. */
#ifndef STREW_MAPS_H
#define STREW_MAPS_H

#include <strew/halftoning.h>
#include <strew/step.h>

#include "common/portable_math.h"
#include "dialect/hash.h"

/* Beside those of dialect/hash.h, and as much a part of every result. */
enum { PURPOSE_THRESHOLD_MAP = 80 };

typedef struct strew_map_task {
  u32 size[3]; /* Columns, rows and layers. */
  bool is_in_time;
  double sigma, min_distance;
  u64 key;
  double done_from, done_to; /* Its part of the job's progress. */
} strew_map_task;

static inline size_t strew_map_count(const strew_map_task *task) {
  return (size_t)task->size[0] * task->size[1] * task->size[2];
}

u32 *strew_void_keys(strew_job *job, const strew_map_task *task);
u32 *strew_poisson_keys(strew_job *job, const strew_map_task *task);
u32 *strew_bayer_keys(strew_job *job, const strew_map_task *task);
u32 *strew_white_keys(strew_job *job, const strew_map_task *task);

/* For plans. */
enum { STREW_MAP_BYTES = 40 };
#define STREW_VOID_SECONDS 1.5e-6

/* A whole map, for another step's job. `params` are in range, and have passed the plan. */
strew_grid *strew_job_threshold_map(strew_job *job, const strew_threshold_map_params *params,
                                    double done);

#endif

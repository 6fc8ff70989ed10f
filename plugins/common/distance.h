/* The minimum distance of points that are a sample, or were picked from one. */
#ifndef STREW_DISTANCE_H
#define STREW_DISTANCE_H

#include <strew/step.h>

#include "built_in.h"

/* One double. A step that moves points removes it. */
#define STREW_DISTANCE_EXTRA "min_distance"

static inline void strew_job_note_distance(strew_job *job, strew_result *points, double distance) {
  strew_job_set_extra(job, points, STREW_DISTANCE_EXTRA,
                      strew_job_buffer_from(job, &distance, 1, sizeof distance));
}

/* 0 if it is not known. */
static inline double strew_job_known_distance(strew_job *job, const strew_result *points) {
  const strew_sampling *sampling = strew_result_sampling(points);
  strew_buffer *noted = strew_result_extra(points, STREW_DISTANCE_EXTRA, NULL);
  double distance = sampling ? sampling->min_distance : 0;
  if (noted && !sampling)
    strew_job_peek(job, noted, 0, &distance, sizeof distance);
  return distance;
}

#endif

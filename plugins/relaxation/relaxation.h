/* Relaxation inside a job, for `relax` and for other steps. */
#ifndef STREW_RELAXATION_H
#define STREW_RELAXATION_H

#include "common/fields.h"

typedef struct strew_relaxation {
  /* As a request has it, with a size for each axis of the points. A size of 0 holds points still
   * along that axis. */
  const strew_domain *domain;
  strew_buffer *positions;
  size_t count;
  const double *fixed; /* May be NULL. */
  size_t fixed_count;
  const strew_field_values *weight; /* Over the same domain; may be NULL. */
  uint64_t seed;
  int iterations;      /* Exactly this many or, with min_distance, at most. */
  double min_distance; /* If not 0, runs until each point is this far from all others. */
  bool keeps_history;
  double progress[2]; /* The job's share done, before and after. */
} strew_relaxation;

typedef struct strew_relaxed {
  strew_buffer *positions; /* A new buffer of the job's. */
  int iterations;
  int lloyd_iterations; /* The rest pushed close pairs apart. */
  /* The next three are known only with min_distance or a history. They leave out pairs of fixed
   * points, and are infinite if there is no other pair. */
  double closest;        /* The least distance at the end. */
  double best;           /* The greatest that it ever was. */
  const double *history; /* What it was at the start and after each iteration. */
} strew_relaxed;

/* Missing min_distance does not fail the job: `closest` is then less. */
strew_relaxed strew_job_relax(strew_job *job, const strew_relaxation *task);

/* The spacing at a relative radius of 1. Fixed points count if they are inside the domain. */
double strew_relaxation_densest(strew_job *job, const strew_relaxation *task);

/* For plans. */
enum { STREW_RELAXATION_BYTES_PER_AXIS = 36, STREW_RELAXATION_BYTES = 26 };

#endif

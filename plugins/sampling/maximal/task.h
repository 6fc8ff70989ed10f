/* One run of the general maximal sampler: one class of points at one spacing. */
#ifndef STREW_MAXIMAL_TASK_H
#define STREW_MAXIMAL_TASK_H

#include "common/fields.h"

/* Points keep this much more than their spacing, which covers every rounding on the way. */
#define STREW_SPHERES_SLACK 1.0002

typedef struct strew_placed_point {
  double position[3];
  double radius; /* Below 0 for a point that counts as one of the class being placed. */
} strew_placed_point;

typedef struct strew_placed_points {
  strew_placed_point *list; /* Owned by the job. */
  size_t count;
} strew_placed_points;

typedef struct strew_spheres_task {
  const strew_domain *domain;
  strew_field_values spacing;
  double widening; /* Multiplies the spacing. */
  double radius;   /* Towards placed points that have one; 0 for half the spacing. */
  strew_placed_points placed;
  uint64_t key;
  size_t enough;             /* Stops soon after this many points; 0 for never. */
  double least_cell;         /* For a sample that stops long before it is full. */
  strew_part part;           /* If set, only its points need be right. */
  uint32_t rounds;           /* That a part's margin allows for. */
  bool *fell_short;          /* Is set if they were too few. */
  double done_from, done_to; /* Its part of the job's progress. */
} strew_spheres_task;

static inline double strew_task_spacing(const strew_spheres_task *task, const double position[3]) {
  return task->widening * strew_field_value(&task->spacing, position);
}

/* How far a new point with this spacing stays from a placed one. */
static inline double strew_task_clearance(const strew_spheres_task *task,
                                          const strew_placed_point *placed, double spacing) {
  if (placed->radius < 0)
    return (strew_task_spacing(task, placed->position) + spacing) / 2;
  return placed->radius + (task->radius > 0 ? task->radius : spacing / 2);
}

#endif

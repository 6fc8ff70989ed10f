/* What a filling carries beside its points, as an extra: its box, its outlines and its curve. */
#ifndef STREW_FILLING_H
#define STREW_FILLING_H

#include "common/values.h"
#include "outline.h"

/* It has no padding. */
typedef struct strew_filling_head {
  uint64_t fingerprint; /* Of all that decides where shapes land. */
  uint32_t axes;        /* 1 on a curve. */
  uint32_t is_periodic;
  uint32_t outline_count, curve_count;
  double low[3], size[3]; /* On a curve, in the way along it. */
} strew_filling_head;

/* A corner of a curve. */
typedef struct strew_waypoint {
  strew_vector at;
  double along;
} strew_waypoint;

typedef struct strew_filling {
  strew_filling_head head;
  const strew_fill_outline *outlines;
  const strew_waypoint *curve;
} strew_filling;

void strew_job_set_filling(strew_job *job, strew_result *result, const strew_filling *filling);

bool strew_is_filling(const strew_result *result);

/* For a result that is one. Without outlines if the job has failed. */
strew_filling strew_job_filling(strew_job *job, const strew_result *result);

/* Sets the filling's curve, and the box to its length. */
void strew_job_trace_curve(strew_job *job, const strew_points *points, strew_filling *filling);

/* The waypoint that starts the stretch with this place. */
size_t strew_curve_stretch(const strew_filling *filling, double along);

strew_vector strew_curve_at(const strew_filling *filling, double along);
void strew_curve_bounds(const strew_filling *filling, strew_vector *low, strew_vector *high);

/* Adds an attribute, and returns its values for the host to write; NULL once the job has failed. */
void *strew_job_new_attribute(strew_job *job, strew_result *result, strew_attribute attribute);

#endif

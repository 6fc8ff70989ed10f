/* One number of each point, vertex or grid sample, as kernels read it. */
#ifndef STREW_READINGS_H
#define STREW_READINGS_H

#include <strew/step.h>

#include "shared/spots.h"

/* For value_at(). */
typedef struct strew_reading {
  value_map map;
  strew_buffer *buffer;
} strew_reading;

/* One component of an attribute; `fallback` everywhere if the result lacks the attribute. */
strew_reading strew_job_attribute_reading(strew_job *job, const strew_result *result,
                                          const char *name, int component, double fallback);

/* A coordinate. The z of a 2D result is its "height", or 0. */
strew_reading strew_job_axis_reading(strew_job *job, const strew_result *result, int axis);

/* For spot_position() and spot_identity(). */
typedef struct strew_spot_reading {
  spot_map map;
  strew_buffer *positions, *heights, *ids;
} strew_spot_reading;

strew_spot_reading strew_job_spot_reading(strew_job *job, const strew_result *result);

#endif

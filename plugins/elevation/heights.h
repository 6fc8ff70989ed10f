/* A surface's heights as kernels read them. */
#ifndef STREW_ELEVATION_HEIGHTS_H
#define STREW_ELEVATION_HEIGHTS_H

#include <strew/step.h>

#include "drape/args.h"

/* One float per sample or vertex: its "height", or in 3D its z. NaN where a grey image is clear. */
strew_buffer *strew_job_heights(strew_job *job, const strew_result *surface);

/* It wraps if the domain is periodic and has no size or the grid's own. The job fails for a
 * spacing that floats cannot hold. */
drape_grid strew_job_height_grid(strew_job *job, const strew_grid *grid,
                                 const strew_domain *domain);

/* Refuses, in a plan, what has no heights to give. `subject` names it in the message. */
strew_status strew_check_heights(strew_context *context, const strew_plan *surface,
                                 const char *param, const char *subject);

#endif

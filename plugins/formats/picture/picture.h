/* Pictures of points and meshes. */
#ifndef STREW_FORMATS_PICTURE_H
#define STREW_FORMATS_PICTURE_H

#include "../common/image.h"

#include <strew/files.h>
#include <strew/step.h>

enum { STREW_PICTURE_MAX_SIDE = 16384, STREW_PICTURE_USUAL_SIDE = 1600 };

/* The job's share done once strew_picture_of() returns. The rows are lit as they are asked for. */
#define STREW_PICTURE_DRAWN 0.4

/* The name of a given parameter that only a ray-traced picture can honour, or NULL. */
const char *strew_param_for_tracing(const strew_write_params *params);

/* Whether a grid is drawn as terrain, and not pixel for pixel. */
static inline bool strew_has_viewpoint(const strew_write_params *params) {
  return params->view.count || strew_param_for_tracing(params);
}

/* A format's plan_write. */
strew_status strew_picture_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan);

/* The image lasts as long as the job. Returns false once the job has failed. */
bool strew_picture_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_image *image);

#endif

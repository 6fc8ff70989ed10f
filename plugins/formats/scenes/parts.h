/* A scene: the input of `write`, the results that go `with` it, and any water. */
#ifndef STREW_FORMATS_SCENES_PARTS_H
#define STREW_FORMATS_SCENES_PARTS_H

#include "common/instances.h"

#include <math.h>

/* For a STREW_PARAM_GROUPS. */
extern const strew_param_group strew_write_item_group;

typedef struct strew_scene_part {
  const char *name;
  const strew_result *result; /* NULL for the water. */
  strew_surface surface;      /* Of instances, their points. */
  strew_instances instances;  /* Without shapes, unless the result is instanced. */
} strew_scene_part;

typedef struct strew_parts {
  strew_scene_part *at; /* The water comes last. */
  size_t count;
  double low[3], high[3]; /* A box around all but the water; 0 if there is nothing. */
} strew_parts;

static inline bool strew_is_scene(const strew_write_params *params) {
  return params->with_count || !isnan(params->water);
}

/* Refuses a scene that cannot be written. `can_hold` tells whether the format takes scenes. */
strew_status strew_check_scene(strew_context *context, const strew_write_params *params,
                               bool can_hold);

/* All the scene's results as one, with their counts added up. */
strew_plan strew_scene_plan(const strew_write_params *params, const strew_plan *input);

/* None once the job has failed. */
strew_parts strew_parts_of(strew_job *job, const strew_result *input,
                           const strew_write_params *params);

/* How far from its position a posed shape reaches along `axis`, a unit vector, at most.
 * `radius` is that of the shape, from strew_shape_radii(). */
double strew_pose_reach(const strew_shape *shape, double radius, const strew_instance_pose *pose,
                        const strew_vector axes[3], strew_vector axis);

/* By shape, the distance from its origin to its farthest vertex. NULL once the job has failed. */
const double *strew_shape_radii(strew_job *job, const strew_instances *instances);

#endif

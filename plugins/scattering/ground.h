/* What select and instance know of the ground under points. */
#ifndef STREW_SCATTERING_GROUND_H
#define STREW_SCATTERING_GROUND_H

#include <strew/step.h>

/* Whether strew_job_with_normals() may give normals to such an input. */
bool strew_may_have_normals(const strew_plan *input);

/* `input` itself, unless it is a mesh or a heightmap without a "normal": that gets one. */
const strew_result *strew_job_with_normals(strew_job *job, const strew_result *input);

/* Turns the plan of an input into that of some of its points, vertices or samples. */
void strew_plan_take_points(strew_plan *plan);

#endif

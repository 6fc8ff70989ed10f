/* The normals that a mesh or a heightmap implies. */
#ifndef STREW_VERTEX_NORMALS_H
#define STREW_VERTEX_NORMALS_H

#include <strew/step.h>

/* Whether strew_job_with_normals() may give normals to such an input. */
bool strew_may_have_normals(const strew_plan *input);

/* `input` itself, unless it is a mesh or a heightmap without a "normal": that gets one. */
const strew_result *strew_job_with_normals(strew_job *job, const strew_result *input);

#endif

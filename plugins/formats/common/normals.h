#ifndef STREW_FORMATS_NORMALS_H
#define STREW_FORMATS_NORMALS_H

#include <strew/step.h>

/* Files hold a normal as the columns nx, ny and nz. This gives what was read with those joined into
 * the attribute "normal", or `result` itself unless it has all three and their length is 1. */
strew_result *strew_join_normal_columns(strew_job *job, strew_result *result);

#endif

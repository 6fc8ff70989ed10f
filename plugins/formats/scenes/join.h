/* A scene as one mesh, for formats that know no instances. */
#ifndef STREW_FORMATS_SCENES_JOIN_H
#define STREW_FORMATS_SCENES_JOIN_H

#include "parts.h"

/* A shape's surface. If its facets show, each gets its own corners, and so its own normal. */
strew_surface strew_faceted_surface(strew_job *job, const strew_shape *shape);

/* A 3D mesh with a copy of its shape for each instance, and with colours if any part has them.
 * NULL once the job has failed. */
const strew_result *strew_job_join(strew_job *job, const strew_result *input,
                                   const strew_write_params *params, bool is_faceted);

#endif

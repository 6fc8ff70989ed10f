/* What `write` makes of its input before a format sees it: a heightmap, or texture coordinates.
 * Both span the domain's box or, if that has no size, the input's, so that they fit each other. */
#ifndef STREW_FORMATS_PREPARE_H
#define STREW_FORMATS_PREPARE_H

#include "../formats.h"

/* Whether the file is a heightmap with other samples than the input has. */
bool strew_is_resampled(const strew_format *format, const strew_write_params *params,
                        strew_kind kind);

/* Plans such a file. It needs a device. */
strew_status strew_plan_resampled(strew_context *context, const strew_request *request,
                                  const strew_format *format, strew_plan *plan);

/* The result to write, which is mostly the input itself. NULL once the job has failed. */
const strew_result *strew_job_prepare(strew_job *job, const strew_request *request,
                                      const strew_format *format);

#endif

/* What `write` does with a filling. */
#ifndef STREW_FILLING_OUTPUT_H
#define STREW_FILLING_OUTPUT_H

#include "formats/formats.h"

/* Whether points may be a filling, and so have triangles for a format that needs them. */
static inline bool strew_plan_may_be_filling(const strew_plan *plan) {
  return strew_plan_may_have(plan, "shape") && strew_plan_may_have(plan, "level");
}

/* Writes a flat filling, seen from above, as PNG or SVG. Returns false for anything else. */
bool strew_job_draw_filling(strew_job *job, const strew_result *result, const strew_format *format,
                            const strew_write_params *params);

/* For a format that shows shapes, a filling's as instances or as a mesh. Otherwise `result` itself.
 * NULL once the job has failed. */
const strew_result *strew_job_show_filling(strew_job *job, const strew_result *result,
                                           const strew_format *format,
                                           const strew_write_params *params);

#endif

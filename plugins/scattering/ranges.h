/* The tests of select that look at one number of each element. */
#ifndef STREW_SCATTERING_RANGES_H
#define STREW_SCATTERING_RANGES_H

#include <strew/select.h>
#include <strew/step.h>

/* The second is for items of `where`, which have a name. */
extern const strew_param_group strew_range_group, strew_named_range_group;

strew_status strew_ranges_check(strew_context *context, const strew_select_params *params,
                                const strew_plan *input);

/* Whether the slope is asked for, and has to come from normals. */
bool strew_ranges_need_normals(const strew_select_params *params, const strew_plan *input);

/* Flags the elements that are in every range and class. Returns false, and leaves the flags
 * unwritten, if there is no such test. */
bool strew_job_flag_ranges(strew_job *job, const strew_select_params *params,
                           const strew_result *input, strew_buffer *flags);

#endif

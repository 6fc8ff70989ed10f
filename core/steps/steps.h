/* The step registry, and planning and running steps, as the pipeline needs them. */
#ifndef STREW_CORE_STEPS_H
#define STREW_CORE_STEPS_H

#include <strew/field.h>
#include <strew/step.h>

#include "runtime/pool.h"

/* Squares and products of coordinates stay far from the limits of doubles. */
#define LARGEST_COORDINATE 1e30

/* Ends with NULL. Defined beside the plugins, so that the core names no step. */
extern const strew_step *const strew_built_in_steps[];

/* Step number `index`, or NULL past the last. */
const strew_step *strew_step_at(strew_context *context, size_t index);

/* Checks one parameter of the struct `params` against its table entry. */
strew_status strew_param_check(strew_context *context, const strew_param *param,
                               const void *params);

/* Checks the two ends of a field's range. */
strew_status strew_range_check(strew_context *context, const strew_param *param,
                               const double range[2]);

/* Copies a caller's struct, of this or an earlier version, over the defaults, and checks it.
 * Its groups are copied in the same way, into `pool`, which may be NULL if the table has none. */
strew_status strew_params_adopt(strew_context *context, strew_pool *pool,
                                const strew_param_table *table, const void *given, void *whole);

/* The same for a domain, which also gets its implied size and origin. `given` may be NULL. */
strew_status strew_domain_adopt(strew_context *context, strew_pool *pool, const strew_domain *given,
                                strew_domain *whole);

/* Gives a domain the box and the mask of its `like`, unless that is yet to be made. */
strew_status strew_domain_follow(strew_context *context, strew_domain *domain);

/* Whether a region names a result that is yet to be made. */
bool strew_region_is_awaited(const strew_region *region);

/* Refuses a step that has to work on a part of its domain, and cannot. */
strew_status strew_plan_check_local(strew_context *context, const strew_step *step,
                                    const strew_domain *domain, const strew_plan *plan);

/* Whether its result is made of the domain, and not of an input. */
static inline bool strew_fills_domain(const strew_step *step, const strew_plan *plan,
                                      strew_kind input) {
  return (plan->ignores_input || input == STREW_KIND_TILESET) && !plan->ignores_domain &&
         !(step->roles & (STREW_STEP_READS_FILES | STREW_STEP_WRITES_FILES));
}

/* Checks a step without running it. `plan` describes the input before and the output after.
 * A step that would not fit this machine's memory is refused. */
strew_status strew_step_plan(strew_context *context, const strew_step *step,
                             const strew_domain *domain, const void *params, strew_plan *plan);

#endif

/* What holds for every method of `sample`. */
#ifndef STREW_SAMPLE_CHECKS_H
#define STREW_SAMPLE_CHECKS_H

#include <strew/sample.h>
#include <strew/step.h>

static inline bool strew_sample_has_spacing(const strew_sample_params *params) {
  return params->min_distance > 0 || params->min_distance_field.grid;
}

static inline int strew_sample_attempts(const strew_sample_params *params) {
  return params->attempts ? params->attempts : params->method == STREW_SAMPLE_BRIDSON ? 30 : 10000;
}

/* The one class of a sample that has no `classes`. */
static inline strew_sample_class strew_sample_only_class(const strew_sample_params *params) {
  return (strew_sample_class){.min_distance = params->min_distance,
                              .min_distance_field = params->min_distance_field,
                              .count = params->count};
}

/* Refuses a domain with no size, or with one number. */
strew_status strew_sample_check_domain(strew_context *context, const strew_domain *domain);

/* Refuses spacings, counts and classes that are missing or at odds with each other. */
strew_status strew_sample_check_amounts(strew_context *context, const strew_domain *domain,
                                        const strew_sample_params *params);

/* Refuses fixed points that do not suit a result of `dimensions`. */
strew_status strew_sample_check_fixed(strew_context *context, const strew_points *fixed,
                                      int dimensions);

#endif

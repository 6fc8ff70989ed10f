/* Poisson-disk samples. */
#ifndef STREW_SAMPLE_H
#define STREW_SAMPLE_H

#include <strew/domain.h>

typedef enum strew_sample_method { STREW_SAMPLE_MAXIMAL } strew_sample_method;

typedef struct strew_sample_params {
  size_t struct_size;
  uint64_t seed;
  double min_distance; /* Centre to centre, in the domain's units. Required. */
  strew_sample_method method;
  bool outline; /* Places points along the domain's border and the mask's edge before the rest. */
} strew_sample_params;

STREW_API void strew_sample_init(strew_sample_params *params, size_t struct_size);

static inline strew_sample_params strew_sample_defaults(void) {
  strew_sample_params params;
  strew_sample_init(&params, sizeof params);
  return params;
}

/* Fills a 2D domain with points, as dart throwing would if it never stopped.
 * No two points are closer than min_distance.
 * No spot of the domain is farther than 1.001 * min_distance from a point. */
STREW_API strew_status strew_sample(strew_context *context, const strew_domain *domain,
                                    const strew_sample_params *params, strew_points **points);

#endif

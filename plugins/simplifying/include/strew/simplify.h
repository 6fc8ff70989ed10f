/* A mesh with few vertices that stays close to a grid of heights. */
#ifndef STREW_SIMPLIFY_H
#define STREW_SIMPLIFY_H

#include <strew/domain.h>

/* Set `max_error`, `vertices` or both. The work ends at whichever is reached first. */
typedef struct strew_simplify_params {
  size_t struct_size;
  /* No sample is farther above or below the mesh. 0 loses nothing; NaN, the default, is no limit.
   */
  double max_error;
  double min_angle; /* In degrees, seen from above; at most 26. */
  int vertices;     /* The most that the mesh may have; 0 for no limit. */
} strew_simplify_params;

STREW_API void strew_simplify_init(strew_simplify_params *params, size_t struct_size);

static inline strew_simplify_params strew_simplify_defaults(void) {
  strew_simplify_params params;
  strew_simplify_init(&params, sizeof params);
  return params;
}

/* Makes a 2D mesh of some of the grid's samples, with their "height" and other attributes.
 * Heights that are not finite leave holes. So do samples outside `domain`, which may be NULL.
 * A mask of the grid's size, in a domain with no size or origin, has a pixel for each sample.
 * The report's figure "max_error" is the largest error that the mesh has. */
STREW_API strew_status strew_simplify(strew_context *context, const strew_domain *domain,
                                      const strew_grid *grid, const strew_simplify_params *params,
                                      strew_mesh **mesh);

#endif

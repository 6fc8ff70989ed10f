/* Steps that take their heights from a grid or a mesh. */
#ifndef STREW_ELEVATION_H
#define STREW_ELEVATION_H

#include <strew/domain.h>

typedef struct strew_drape_params {
  size_t struct_size;
  const strew_result *on; /* Required: a 2D grid or a mesh with "height", or a 3D mesh. */
  strew_numbers fallback; /* One height for all that misses the surface. If not given, NaN. */
  /* Samples per axis, or along the longer: asks for a grid. It spans the domain from wall to wall,
   * or else the surface. */
  strew_numbers resolution;
} strew_drape_params;

STREW_API void strew_drape_init(strew_drape_params *params, size_t struct_size);

static inline strew_drape_params strew_drape_defaults(void) {
  strew_drape_params params;
  strew_drape_init(&params, sizeof params);
  return params;
}

/* Gives points, a mesh's vertices or a 2D grid's samples the "height", "normal" and "slope" (in
 * degrees) of the surface there, all as floats. 3D points also move to that height.
 * On a mesh they are those of the highest triangle. On a grid they are blended bilinearly, and the
 * rim's values hold for one more spacing.
 * Off the surface, or where the nearest sample has no data, height and slope are NaN, and the
 * normal points up. The figure "missed" counts those places.
 * `domain` may be NULL, and so may `input` with a resolution. */
STREW_API strew_status strew_drape(strew_context *context, const strew_domain *domain,
                                   const strew_result *input, const strew_drape_params *params,
                                   strew_result **output);

#endif

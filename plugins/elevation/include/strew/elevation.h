/* Steps that take their heights from a grid or a mesh. */
#ifndef STREW_ELEVATION_H
#define STREW_ELEVATION_H

#include <strew/domain.h>

typedef struct strew_drape_params {
  size_t struct_size;
  const strew_result *on; /* Required: a 2D grid or a mesh with "height", or a 3D mesh. */
  double fallback;        /* The height of all that misses the surface; by default NaN. */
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

typedef enum strew_relief_kind {
  STREW_RELIEF_HILLSHADE,      /* A grey "color". */
  STREW_RELIEF_SLOPE,          /* In degrees. */
  STREW_RELIEF_CURVATURE,      /* The size of the greatest second derivative in any direction. */
  STREW_RELIEF_NORMAL,         /* A "color": red is east, green north and blue up, as in OpenGL. */
  STREW_RELIEF_NORMAL_DIRECTX, /* The same with green south. */
  STREW_RELIEF_SPACING         /* For sample: how far apart vertices may be within the tolerance. */
} strew_relief_kind;

typedef struct strew_relief_params {
  size_t struct_size;
  strew_relief_kind kind;
  double exaggeration; /* Multiplies the heights first. */
  double reach;        /* Differences go this far to each side. If 0, one sample. */
  strew_numbers sun;   /* Degrees: its compass bearing and its height. If not given, 315 and 45. */
  /* For the spacing: */
  double tolerance;     /* How far an edge's middle may be off the ground. Required. */
  strew_numbers limits; /* The least and the greatest. If not given, 1.5 and 48 samples. */
  double grade;         /* Its greatest growth per unit of distance. If 0, 0.3. */
} strew_relief_params;

STREW_API void strew_relief_init(strew_relief_params *params, size_t struct_size);

static inline strew_relief_params strew_relief_defaults(void) {
  strew_relief_params params;
  strew_relief_init(&params, sizeof params);
  return params;
}

/* Makes a map of a 2D grid's heights: a grid of the same shape and georeference. Its values are its
 * "height", as floats, unless they are a "color". No-data stays NaN or becomes transparent, but has
 * a spacing. On a periodic domain the grid wraps. `domain` may be NULL. */
STREW_API strew_status strew_relief(strew_context *context, const strew_domain *domain,
                                    const strew_grid *input, const strew_relief_params *params,
                                    strew_grid **output);

#endif

/* What a camera sees. */
#ifndef STREW_FRUSTUM_H
#define STREW_FRUSTUM_H

#include <strew/base.h>

/* Start from strew_frustum_defaults(). Its walls are inside.
 * With an eye of three numbers it is a pyramid, and 2D points have their "height", or 0, as z.
 * With an eye of two it is a wedge on the map, and z does not matter. */
typedef struct strew_frustum {
  size_t struct_size;
  strew_numbers eye, target; /* Required. */
  strew_numbers up;          /* If not given, z; or y for a view along z. */
  /* In degrees, from the bottom of the view to its top; across, for a wedge. */
  double field_of_view;
  double aspect;                      /* Width over height. */
  double near_distance, far_distance; /* Along the line of sight. A far distance of 0 is endless. */
  double margin;                      /* Balls of this radius count if they reach into the view. */
} strew_frustum;

STREW_API void strew_frustum_init(strew_frustum *frustum, size_t struct_size);

static inline strew_frustum strew_frustum_defaults(void) {
  strew_frustum frustum;
  strew_frustum_init(&frustum, sizeof frustum);
  return frustum;
}

#endif

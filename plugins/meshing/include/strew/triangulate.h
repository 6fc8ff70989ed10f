/* Delaunay triangulation in the plane and in space. */
#ifndef STREW_TRIANGULATE_H
#define STREW_TRIANGULATE_H

#include <strew/domain.h>

typedef enum strew_triangulate_engine {
  STREW_TRIANGULATE_AUTO,   /* The kernel for 2D points from strew_sample(), else Qhull. */
  STREW_TRIANGULATE_KERNEL, /* In parallel on the device; for points from strew_sample() only. */
  STREW_TRIANGULATE_QHULL   /* On the host; for any points. */
} strew_triangulate_engine;

typedef struct strew_triangulate_params {
  size_t struct_size;
  strew_triangulate_engine engine;
} strew_triangulate_params;

STREW_API void strew_triangulate_init(strew_triangulate_params *params, size_t struct_size);

static inline strew_triangulate_params strew_triangulate_defaults(void) {
  strew_triangulate_params params;
  strew_triangulate_init(&params, sizeof params);
  return params;
}

/* Joins points into a mesh with the same vertices, in the same order, and their attributes.
 * Triangles over a mask's outside are left out: the mask that the points were sampled in, and that
 * of `domain`, which may be NULL.
 * 3D points give tetrahedra, less those whose centre is outside the mask or the region, and the
 * triangles of the surface around them.
 * Of points that coincide, the first is used; the report's figure "duplicates" counts the rest. */
STREW_API strew_status strew_triangulate(strew_context *context, const strew_domain *domain,
                                         const strew_points *points,
                                         const strew_triangulate_params *params, strew_mesh **mesh);

#endif

/* The parts of `triangulate`. Both engines list each triangle from its lowest index, and sort the
 * list by first and then by second corner, so that they give the same bytes. */
#ifndef STREW_ENGINES_H
#define STREW_ENGINES_H

#include <strew/step.h>

#include "built_in.h"

typedef struct strew_triangle_list {
  strew_buffer *corners;
  size_t count;
} strew_triangle_list;

/* For points that have a strew_sampling. In a mask it leaves out most large triangles. */
strew_triangle_list strew_triangulate_sample(strew_job *job, const strew_points *points);

/* For any points. There is no triangle if they lie on one line. */
strew_triangle_list strew_triangulate_any(strew_job *job, const strew_points *points);

/* Whether a domain is less than its box. */
static inline bool strew_is_trimming(const strew_domain *domain) {
  return domain->mask || domain->region;
}

/* Keeps the triangles inside the domain's mask and region. `min_distance` is that of a maximal
 * sample of this very domain, or 0 for other points. */
strew_triangle_list strew_trim_to_domain(strew_job *job, const strew_points *points,
                                         strew_triangle_list all, const strew_domain *domain,
                                         double min_distance);

/* For any 3D points: gives `result` its tetrahedra, and the triangles around them. */
void strew_fill_with_tetrahedra(strew_job *job, strew_mesh *result, const strew_domain *domain,
                                bool asks_qhull);

#endif

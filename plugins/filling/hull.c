/* Convex hulls as outlines. Qhull picks the corners and triangles; every number is made here. */
#include <libqhull_r/qhull_ra.h>

#include "outline.h"

/* Returns the number of triangles, or 0 if Qhull gave up. There is room for 2 * count. */
static size_t find_triangles(strew_job *job, const strew_vector *points, size_t count,
                             uint32_t *triangles) {
  qhT *qh = strew_job_allocate(job, 1, sizeof *qh);
  coordT *coordinates = strew_job_allocate(job, count, 3 * sizeof *coordinates);
  char unread[256];
  FILE *messages = coordinates ? fmemopen(unread, sizeof unread, "w") : NULL;
  if (!messages)
    return 0;
  for (size_t index = 0; index < count; index++)
    strew_vector_store(strew_minus(points[index], points[0]), coordinates + 3 * index);
  char command[] = "qhull Qt Pp";
  qh_zero(qh, messages);
  const int error = qh_new_qhull(qh, 3, (int)count, coordinates, False, command, NULL, messages);
  if (error == qh_ERRmem)
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  size_t found = 0;
  for (facetT *facet = qh->facet_list; !error && facet && facet->next && found < 2 * count;
       facet = facet->next, found++)
    for (size_t corner = 0; corner < 3; corner++)
      triangles[3 * found + (facet->toporient && corner ? 3 - corner : corner)] =
          (uint32_t)qh_pointid(qh, SETelemt_(facet->vertices, corner, vertexT)->point);
  int blocks_left = 0;
  int bytes_left = 0;
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, &blocks_left, &bytes_left);
  fclose(messages);
  return found;
}

/* Moves the centre of mass to 0, and scales to a radius of 1. */
static void normalise(strew_vector *corners, const uint32_t *triangles, strew_outline_head *head) {
  strew_vector moment = {0, 0, 0};
  double volume = 0;
  for (const uint32_t *at = triangles; at < triangles + head->link_count; at += 3) {
    const strew_vector a = corners[at[0]], b = corners[at[1]], c = corners[at[2]];
    const double own = strew_dot_product(a, strew_cross_product(b, c)) / 6;
    volume += own;
    moment = strew_plus(moment, strew_times(strew_plus(strew_plus(a, b), c), own / 4));
  }
  double radius = 0;
  for (size_t index = 0; index < head->corner_count; index++) {
    corners[index] = strew_minus(corners[index], strew_times(moment, 1 / volume));
    radius = fmax(radius, strew_length(corners[index]));
  }
  for (size_t index = 0; index < head->corner_count; index++)
    corners[index] = strew_times(corners[index], 1 / radius);
  head->size = volume / (radius * radius * radius);
  head->core = volume > 0 ? 1 : 0;
  for (const uint32_t *at = triangles; at < triangles + head->link_count; at += 3) {
    const strew_vector a = corners[at[0]];
    const strew_vector normal =
        strew_cross_product(strew_minus(corners[at[1]], a), strew_minus(corners[at[2]], a));
    if (strew_length(normal) > 1e-12)
      head->core = fmin(head->core, strew_dot_product(strew_unit(normal), a));
  }
}

void strew_job_wrap(strew_job *job, const strew_vector *points, size_t count,
                    strew_fill_outline *outline) {
  strew_context *context = strew_job_context(job);
  uint32_t *triangles = strew_job_allocate(job, 2 * count, 3 * sizeof *triangles);
  uint32_t *numbers = strew_job_allocate(job, count, sizeof *numbers);
  strew_vector *corners = strew_job_allocate(job, count, sizeof *corners);
  const size_t link_count =
      corners && count > 3 ? 3 * find_triangles(job, points, count, triangles) : 0;
  if (!link_count) {
    if (strew_job_ok(job))
      strew_job_check(job, strew_fail_param(context, "hull",
                                            "a hull needs four points that are not in one plane"));
    return;
  }
  for (size_t index = 0; index < link_count; index++)
    numbers[triangles[index]] = 1;
  uint32_t used = 0;
  for (size_t index = 0; index < count; index++)
    if (numbers[index]) {
      corners[used] = strew_minus(points[index], points[0]);
      numbers[index] = used++;
    }
  if (used > STREW_OUTLINE_MOST_CORNERS)
    strew_job_check(job, strew_fail_param(context, "hull",
                                          "a shape takes at most %d corners, but this hull has %u",
                                          STREW_OUTLINE_MOST_CORNERS, used));
  for (size_t index = 0; index < link_count; index++)
    triangles[index] = numbers[triangles[index]];
  outline->head.type = STREW_OUTLINE_HULL;
  outline->head.corner_count = used;
  outline->head.link_count = (uint32_t)link_count;
  normalise(corners, triangles, &outline->head);
  outline->corners = corners;
  outline->links = triangles;
}

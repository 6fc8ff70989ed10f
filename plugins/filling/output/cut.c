/* Triangles for a polygon with holes. Each edge of a shrinking front takes the corner that it sees
 * under the widest angle, which gives the constrained Delaunay triangulation. */
#include "solids.h"

/* Twice the area below which three corners are in line. */
#define IN_LINE 1e-14

typedef struct front_edge {
  uint32_t from, to;
} front_edge;

typedef struct front {
  const strew_vector *corners;
  front_edge *edges;
  size_t count;
} front;

static double turn_of(const front *own, uint32_t a, uint32_t b, uint32_t c) {
  return strew_cross_product(strew_minus(own->corners[b], own->corners[a]),
                             strew_minus(own->corners[c], own->corners[a]))
      .z;
}

static bool parts(const front *own, front_edge line, front_edge edge) {
  const double from = turn_of(own, line.from, line.to, edge.from);
  const double to = turn_of(own, line.from, line.to, edge.to);
  return fmin(from, to) < -IN_LINE && fmax(from, to) > IN_LINE;
}

static bool is_empty(const front *own, uint32_t a, uint32_t b, uint32_t c) {
  const front_edge sides[2] = {{b, c}, {c, a}};
  for (const front_edge *edge = own->edges; edge < own->edges + own->count; edge++) {
    const uint32_t at = edge->from;
    if (at != a && at != b && at != c && turn_of(own, a, b, at) >= -IN_LINE &&
        turn_of(own, b, c, at) >= -IN_LINE && turn_of(own, c, a, at) >= -IN_LINE)
      return false;
    for (int side = 0; side < 2; side++)
      if (parts(own, sides[side], *edge) && parts(own, *edge, sides[side]))
        return false;
  }
  return true;
}

/* Returns the edge's own start if there is no such corner. `slopes` is room for the front. */
static uint32_t find_apex(const front *own, front_edge base, double *slopes) {
  for (size_t index = 0; index < own->count; index++) {
    const uint32_t at = own->edges[index].from;
    const double area = turn_of(own, base.from, base.to, at);
    slopes[index] = area > IN_LINE
                        ? strew_dot_product(strew_minus(own->corners[base.from], own->corners[at]),
                                            strew_minus(own->corners[base.to], own->corners[at])) /
                              area
                        : HUGE_VAL;
  }
  for (;;) {
    size_t best = 0;
    for (size_t index = 1; index < own->count; index++)
      best = slopes[index] < slopes[best] ? index : best;
    if (isinf(slopes[best]))
      return base.from;
    if (is_empty(own, base.from, base.to, own->edges[best].from))
      return own->edges[best].from;
    slopes[best] = HUGE_VAL;
  }
}

/* A new triangle's side closes the same edge of the front, or else opens its reverse. */
static void add_side(front *own, uint32_t from, uint32_t to) {
  for (size_t index = 0; index < own->count; index++)
    if (own->edges[index].from == from && own->edges[index].to == to) {
      own->edges[index] = own->edges[--own->count];
      return;
    }
  own->edges[own->count++] = (front_edge){to, from};
}

/* Loops that touch have the same corner twice. */
static uint32_t first_twin(const strew_vector *corners, uint32_t corner) {
  uint32_t twin = 0;
  while (corners[twin].x != corners[corner].x || corners[twin].y != corners[corner].y)
    twin++;
  return twin;
}

const uint32_t *strew_job_cut_polygon(strew_job *job, const strew_fill_outline *outline,
                                      size_t *count) {
  const size_t corners = outline->head.corner_count;
  front own = {outline->corners, strew_job_allocate(job, 3 * corners, sizeof *own.edges), 0};
  double *slopes = strew_job_allocate(job, 3 * corners, sizeof *slopes);
  uint32_t *triangles = strew_job_allocate(job, 2 * corners, 3 * sizeof *triangles);
  for (uint32_t corner = 0; triangles && corner < corners; corner++)
    own.edges[own.count++] = (front_edge){first_twin(outline->corners, corner),
                                          first_twin(outline->corners, outline->links[corner])};
  for (*count = 0; own.count && *count < 2 * corners;) {
    const front_edge base = own.edges[own.count - 1];
    const uint32_t apex = find_apex(&own, base, slopes);
    own.count--;
    if (apex == base.from)
      continue;
    triangles[3 * *count] = base.from;
    triangles[3 * *count + 1] = base.to;
    triangles[3 * (*count)++ + 2] = apex;
    add_side(&own, base.to, apex);
    add_side(&own, apex, base.from);
  }
  return triangles;
}

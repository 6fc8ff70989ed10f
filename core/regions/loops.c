/* A polygon with holes as a region. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "regions/regions.h"
#include "results/result.h"

#define MOST_CORNERS 5e7
#define NO_EDGE UINT32_MAX

/* A hole, by one of its edges that has the hole on its left. */
typedef struct hole_mark {
  size_t edge;
  bool is_reversed;
} hole_mark;

typedef struct hole_list {
  hole_mark *marks;
  size_t count;
} hole_list;

static double cross(const double *from, const double *a, const double *b) {
  return (a[0] - from[0]) * (b[1] - from[1]) - (a[1] - from[1]) * (b[0] - from[0]);
}

/* Joins the vertices from `first` on into a loop. There are as many edges as vertices. */
static bool close_loop(strew_outline *outline, size_t first, const char *param, hole_list *holes) {
  const double *start = outline->vertices + 2 * first;
  if (outline->vertex_count - first < 3)
    return strew_outline_refuse(outline, param,
                                "a loop needs three corners, but the one from (%.9g, %.9g) has %zu",
                                start[0], start[1], outline->vertex_count - first);
  double area = 0;
  double longest = 0;
  hole_mark mark = {first, false};
  for (size_t vertex = first; vertex < outline->vertex_count; vertex++) {
    const size_t next = vertex + 1 < outline->vertex_count ? vertex + 1 : first;
    const double *a = outline->vertices + 2 * vertex;
    const double *b = outline->vertices + 2 * next;
    outline->facets[2 * vertex] = (uint32_t)vertex;
    outline->facets[2 * vertex + 1] = (uint32_t)next;
    area += cross(start, a, b);
    const double length = fabs(b[0] - a[0]) + fabs(b[1] - a[1]);
    mark.edge = length > longest ? vertex : mark.edge;
    longest = fmax(longest, length);
  }
  outline->facet_count = outline->vertex_count;
  mark.is_reversed = area < 0;
  if (holes && area != 0)
    holes->marks[holes->count++] = mark;
  return true;
}

static bool add_loops(strew_outline *outline, const strew_points *points, const char *param,
                      hole_list *holes) {
  const strew_column *column = strew_result_column(points, "loop");
  const double *positions = strew_job_view(outline->job, points->positions);
  const char *parts = column ? strew_job_view(outline->job, column->values) : NULL;
  const size_t part_size = column && points->count ? column->values->bytes / points->count : 0;
  size_t first = outline->vertex_count;
  for (size_t point = 0; point < points->count && strew_job_ok(outline->job); point++) {
    const double *corner = positions + point * (size_t)points->dimensions;
    const double *start = outline->vertices + 2 * first;
    const size_t count = outline->vertex_count - first;
    const bool is_back = count && corner[0] == start[0] && corner[1] == start[1];
    const bool is_new_part =
        count && parts &&
        memcmp(parts + point * part_size, parts + (point - 1) * part_size, part_size) != 0;
    if (is_new_part || (is_back && count > 1)) {
      close_loop(outline, first, param, holes);
      first = outline->vertex_count;
    }
    /* Some programs save the closing corner twice. */
    const bool is_repeat =
        point && !count && corner[0] == corner[-points->dimensions] &&
        corner[1] == corner[1 - points->dimensions] &&
        (!parts || !memcmp(parts + point * part_size, parts + (point - 1) * part_size, part_size));
    if (is_new_part || !(is_back || is_repeat))
      memcpy(outline->vertices + 2 * outline->vertex_count++, corner, 2 * sizeof *corner);
  }
  return strew_job_ok(outline->job) &&
         (first == outline->vertex_count || close_loop(outline, first, param, holes));
}

static bool check_holes(strew_outline *outline, const uint32_t *edges, const hole_list *holes) {
  for (size_t hole = 0; hole < holes->count; hole++) {
    const hole_mark mark = holes->marks[hole];
    const uint32_t from = edges[2 * mark.edge + mark.is_reversed];
    if (strew_outline_has_land_on_left(outline, from, edges[2 * mark.edge + !mark.is_reversed]))
      return strew_outline_refuse(outline, "holes",
                                  "the hole with the corner (%.9g, %.9g) lies outside the polygon "
                                  "or inside another hole",
                                  outline->vertices[2 * (size_t)from],
                                  outline->vertices[2 * (size_t)from + 1]);
  }
  return true;
}

/* Turns each edge to have the inside on its left, and follows them round. */
static bool trace_boundary(strew_outline *outline, strew_region_index *index) {
  const size_t count = outline->facet_count;
  uint32_t *edges = outline->facets;
  uint32_t *leaving = strew_job_allocate(outline->job, outline->vertex_count, sizeof *leaving);
  uint32_t *others = strew_job_allocate(outline->job, count, sizeof *others);
  size_t *starts = calloc(count / 3 + 2, sizeof *starts);
  double *corners = calloc(count, 2 * sizeof *corners);
  index->loop_starts = starts;
  index->loop_corners = corners;
  if (!others || !starts || !corners)
    return strew_job_fail(outline->job, STREW_ERROR_MEMORY, "out of memory");
  memset(leaving, 0xFF, outline->vertex_count * sizeof *leaving);
  for (size_t edge = count; edge-- > 0;) {
    uint32_t *ends = edges + 2 * edge;
    if (!strew_outline_has_land_on_left(outline, ends[0], ends[1]))
      memcpy(ends, (uint32_t[]){ends[1], ends[0]}, 2 * sizeof *ends);
    others[edge] = leaving[ends[0]];
    leaving[ends[0]] = (uint32_t)edge;
    if (edge % 4096 == 0 && !strew_job_progress(outline->job, 1))
      return false;
  }
  size_t traced = 0;
  for (size_t first = 0; first < outline->vertex_count; first++) {
    while (leaving[first] != NO_EDGE) {
      size_t vertex = first;
      do {
        const size_t edge = leaving[vertex];
        const double *at = outline->vertices + 2 * vertex;
        if (edge == NO_EDGE)
          return strew_outline_refuse(outline, "polygon",
                                      "the polygon crosses itself or a hole on an edge from "
                                      "(%.9g, %.9g)",
                                      at[0], at[1]);
        leaving[vertex] = others[edge];
        memcpy(corners + 2 * traced++, at, 2 * sizeof *at);
        vertex = edges[2 * edge + 1];
        index->measure += cross(outline->low, at, outline->vertices + 2 * vertex) / 2;
      } while (vertex != first);
      starts[++index->loop_count] = traced;
    }
  }
  return true;
}

bool strew_outline_polygon(strew_outline *outline, const strew_region *region,
                           strew_region_index *index) {
  strew_job *job = outline->job;
  outline->map = (region_map){.shape = REGION_POLYGON, .axes = 2, .winding_mask = 1};
  if (!region->polygon->positions || region->polygon->count < 3)
    return strew_outline_refuse(outline, "polygon", "a polygon needs three corners or more");
  if (region->holes && !region->holes->positions)
    return strew_outline_refuse(outline, "holes", "holes needs points, not a grid");
  const size_t count = region->polygon->count + (region->holes ? region->holes->count : 0);
  if ((double)count > MOST_CORNERS)
    return strew_outline_refuse(outline, "polygon", "a region takes at most %.0f corners, not %zu",
                                MOST_CORNERS, count);
  hole_list holes = {strew_job_allocate(job, count / 3, sizeof(hole_mark)), 0};
  outline->vertices = strew_job_allocate(job, count, 2 * sizeof(double));
  uint32_t *edges = outline->facets = strew_job_allocate(job, count, 2 * sizeof *edges);
  if (!edges || !add_loops(outline, region->polygon, "polygon", NULL) ||
      (region->holes && !add_loops(outline, region->holes, "holes", &holes)) ||
      !strew_outline_weld(outline, "polygon") || !strew_outline_merge(outline, STREW_CANCEL_PAIRS))
    return false;
  if (!outline->facet_count)
    return strew_outline_refuse(outline, "polygon", "the polygon has no area");
  return strew_outline_build_tree(outline) && strew_outline_check_crossings(outline) &&
         check_holes(outline, edges, &holes) && trace_boundary(outline, index);
}

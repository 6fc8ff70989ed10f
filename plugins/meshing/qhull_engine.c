/* Any points, through Qhull. Its doubles can merge points that are close for their distance from
 * the rest, and it cuts points on one circle as it likes, so exact tests finish its work. */
#include <math.h>
#include <stdlib.h>

#include "delaunay.h"
#include "engines.h"
#include "host.h"

typedef struct numbered_spot {
  spot at;
  u32 index;
} numbered_spot;

/* The distinct points, along a Z curve. */
typedef struct distinct_points {
  spot *spots;
  u32 *indices; /* In the input. */
  u32 count;
} distinct_points;

static int along_z_curve(const void *first, const void *second) {
  const numbered_spot *a = first;
  const numbered_spot *b = second;
  const u64 x_change = (u64)(a->at.x ^ b->at.x);
  const u64 y_change = (u64)(a->at.y ^ b->at.y);
  if (!x_change && !y_change)
    return a->index < b->index ? -1 : 1;
  if (y_change < x_change && y_change < (x_change ^ y_change))
    return a->at.x < b->at.x ? -1 : 1;
  return a->at.y < b->at.y ? -1 : 1;
}

static distinct_points find_distinct(strew_job *job, const strew_points *points) {
  const size_t count = strew_result_count(points);
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  numbered_spot *sorted = strew_job_allocate(job, count, sizeof *sorted);
  distinct_points distinct = {strew_job_allocate(job, count, sizeof(spot)),
                              strew_job_allocate(job, count, sizeof(u32)), 0};
  double low[3];
  double high[3];
  if (!strew_job_bounds(job, points, low, high) || !positions || !sorted || !distinct.spots ||
      !distinct.indices)
    return distinct;
  const int exponent = strew_integer_exponent(low, high);
  for (size_t index = 0; index < count; index++)
    sorted[index] = (numbered_spot){{strew_to_integer(positions[2 * index], low[0], exponent),
                                     strew_to_integer(positions[2 * index + 1], low[1], exponent)},
                                    (u32)index};
  qsort(sorted, count, sizeof *sorted, along_z_curve);
  for (size_t index = 0; index < count; index++) {
    const spot at = sorted[index].at;
    if (index && at.x == sorted[index - 1].at.x && at.y == sorted[index - 1].at.y)
      continue;
    distinct.spots[distinct.count] = at;
    distinct.indices[distinct.count++] = sorted[index].index;
  }
  return distinct;
}

static size_t copy_facets(qhT *qh, void *user) {
  strew_delaunay *mesh = user;
  u32 count = 0;
  for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
    if (facet->upperdelaunay || qh_setsize(qh, facet->vertices) != 3 ||
        count == 2 * mesh->spot_count)
      continue;
    u32 *corners = mesh->corners + 3 * (size_t)count;
    bool is_ours = true;
    for (int corner = 0; corner < 3; corner++) {
      corners[corner] = (u32)qh_pointid(qh, SETelemt_(facet->vertices, corner, vertexT)->point);
      is_ours &= corners[corner] < mesh->spot_count;
    }
    const i32 side = is_ours ? strew_turn_of(mesh->spots, corners[0], corners[1], corners[2]) : 0;
    if (side < 0)
      memcpy(corners, (u32[]){corners[1], corners[0]}, 2 * sizeof(u32));
    count += side != 0;
  }
  return count;
}

/* Puts Qhull's triangles in the mesh's corners. There are none if it gave up. */
static u32 run_qhull(strew_delaunay *mesh) {
  coordT *coordinates = strew_job_allocate(mesh->job, mesh->spot_count, 2 * sizeof(coordT));
  if (!coordinates)
    return 0;
  const spot middle = mesh->spots[mesh->spot_count / 2];
  for (size_t index = 0; index < mesh->spot_count; index++) {
    coordinates[2 * index] = ldexp((double)(mesh->spots[index].x - middle.x), -SPOT_BITS);
    coordinates[2 * index + 1] = ldexp((double)(mesh->spots[index].y - middle.y), -SPOT_BITS);
  }
  return (u32)strew_run_qhull(mesh->job, "Qt Qz Q5", 2, mesh->spot_count, coordinates, copy_facets,
                              mesh);
}

/* Coarse to fine along the curve, which keeps both the walks and the flips few. */
static void insert_missing(strew_delaunay *mesh) {
  bool *is_vertex = strew_job_allocate(mesh->job, mesh->spot_count, sizeof *is_vertex);
  if (!is_vertex)
    return;
  for (u32 edge = 0; edge < mesh->edge_count; edge++)
    if (mesh->corners[edge] != FAR_VERTEX)
      is_vertex[mesh->corners[edge]] = true;
  for (u32 step = 1U << 30; step; step /= 4) {
    for (u32 vertex = 0; vertex < mesh->spot_count; vertex += step) {
      if (vertex % 4096 == 0 && !strew_job_progress(mesh->job, 0.8))
        return;
      if (!is_vertex[vertex])
        strew_delaunay_insert(mesh, vertex);
      is_vertex[vertex] = true;
    }
  }
}

static int by_corners(const void *first, const void *second) {
  const u32 *a = first;
  const u32 *b = second;
  const int corner = a[0] == b[0];
  return a[corner] < b[corner] ? -1 : 1;
}

static strew_triangle_list list_triangles(strew_delaunay *mesh, const u32 *indices) {
  strew_triangle_list list = {0};
  for (u32 edge = 0; edge < mesh->edge_count; edge += 3) {
    const u32 *from = mesh->corners + edge;
    if (from[0] == FAR_VERTEX || from[1] == FAR_VERTEX || from[2] == FAR_VERTEX)
      continue;
    const u32 own[3] = {indices[from[0]], indices[from[1]], indices[from[2]]};
    const u32 lowest = lesser(lesser(own[0], own[1]), own[2]);
    const u32 first = own[0] == lowest ? 0 : own[1] == lowest ? 1 : 2;
    for (u32 corner = 0; corner < 3; corner++)
      mesh->corners[3 * list.count + corner] = own[(first + corner) % 3];
    list.count++;
  }
  qsort(mesh->corners, list.count, 3 * sizeof(u32), by_corners);
  list.corners = strew_job_buffer_from(mesh->job, mesh->corners, list.count, 3 * sizeof(u32));
  return list;
}

strew_triangle_list strew_triangulate_any(strew_job *job, const strew_points *points) {
  const distinct_points distinct = find_distinct(job, points);
  u32 third = 2;
  while (third < distinct.count && !strew_turn_of(distinct.spots, 0, 1, third))
    third++;
  strew_delaunay mesh;
  if (third >= distinct.count || !strew_delaunay_begin(&mesh, job, distinct.spots, distinct.count))
    return (strew_triangle_list){strew_job_buffer(job, 0, 1), 0};
  strew_report_duplicates(job, strew_result_count(points) - distinct.count);
  if (!strew_job_progress(job, 0.1) || !strew_delaunay_adopt(&mesh, run_qhull(&mesh))) {
    if (!strew_job_ok(job))
      return (strew_triangle_list){0};
    strew_log(strew_job_context(job), STREW_LOG_INFO,
              "triangulate: these points are beyond Qhull's precision, so they go in one by one");
    const bool turns_left = strew_turn_of(distinct.spots, 0, 1, third) > 0;
    memcpy(mesh.corners, (u32[]){!turns_left, turns_left, third}, 3 * sizeof(u32));
    strew_delaunay_adopt(&mesh, 1);
  }
  insert_missing(&mesh);
  return strew_job_ok(job) ? list_triangles(&mesh, distinct.indices) : (strew_triangle_list){0};
}

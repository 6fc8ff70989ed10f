#include "slab.h"

#include "../common/sink.h"
#include "dialect/hash.h"

#include <math.h>

#define NONE UINT32_MAX

/* An edge is the corner that it leaves: 3 * triangle + 0, 1 or 2. */
typedef struct slab_work {
  strew_job *job;
  strew_slab *slab;
  uint32_t *starts, *edges; /* Those that leave each vertex. */
  uint32_t *twins;
} slab_work;

static uint32_t next_edge(uint32_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
static uint32_t previous_edge(uint32_t edge) { return edge % 3 ? edge - 1 : edge + 2; }

static bool refuse(strew_job *job, const char *fault) {
  return strew_job_fail(job, STREW_ERROR_INPUT,
                        "base needs a terrain, with one height at each place, but this mesh %s",
                        fault);
}

/* 1 if the triangles face up, -1 if down, and 0 if both. */
static int facing_of(const strew_surface *surface) {
  const double extent = strew_surface_extent(surface);
  const double scale[3] = {1 / extent, 1 / extent, 0};
  double areas[2] = {0, 0};
  for (size_t triangle = 0; triangle < surface->triangle_count; triangle++) {
    double cross[3];
    strew_surface_cross(surface, triangle, scale, cross);
    areas[cross[2] < 0] += fabs(cross[2]);
  }
  return areas[1] < 1e-6 * areas[0] ? 1 : areas[0] < 1e-6 * areas[1] ? -1 : 0;
}

/* Rounds the vertices, and returns for each the first that has its x and y. */
static uint32_t *join_vertices(strew_job *job, const strew_surface *surface, const double offset[3],
                               strew_slab *slab) {
  size_t slot_count = 2;
  while (slot_count < 2 * surface->vertex_count)
    slot_count *= 2;
  uint32_t *slots = strew_job_allocate(job, slot_count, sizeof *slots); /* A vertex plus 1. */
  uint32_t *firsts = strew_job_allocate(job, surface->vertex_count, sizeof *firsts);
  for (size_t vertex = 0; strew_goes_on(job, vertex, surface->vertex_count, 0, 0.1); vertex++) {
    double position[3];
    strew_surface_position(surface, vertex, position);
    float *own = slab->vertices[vertex];
    for (int axis = 0; axis < 3; axis++)
      own[axis] = (float)(position[axis] - offset[axis]) + 0.0F; /* No -0. */
    size_t slot = hash_with(bits_of_float(own[0]), bits_of_float(own[1])) & (slot_count - 1);
    while (slots[slot] && (slab->vertices[slots[slot] - 1][0] != own[0] ||
                           slab->vertices[slots[slot] - 1][1] != own[1]))
      slot = (slot + 1) & (slot_count - 1);
    slots[slot] = slots[slot] ? slots[slot] : (uint32_t)vertex + 1;
    firsts[vertex] = slots[slot] - 1;
  }
  strew_job_free(job, slots);
  return strew_job_ok(job) ? firsts : NULL;
}

/* Leaves out those that joining has made lines. */
static void take_triangles(const strew_surface *surface, const uint32_t *firsts, int facing,
                           strew_slab *slab) {
  for (size_t triangle = 0; triangle < surface->triangle_count; triangle++) {
    uint32_t *own = slab->triangles + 3 * slab->triangle_count;
    for (size_t corner = 0; corner < 3; corner++)
      own[facing > 0 ? corner : 2 - corner] = firsts[surface->triangles[3 * triangle + corner]];
    slab->triangle_count += own[0] != own[1] && own[1] != own[2] && own[2] != own[0];
  }
}

/* The edge from one vertex to another, NONE, or NONE - 1 if there are several. It is looked for at
 * the end with fewer edges, since a fan's hub may have very many. */
static uint32_t edge_between(const slab_work *work, uint32_t from, uint32_t to) {
  const uint32_t *starts = work->starts;
  const uint32_t *corners = work->slab->triangles;
  const uint32_t end = starts[from + 1] - starts[from] <= starts[to + 1] - starts[to] ? from : to;
  uint32_t found = NONE;
  for (uint32_t at = starts[end]; at < starts[end + 1]; at++) {
    const uint32_t edge = end == from ? work->edges[at] : previous_edge(work->edges[at]);
    if (corners[edge] == from && corners[next_edge(edge)] == to)
      found = found == NONE ? edge : NONE - 1;
  }
  return found;
}

static bool find_twins(slab_work *work) {
  const strew_slab *slab = work->slab;
  const uint32_t *corners = slab->triangles;
  const uint32_t count = 3 * (uint32_t)slab->triangle_count;
  work->starts = strew_job_allocate(work->job, slab->vertex_count + 2, sizeof(uint32_t));
  work->edges = strew_job_allocate(work->job, count, sizeof(uint32_t));
  work->twins = strew_job_allocate(work->job, count, sizeof(uint32_t));
  if (!work->twins)
    return false;
  for (uint32_t edge = 0; edge < count; edge++)
    work->starts[corners[edge] + 2]++;
  for (size_t vertex = 0; vertex < slab->vertex_count; vertex++)
    work->starts[vertex + 2] += work->starts[vertex + 1];
  for (uint32_t edge = 0; edge < count; edge++)
    work->edges[work->starts[corners[edge] + 1]++] = edge;
  for (uint32_t edge = 0; strew_goes_on(work->job, edge, count, 0.1, 0.4); edge++) {
    work->twins[edge] = edge_between(work, corners[next_edge(edge)], corners[edge]);
    const bool is_lone = work->twins[edge] == NONE;
    if (work->twins[edge] == NONE - 1 ||
        (is_lone && edge_between(work, corners[edge], corners[next_edge(edge)]) != edge))
      return refuse(work->job, "overlaps itself, at least once it is rounded to floats");
    work->slab->rim_count += is_lone;
  }
  return strew_job_ok(work->job);
}

/* Where two stretches of rim touch, four walls would share an edge. The fan of triangles that
 * begins at `edge` gets a vertex of its own, a little way inside its first triangle. */
static void part_fan(slab_work *work, uint32_t edge) {
  strew_slab *slab = work->slab;
  const float *old = slab->vertices[slab->triangles[edge]];
  const float *left = slab->vertices[slab->triangles[next_edge(edge)]];
  const float *right = slab->vertices[slab->triangles[previous_edge(edge)]];
  float *own = slab->vertices[slab->vertex_count];
  for (int halvings = 10; halvings > 1; halvings--) {
    for (int axis = 0; axis < 3; axis++)
      own[axis] = (float)(old[axis] +
                          ldexp((double)left[axis] + right[axis] - 2.0 * old[axis], -halvings)) +
                  0.0F;
    /* Several steps of the floats, so that the copies of one vertex round apart. */
    if (fmaxf(fabsf(own[0] - old[0]), fabsf(own[1] - old[1])) >
        0x1p-20F * fmaxf(fabsf(old[0]), fabsf(old[1])))
      break;
  }
  if (own[0] == old[0] && own[1] == old[1])
    refuse(work->job, "touches itself on a scale that floats cannot hold");
  for (; edge != NONE; edge = work->twins[previous_edge(edge)])
    slab->triangles[edge] = (uint32_t)slab->vertex_count;
  slab->vertex_count++;
}

static bool trace_rim(slab_work *work) {
  strew_slab *slab = work->slab;
  const size_t room = slab->vertex_count + slab->rim_count;
  const uint32_t count = 3 * (uint32_t)slab->triangle_count;
  slab->vertices = strew_job_reallocate(work->job, slab->vertices, room, sizeof *slab->vertices);
  slab->rim = strew_job_allocate(work->job, room, sizeof *slab->rim);
  if (!slab->rim)
    return false;
  for (uint32_t edge = 0; edge < count; edge++)
    if (work->twins[edge] == NONE && slab->rim[slab->triangles[edge]]++)
      part_fan(work, edge);
  memset(slab->rim, 0xFF, room * sizeof *slab->rim);
  for (uint32_t edge = 0; edge < count; edge++)
    if (work->twins[edge] == NONE)
      slab->rim[slab->triangles[edge]] = slab->triangles[next_edge(edge)];
  return strew_job_ok(work->job);
}

bool strew_slab_of(strew_job *job, const strew_surface *surface, const double offset[3],
                   strew_slab *slab) {
  const int facing = facing_of(surface);
  if (!facing)
    return refuse(job, "overhangs; a closed one needs no base");
  *slab = (strew_slab){
      .vertices = strew_job_allocate(job, surface->vertex_count, sizeof *slab->vertices),
      .triangles = strew_job_allocate(job, surface->triangle_count, 3 * sizeof(uint32_t)),
      .vertex_count = surface->vertex_count};
  uint32_t *firsts = join_vertices(job, surface, offset, slab);
  if (!firsts)
    return false;
  take_triangles(surface, firsts, facing, slab);
  strew_job_free(job, firsts);
  if (!slab->triangle_count)
    return refuse(job, "has no area once it is rounded to floats");
  slab_work work = {.job = job, .slab = slab};
  return find_twins(&work) && trace_rim(&work);
}

/* A closed mesh as a region. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "dialect/hash.h"
#include "regions/regions.h"
#include "results/result.h"

/* So that places in the words fit 31 bits. */
#define MOST_TRIANGLES 5e7

static u64 edge_at(const strew_outline *outline, size_t corner, bool *is_rising) {
  const u64 from = outline->facets[corner];
  const u64 to = outline->facets[corner % 3 == 2 ? corner - 2 : corner + 1];
  *is_rising = from < to;
  return *is_rising ? from << 32 | to : to << 32 | from;
}

/* In a closed mesh each edge comes an even number of times, so their hashes cancel. If all faces
 * are wound alike it comes as often each way, and the winding number can tell overlapping parts
 * from hollows. */
static bool is_closed(strew_outline *outline) {
  u64 parity = 0;
  u64 balance = 0;
  for (size_t corner = 0; corner < 3 * outline->facet_count; corner++) {
    bool is_rising;
    const u64 hash = hash_with(0, edge_at(outline, corner, &is_rising));
    parity ^= hash;
    balance += is_rising ? hash : 0 - hash;
  }
  outline->map.winding_mask = balance ? 1 : ~0U;
  return outline->facet_count && !parity;
}

static int by_value(const void *a, const void *b) {
  return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static bool refuse_open_mesh(strew_outline *outline) {
  const size_t count = 3 * outline->facet_count;
  u64 *edges = strew_job_allocate(outline->job, count, sizeof *edges);
  if (!edges)
    return false;
  bool is_rising;
  for (size_t corner = 0; corner < count; corner++)
    edges[corner] = edge_at(outline, corner, &is_rising);
  qsort(edges, count, sizeof *edges, by_value);
  size_t open_count = 0;
  u64 example = 0;
  for (size_t index = 0; index < count; index++) {
    if (index + 1 < count && edges[index] == edges[index + 1])
      index++;
    else if (!open_count++)
      example = edges[index];
  }
  if (!open_count)
    return strew_outline_refuse(outline, "mesh", "no triangle of the mesh has an area");
  const double *a = outline->vertices + 3 * (example >> 32);
  const double *b = outline->vertices + 3 * (example & 0xFFFFFFFFU);
  return strew_outline_refuse(outline, "mesh",
                              "the mesh is not closed, so it has no inside: %zu edges lack a face "
                              "on one side, such as (%.9g, %.9g, %.9g) to (%.9g, %.9g, %.9g)",
                              open_count, a[0], a[1], a[2], b[0], b[1], b[2]);
}

static double signed_volume(const strew_outline *outline) {
  double sum = 0;
  for (size_t facet = 0; facet < outline->facet_count; facet++) {
    double at[3][3];
    for (size_t index = 0; index < 9; index++)
      at[index / 3][index % 3] =
          outline->vertices[3 * (size_t)outline->facets[3 * facet + index / 3] + index % 3] -
          outline->low[index % 3];
    for (size_t axis = 0; axis < 3; axis++)
      sum += at[0][axis] * (at[1][(axis + 1) % 3] * at[2][(axis + 2) % 3] -
                            at[1][(axis + 2) % 3] * at[2][(axis + 1) % 3]);
  }
  return sum / 6;
}

static bool copy_mesh(strew_outline *outline, const strew_mesh *mesh) {
  strew_job *job = outline->job;
  if (mesh->kind != STREW_KIND_MESH || !mesh->triangle_count)
    return strew_outline_refuse(outline, "mesh", "mesh needs triangles, but this has none");
  if (mesh->dimensions != 3)
    return strew_outline_refuse(outline, "mesh",
                                "the mesh is not closed, so it has no inside: it is a 2D mesh or a "
                                "terrain");
  if ((double)mesh->triangle_count > MOST_TRIANGLES || (double)mesh->count > 3 * MOST_TRIANGLES)
    return strew_outline_refuse(outline, "mesh", "a region takes at most %.0f triangles, not %zu",
                                MOST_TRIANGLES, mesh->triangle_count);
  const double *positions = strew_job_view(job, mesh->positions);
  outline->facets = (uint32_t *)strew_job_view(job, mesh->triangles);
  outline->vertices = strew_job_reallocate(job, NULL, mesh->count, 3 * sizeof(double));
  uint32_t *facets = strew_job_reallocate(job, NULL, mesh->triangle_count, 3 * sizeof *facets);
  if (!facets)
    return false;
  memcpy(outline->vertices, positions, mesh->count * 3 * sizeof(double));
  outline->facets = memcpy(facets, outline->facets, mesh->triangle_count * 3 * sizeof *facets);
  outline->vertex_count = mesh->count;
  outline->facet_count = mesh->triangle_count;
  return true;
}

bool strew_outline_mesh(strew_outline *outline, const strew_mesh *mesh, strew_region_index *index) {
  outline->map = (region_map){.shape = REGION_MESH, .axes = 3};
  if (!copy_mesh(outline, mesh) || !strew_outline_weld(outline, "mesh"))
    return false;
  /* A repeated face is where two solids touch, or the other side of a wall, or a slip. The first
   * reading that closes the mesh is taken. */
  const strew_outline welded = *outline;
  for (strew_cancelling cancelling = STREW_CANCEL_OPPOSED;; cancelling++) {
    *outline = welded;
    if (!strew_outline_merge(outline, cancelling))
      return false;
    if (is_closed(outline))
      break;
    if (cancelling == STREW_CANCEL_NEVER)
      return refuse_open_mesh(outline);
  }
  index->measure = fabs(signed_volume(outline));
  return strew_outline_build_tree(outline);
}

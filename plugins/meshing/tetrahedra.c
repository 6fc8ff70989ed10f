/* Any 3D points, through Qhull. Its answer stands if exact tests bear it out. They do not where
 * points share a sphere or a plane, as in a lattice; then the points go in one by one. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "built_in.h"
#include "cells.h"
#include "engines.h"
#include "host.h"

static int along_z_curve(const void *first, const void *second) {
  const strew_site *a = first;
  const strew_site *b = second;
  uint64_t greatest = 0;
  int deciding = 0;
  for (int axis = 0; axis < 3; axis++) {
    const uint64_t change = (uint64_t)(a->at[axis] ^ b->at[axis]);
    if (greatest < change && greatest < (greatest ^ change)) {
      greatest = change;
      deciding = axis;
    }
  }
  if (!greatest)
    return a->index < b->index ? -1 : 1;
  return a->at[deciding] < b->at[deciding] ? -1 : 1;
}

/* Gives the mesh the distinct points, along a Z curve. Returns how far the rounding of doubles may
 * have moved one, in the sites' units. */
static double find_sites(strew_cells *mesh, const strew_points *points) {
  const size_t count = strew_result_count(points);
  const double *positions = strew_job_view(mesh->job, strew_result_position_buffer(points));
  strew_site *sites = strew_job_allocate(mesh->job, count, sizeof *sites);
  double low[3], high[3];
  if (!strew_job_bounds(mesh->job, points, low, high))
    return 0;
  const int exponent = strew_integer_exponent(low, high);
  double rounding = ldexp(DBL_EPSILON, SPOT_BITS);
  for (size_t axis = 0; axis < 3; axis++) {
    rounding = fmax(rounding, ldexp(fmax(-low[axis], high[axis]) * DBL_EPSILON, exponent));
    for (size_t index = 0; index < count; index++) {
      sites[index].at[axis] = strew_to_integer(positions[3 * index + axis], low[axis], exponent);
      sites[index].index = (uint32_t)index;
    }
  }
  qsort(sites, count, sizeof *sites, along_z_curve);
  for (size_t index = 0; index < count; index++)
    if (!index || memcmp(sites[index].at, sites[mesh->site_count - 1].at, sizeof sites->at) != 0)
      sites[mesh->site_count++] = sites[index];
  mesh->sites = sites;
  return rounding;
}

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Picks corners that are each the farthest from the point, line or plane of those before.
 * Returns how many dimensions they span, beyond `tolerance`. */
static int find_first_cell(const strew_cells *mesh, double tolerance, uint32_t corners[4]) {
  double directions[3][3];
  corners[0] = 0;
  for (int spanned = 0; spanned < 3; spanned++) {
    double farthest = 0;
    for (uint32_t site = 1; site < mesh->site_count; site++) {
      double rest[3];
      for (int axis = 0; axis < 3; axis++)
        rest[axis] = (double)(mesh->sites[site].at[axis] - mesh->sites[0].at[axis]);
      /* Twice over, since thin shapes leave the directions not quite at right angles. */
      for (int turn = 0; turn < 2 * spanned; turn++) {
        const double along = dot(rest, directions[turn % spanned]);
        for (int axis = 0; axis < 3; axis++)
          rest[axis] -= along * directions[turn % spanned][axis];
      }
      if (dot(rest, rest) <= farthest)
        continue;
      farthest = dot(rest, rest);
      corners[spanned + 1] = site;
      for (int axis = 0; axis < 3; axis++)
        directions[spanned][axis] = rest[axis] / sqrt(farthest);
    }
    if (farthest <= tolerance * tolerance)
      return spanned;
  }
  return 3;
}

static void refuse_flat_points(strew_job *job, size_t count, int spanned) {
  static const char *const places[] = {
      "at one place", "on one line",
      "in one plane; for triangles give x and y alone, or call the third column height"};
  if (count < 4)
    strew_job_fail(job, STREW_ERROR_INPUT, "a tetrahedron needs four points, but there %s %zu",
                   count == 1 ? "is" : "are", count);
  else
    strew_job_fail(job, STREW_ERROR_INPUT, "no tetrahedron can be made: all %zu points lie %s",
                   count, places[spanned]);
}

static size_t copy_facets(qhT *qh, void *user) {
  strew_cells *mesh = user;
  uint32_t count = 0;
  for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
    if (!facet->simplicial)
      return 0;
    facet->visitid = facet->upperdelaunay ? FAR_CORNER : count++;
  }
  if (!strew_cells_reset(mesh, count))
    return 0;
  for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next)
    for (int corner = 0; corner < 4 && !facet->upperdelaunay; corner++) {
      strew_cell *cell = &mesh->cells[facet->visitid];
      cell->across[corner] = SETelemt_(facet->neighbors, corner, facetT)->visitid;
      cell->corners[corner] =
          (uint32_t)qh_pointid(qh, SETelemt_(facet->vertices, corner, vertexT)->point);
      if (cell->corners[corner] >= mesh->site_count)
        return 0;
    }
  return count;
}

static bool take_from_qhull(strew_cells *mesh) {
  coordT *coordinates = strew_job_allocate(mesh->job, mesh->site_count, 3 * sizeof(coordT));
  const strew_site *middle = &mesh->sites[mesh->site_count / 2];
  for (size_t site = 0; coordinates && site < mesh->site_count; site++)
    for (size_t axis = 0; axis < 3; axis++)
      coordinates[3 * site + axis] =
          ldexp((double)(mesh->sites[site].at[axis] - middle->at[axis]), -SPOT_BITS);
  /* Q0 has it give up where it would merge facets, which is slow and leaves flat cells. */
  return strew_job_progress(mesh->job, 0.1) &&
         strew_run_qhull(mesh->job, "Q0 Qz Q5", 3, mesh->site_count, coordinates, copy_facets,
                         mesh) &&
         strew_cells_adopt(mesh);
}

/* Coarse to fine along the curve, which keeps both the walks and the cavities small. */
static void insert_missing(strew_cells *mesh) {
  bool *is_corner = strew_job_allocate(mesh->job, mesh->site_count, sizeof *is_corner);
  if (!is_corner)
    return;
  for (size_t face = 0; face < 4 * mesh->count; face++)
    if (mesh->cells[face / 4].corners[face % 4] != FAR_CORNER)
      is_corner[mesh->cells[face / 4].corners[face % 4]] = true;
  size_t inserted = 0;
  for (int level = 10; level >= 0; level--)
    for (uint32_t site = 0; site < mesh->site_count; site++) {
      /* By hash, since every eighth site of a lattice is a worst case. */
      const uint64_t rank = (site * 0x9E3779B97F4A7C15U) >> 34;
      if (is_corner[site] || rank >> (30 - 3 * level) != 0)
        continue;
      const double done = 0.1 + 0.7 * (double)inserted / mesh->site_count;
      if (inserted++ % 64 == 0 ? !strew_job_progress(mesh->job, done) : !strew_job_ok(mesh->job))
        return;
      strew_cells_insert(mesh, site);
      is_corner[site] = true;
    }
}

void strew_fill_with_tetrahedra(strew_job *job, strew_mesh *result, const strew_domain *domain,
                                bool asks_qhull) {
  strew_cells mesh = {.job = job};
  strew_cell first = {.across = {FAR_CORNER, FAR_CORNER, FAR_CORNER, FAR_CORNER}};
  const double rounding = find_sites(&mesh, result);
  const int spanned = find_first_cell(&mesh, 16 * rounding, first.corners);
  if (spanned < 3) {
    refuse_flat_points(job, strew_result_count(result), spanned);
    return;
  }
  strew_report_duplicates(job, strew_result_count(result) - mesh.site_count);
  const bool is_from_qhull = asks_qhull && take_from_qhull(&mesh);
  strew_job_figure(job, "from_qhull", is_from_qhull);
  if (!is_from_qhull && strew_cells_reset(&mesh, 1)) {
    mesh.cells[0] = first;
    if (!strew_cells_adopt(&mesh))
      refuse_flat_points(job, strew_result_count(result), 2);
  }
  insert_missing(&mesh);
  if (strew_result_sampling(result))
    strew_cells_trim(&mesh, result, &strew_result_sampling(result)->domain);
  strew_cells_trim(&mesh, result, domain);
  strew_cells_list(&mesh, result);
}

/* A mesh's cells and outer faces, in an order that does not depend on how they were found. */
#include "cells.h"

#include <stdlib.h>
#include <string.h>

#include "built_in.h"
#include "common/frames.h"
#include "common/regions.h"

static void swap(uint32_t *corners, int one, int other) {
  const uint32_t kept = corners[one];
  corners[one] = corners[other];
  corners[other] = kept;
}

/* Brings the lowest corners to the front. A second swap, of the last two, keeps the orientation. */
static void turn_to_lowest(uint32_t *corners, int width) {
  for (int front = 0; front < width - 2; front++) {
    int lowest = front;
    for (int other = front + 1; other < width; other++)
      lowest = corners[other] < corners[lowest] ? other : lowest;
    if (lowest != front) {
      swap(corners, front, lowest);
      swap(corners, width - 2, width - 1);
    }
  }
}

/* No two elements begin with the same three corners. */
static int by_corners(const void *first, const void *second) {
  const uint32_t *a = first;
  const uint32_t *b = second;
  const int corner = a[1] == b[1] ? 2 : 1;
  return a[corner] < b[corner] ? -1 : 1;
}

/* Element `number` of those with `width` corners: a cell, or a face. False if it is not listed. */
static bool element_at(const strew_cells *mesh, size_t number, int width, uint32_t corners[4]) {
  const strew_cell *cell = &mesh->cells[width == 4 ? number : number / 4];
  if (strew_far_corner_of(cell) < 4 || (width == 3 && cell->across[number % 4] != FAR_CORNER))
    return false;
  for (int corner = 0; corner < width; corner++) {
    const int own = width == 4 ? corner : strew_face_corners[number % 4][corner];
    corners[corner] = mesh->sites[cell->corners[own]].index;
  }
  turn_to_lowest(corners, width);
  return true;
}

/* Counts the elements out by their first corner, and then sorts the few that share one. */
static strew_buffer *list(const strew_cells *mesh, size_t point_count, int width, size_t *count) {
  uint32_t *ends = strew_job_allocate(mesh->job, point_count + 1, sizeof *ends);
  if (!ends)
    return NULL;
  const size_t candidates = width == 4 ? mesh->count : 4 * mesh->count;
  const size_t size = (size_t)width * sizeof(uint32_t);
  uint32_t corners[4];
  for (size_t number = 0; number < candidates; number++)
    if (element_at(mesh, number, width, corners))
      ends[corners[0] + 1]++;
  for (size_t point = 0; point < point_count; point++)
    ends[point + 1] += ends[point];
  *count = ends[point_count];
  strew_buffer *buffer = strew_job_buffer(mesh->job, *count, size);
  char *elements = strew_job_fill(mesh->job, buffer);
  if (!strew_job_progress(mesh->job, width == 4 ? 0.9 : 0.85))
    return NULL;
  for (size_t number = 0; number < candidates; number++)
    if (element_at(mesh, number, width, corners))
      memcpy(elements + size * ends[corners[0]]++, corners, size);
  for (size_t point = 0, start = 0; point < point_count; start = ends[point++])
    qsort(elements + size * start, ends[point] - start, size, by_corners);
  return buffer;
}

void strew_cells_trim(strew_cells *mesh, const strew_points *points, const strew_domain *domain) {
  if (!domain->mask && !domain->region)
    return;
  strew_mask mask;
  const land_map land = strew_job_land(mesh->job, domain, &mask);
  strew_buffer *region_words;
  const region_map region = strew_job_region(mesh->job, domain, &region_words);
  const u32 *words = strew_job_view(mesh->job, region_words);
  const double *positions = strew_job_view(mesh->job, strew_result_position_buffer(points));
  for (size_t index = 0; index < mesh->count; index++) {
    if (index % 4096 == 0 && !strew_job_progress(mesh->job, 0.8))
      return;
    strew_cell *cell = &mesh->cells[index];
    if (strew_far_corner_of(cell) < 4)
      continue;
    /* Summed in the listed order, so that the rounding is the same however the cell was found. */
    uint32_t corners[4];
    element_at(mesh, index, 4, corners);
    double centre[3] = {0, 0, 0};
    for (size_t term = 0; term < 12; term++)
      centre[term % 3] += positions[3 * (size_t)corners[term / 3] + term % 3] / 4;
    if (!region_holds(&region, words, centre) ||
        (domain->mask && !is_land(&land, mask.host_bits, pixel_holding(&land, 0, centre[0]),
                                  pixel_holding(&land, 1, centre[1]))))
      cell->corners[0] = FAR_CORNER;
  }
}

void strew_cells_list(strew_cells *mesh, strew_mesh *result) {
  if (!strew_job_ok(mesh->job))
    return;
  for (const strew_cell *cell = mesh->cells; cell < mesh->cells + mesh->count; cell++) {
    const int far = strew_far_corner_of(cell);
    const bool is_outside = far < 4 && cell->corners[(far + 1) % 4] != FAR_CORNER;
    for (const uint32_t *face = cell->across; is_outside && face < cell->across + 4; face++)
      if (*face != FAR_CORNER)
        mesh->cells[*face / 4].across[*face % 4] = FAR_CORNER;
  }
  size_t count = 0;
  strew_buffer *triangles = list(mesh, strew_result_count(result), 3, &count);
  if (count == 0)
    strew_job_fail(mesh->job, STREW_ERROR_INPUT,
                   "no tetrahedron of the %zu points lies inside the domain; sample more finely",
                   strew_result_count(result));
  strew_job_set_triangles(mesh->job, result, count, triangles);
  strew_buffer *tetrahedra = list(mesh, strew_result_count(result), 4, &count);
  strew_job_set_tetrahedra(mesh->job, result, count, tetrahedra);
}

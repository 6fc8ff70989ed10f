#include "rim.h"

#include <stdlib.h>
#include <string.h>

#include "common/distance.h"
#include "common/frames.h"
#include "common/parts.h"
#include "plane.h"

/* In spacings: the hull's corners, their other triangles, and what those need to be right. */
#define RIM_WIDTH 8.0

typedef struct placed {
  i64 row, column;
  double position[2];
} placed;

bool strew_needs_rim(const strew_domain *domain, const strew_sample_params *params) {
  if (!domain->part.has_rim || domain->unbounded || domain->mask || domain->region ||
      params->outline)
    return false;
  bool is_near = false;
  for (int axis = 0; axis < 2; axis++)
    is_near |= domain->part.low[axis] < domain->origin.values[axis] + 3 * params->min_distance ||
               domain->part.high[axis] > domain->origin.values[axis] + domain->size.values[axis] -
                                             3 * params->min_distance;
  return is_near;
}

/* Sides 0 to 3 are the walls. */
static strew_part part_for(const strew_domain *domain, double spacing, int side) {
  if (side == 4)
    return domain->part;
  strew_part part = {.is_set = true,
                     .low = {-INFINITY, -INFINITY, -INFINITY},
                     .high = {INFINITY, INFINITY, INFINITY}};
  const int axis = side / 2;
  if (side % 2)
    part.low[axis] = domain->origin.values[axis] + domain->size.values[axis] - RIM_WIDTH * spacing;
  else
    part.high[axis] = domain->origin.values[axis] + RIM_WIDTH * spacing;
  return part;
}

static int compare_cells(const void *a, const void *b) {
  const placed *first = a;
  const placed *second = b;
  return first->row != second->row
             ? (first->row > second->row) - (first->row < second->row)
             : (first->column > second->column) - (first->column < second->column);
}

strew_points *strew_sample_with_rim(strew_job *job, const strew_domain *domain,
                                    const strew_sample_params *params) {
  const lattice grid = strew_lattice_over(domain, params->min_distance);
  placed *all = NULL;
  size_t count = 0;
  for (int side = 0; side <= 4; side++) {
    strew_domain strip = *domain;
    strip.part = part_for(domain, params->min_distance, side);
    const strew_points *points =
        strew_job_keep_part(job, strew_sample_plane(job, &strip, params), &strip.part);
    const double *at = points ? strew_job_view(job, strew_result_position_buffer(points)) : NULL;
    all = at ? strew_job_reallocate(job, all, count + strew_result_count(points) + 1, sizeof *all)
             : NULL;
    if (!all)
      return NULL;
    for (size_t index = 0; index < strew_result_count(points); index++, at += 2)
      all[count++] = (placed){lattice_step(&grid, at[1]) >> CELL_BITS,
                              lattice_step(&grid, at[0]) >> CELL_BITS,
                              {at[0], at[1]}};
  }
  qsort(all, count, sizeof *all, compare_cells);
  double *positions = strew_job_allocate(job, count, 2 * sizeof *positions);
  size_t kept = 0;
  for (size_t index = 0; positions && index < count; index++)
    if (!index || compare_cells(&all[index - 1], &all[index]))
      memcpy(positions + 2 * kept++, all[index].position, sizeof all->position);
  strew_points *points = strew_job_points(
      job, 2, kept, strew_job_buffer_from(job, positions, kept, 2 * sizeof *positions));
  strew_job_note_distance(job, points, params->min_distance);
  return points;
}

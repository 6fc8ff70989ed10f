#include "landing.h"

#include <math.h>

#include "catalog.h"
#include "common/georeference.h"
#include "heights.h"
#include "triangle_index.h"

/* In spacings. Noise stops one short of its domain's far walls, and a pixel's edge half of one. */
#define RIM 1.001

static void share_spots(strew_job *job, strew_buffer *positions, const strew_landing *landing,
                        strew_buffer *misses) {
  strew_job_share_by_items(
      job, STREW_BUFFERS(positions, landing->heights, landing->normals, landing->slopes, misses));
}

static void land_on_grid(strew_job *job, const strew_landing_task *task, drape_args args,
                         strew_buffer *positions, const strew_landing *landing,
                         strew_buffer *misses) {
  const strew_grid_shape *shape = strew_result_grid_shape(task->surface);
  args.grid = strew_job_height_grid(job, task->surface, task->domain);
  for (int axis = 0; axis < 2; axis++) {
    args.low[axis] = shape->origin[axis] - RIM * shape->spacing[axis];
    args.high[axis] = shape->origin[axis] + (args.grid.size[axis] - 1 + RIM) * shape->spacing[axis];
  }
  share_spots(job, positions, landing, misses);
  strew_job_launch(job, &strew_kernel_drape_on_grid, &args, strew_result_count(task->spots), 1,
                   STREW_BUFFERS(positions, strew_job_heights(job, task->surface), landing->heights,
                                 landing->normals, landing->slopes, misses));
}

static void land_on_mesh(strew_job *job, const strew_landing_task *task, drape_args args,
                         strew_buffer *positions, const strew_landing *landing,
                         strew_buffer *misses) {
  const strew_mesh *mesh = task->surface;
  strew_buffer *heights = strew_job_heights(job, mesh);
  const strew_triangle_index index = strew_job_triangle_index(job, mesh, heights);
  memcpy(args.low, index.low, sizeof args.low);
  memcpy(args.high, index.high, sizeof args.high);
  args.mesh_dimensions = (u32)strew_result_dimensions(mesh);
  strew_job_expect(job, task->done);
  share_spots(job, positions, landing, misses);
  strew_job_launch(job, &strew_kernel_drape_on_mesh, &args, strew_result_count(task->spots), 1,
                   STREW_BUFFERS(positions, strew_result_position_buffer(mesh), heights,
                                 index.boxes, index.cells, index.listed,
                                 strew_result_triangle_buffer(mesh), landing->heights,
                                 landing->normals, landing->slopes, misses));
}

strew_landing strew_job_land_on(strew_job *job, const strew_landing_task *task) {
  if (!strew_job_ok(job))
    return (strew_landing){0};
  const size_t count = strew_result_count(task->spots);
  const size_t normal_count = task->wants_normals ? count : 0;
  strew_landing landing = {strew_job_buffer(job, count, sizeof(float)),
                           strew_job_buffer(job, normal_count, 3 * sizeof(float)),
                           strew_job_buffer(job, normal_count, sizeof(float)), 0};
  strew_buffer *misses = strew_job_buffer(job, count + 1, sizeof(u32));
  drape_args args = {.dimensions = (u32)strew_result_dimensions(task->spots),
                     .fallback =
                         isnan(task->fallback) ? DRAPE_NO_DATA : bits_of_float(task->fallback),
                     .wants_normals = task->wants_normals};
  const strew_grid_shape *shape = strew_result_grid_shape(task->spots);
  if (shape) {
    memcpy(args.origin, shape->origin, sizeof args.origin);
    memcpy(args.spacing, shape->spacing, sizeof args.spacing);
    args.columns = (u32)shape->columns;
    args.rows = (u32)shape->rows;
  }
  strew_buffer *positions =
      shape ? strew_job_buffer(job, 0, 1) : strew_result_position_buffer(task->spots);
  strew_job_expect(job, task->done);
  if (strew_result_kind(task->surface) == STREW_KIND_GRID)
    land_on_grid(job, task, args, positions, &landing, misses);
  else
    land_on_mesh(job, task, args, positions, &landing, misses);
  landing.missed = count ? strew_job_scan(job, misses, count) : 0;
  strew_job_release(job, misses);
  return landing;
}

bool strew_job_ground_plan(strew_job *job, const strew_domain *domain, const strew_result *surface,
                           double low[2], double size[2]) {
  const bool has_size = domain->size.count >= 2;
  double from[3] = {0};
  double to[3] = {0};
  if (!has_size)
    strew_job_bounds(job, surface, from, to);
  for (int axis = 0; axis < 2; axis++) {
    low[axis] = has_size ? domain->origin.values[axis] : from[axis];
    size[axis] = has_size ? domain->size.values[axis] : to[axis] - from[axis];
  }
  return strew_job_ok(job);
}

static double samples_along(strew_numbers resolution, const double size[2], int axis) {
  if (resolution.count > 1)
    return resolution.values[axis];
  const double share = size[axis] / fmax(size[0], size[1]);
  return fmax(2, floor((resolution.values[0] - 1) * share + 0.5) + 1);
}

strew_grid *strew_job_grid_across(strew_job *job, const strew_domain *domain,
                                  const strew_result *surface, strew_numbers resolution) {
  strew_grid_shape shape = {.dimensions = 2};
  double size[2];
  if (!strew_job_ground_plan(job, domain, surface, shape.origin, size))
    return NULL;
  if (!(size[0] > 0 && size[1] > 0 && isfinite(size[0] + size[1]))) {
    strew_job_fail(job, STREW_ERROR_INPUT, "the surface covers no area, seen from above");
    return NULL;
  }
  shape.columns = (size_t)samples_along(resolution, size, 0);
  shape.rows = (size_t)samples_along(resolution, size, 1);
  shape.spacing[0] = size[0] / (double)(shape.columns - 1);
  shape.spacing[1] = size[1] / (double)(shape.rows - 1);
  strew_grid *grid = strew_job_grid(job, &shape);
  strew_job_copy_georeference(job, grid, surface);
  return grid;
}

double strew_most_samples(const strew_domain *domain, strew_numbers resolution) {
  const double *size = domain->size.count >= 2 ? domain->size.values : (const double[]){1, 1};
  return samples_along(resolution, size, 0) * samples_along(resolution, size, 1);
}

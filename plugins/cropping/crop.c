/* The step `crop`. */
#include <strew/crop.h>
#include <string.h>

#include "common/gather.h"
#include "common/grids.h"
#include "common/parts.h"
#include "common/surface.h"
#include "common/vertex_normals.h"

#define LEFT_OUT UINT32_MAX

static const strew_param param_table[] = {{0}};
static const strew_crop_params defaults = {sizeof defaults};

static strew_status plan_crop(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  if (plan->kind == STREW_KIND_NONE)
    return strew_fail(context, STREW_ERROR_INPUT, "crop needs points, a mesh or a grid to cut");
  if (!request->domain->size.count && !request->domain->part.is_set)
    return strew_fail_param(context, "size", "crop needs a domain with a size");
  if (plan->tetrahedron_count > 0)
    return strew_fail(context, STREW_ERROR_INPUT, "tetrahedra cannot be cut into parts");
  if (plan->kind != STREW_KIND_POINTS && strew_may_have_normals(plan))
    strew_plan_add(plan, "normal", 3 * sizeof(float));
  plan->is_on_host = plan->kind != STREW_KIND_POINTS;
  plan->scalar_seconds = plan->count * 1e-8;
  /* To the far corners, or to the shared border and the samples that give its normals. */
  plan->reach = plan->kind == STREW_KIND_POINTS ? 0 : 2 * plan->widest_gap;
  plan->widest_gap = 0;
  plan->is_sampled = false;
  plan->is_local = true;
  return STREW_OK;
}

static bool is_in_part(const strew_part *part, const double *position, size_t dimensions) {
  bool is_inside = true;
  for (size_t axis = 0; axis < dimensions; axis++)
    is_inside &= position[axis] >= part->low[axis] && position[axis] < part->high[axis];
  return is_inside;
}

static uint32_t first_corner(const uint32_t *corners) {
  const uint32_t least = corners[0] < corners[1] ? corners[0] : corners[1];
  return least < corners[2] ? least : corners[2];
}

static strew_mesh *crop_mesh(strew_job *job, const strew_mesh *input, const strew_part *part) {
  const size_t count = strew_result_count(input);
  const size_t dimensions = (size_t)strew_result_dimensions(input);
  const double *positions = strew_job_view(job, strew_result_position_buffer(input));
  const uint32_t *corners = strew_job_view(job, strew_result_triangle_buffer(input));
  const size_t corner_count = 3 * strew_result_triangle_count(input);
  bool *is_own = strew_job_allocate(job, count, sizeof *is_own);
  uint32_t *numbers = strew_job_allocate(job, count, sizeof *numbers);
  uint32_t *kept = strew_job_allocate(job, count, sizeof *kept);
  uint32_t *own = strew_job_allocate(job, corner_count, sizeof *own);
  if (!strew_job_ok(job))
    return NULL;
  for (size_t vertex = 0; vertex < count; vertex++) {
    is_own[vertex] = is_in_part(part, positions + vertex * dimensions, dimensions);
    numbers[vertex] = is_own[vertex] ? 0 : LEFT_OUT;
  }
  size_t own_count = 0;
  for (size_t corner = 0; corner < corner_count; corner++)
    if (is_own[first_corner(corners + corner - corner % 3)])
      numbers[own[own_count++] = corners[corner]] = 0;
  uint32_t kept_count = 0;
  for (uint32_t vertex = 0; vertex < count; vertex++)
    if (numbers[vertex] != LEFT_OUT)
      kept[numbers[vertex] = kept_count++] = vertex;
  for (size_t corner = 0; corner < own_count; corner++)
    own[corner] = numbers[own[corner]];
  strew_mesh *mesh = strew_job_gather(job, input, kept, kept_count);
  strew_job_set_triangles(job, mesh, own_count / 3,
                          strew_job_buffer_from(job, own, own_count, sizeof *own));
  return mesh;
}

static strew_grid *crop_grid(strew_job *job, const strew_grid *input, const strew_part *part) {
  const strew_grid_shape *whole = strew_result_grid_shape(input);
  size_t first[3];
  const strew_grid_shape shape = strew_grid_part(whole, part, true, first);
  const size_t count = shape.columns * shape.rows * shape.layers;
  if (!count)
    return strew_job_points(job, whole->dimensions, 0, strew_job_buffer(job, 0, 1));
  strew_grid *grid = strew_job_grid(job, &shape);
  uint32_t *kept = strew_job_allocate(job, count, sizeof *kept);
  const size_t top = whole->rows - first[1] - shape.rows;
  for (size_t line = 0; kept && line < shape.rows * shape.layers; line++) {
    const size_t row = (first[2] + line / shape.rows) * whole->rows + top + line % shape.rows;
    for (size_t column = 0; column < shape.columns; column++)
      kept[line * shape.columns + column] = (uint32_t)(row * whole->columns + first[0] + column);
  }
  strew_job_gather_attributes(job, grid, input, kept, kept ? count : 0);
  return grid;
}

static strew_result *run_crop(strew_job *job, const strew_request *request) {
  const strew_part part = strew_domain_part(request->domain);
  if (strew_result_kind(request->input) == STREW_KIND_POINTS)
    return strew_job_keep_part(job, request->input, &part);
  const strew_result *input = strew_job_with_normals(job, request->input);
  strew_result *cut = strew_result_kind(input) == STREW_KIND_MESH ? crop_mesh(job, input, &part)
                                                                  : crop_grid(job, input, &part);
  strew_job_set_extra(job, cut, STREW_CUT_EXTRA, strew_job_buffer_from(job, &(char){1}, 1, 1));
  return cut;
}

const strew_step strew_crop_step = {
    .table = {"crop",
              "Keeps what belongs to the domain's box, so that neighbouring boxes fit together.",
              param_table, &defaults, sizeof defaults},
    .roles = STREW_STEP_CROPS,
    .plan = plan_crop,
    .run = run_crop,
};

void strew_crop_init(strew_crop_params *params, size_t struct_size) {
  strew_params_init(&strew_crop_step.table, params, struct_size);
}

strew_status strew_crop(strew_context *context, const strew_domain *domain,
                        const strew_result *input, const strew_crop_params *params,
                        strew_result **output) {
  return strew_step_call(context, &strew_crop_step, domain, input, params, output);
}

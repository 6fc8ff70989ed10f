#include "prepare.h"

#include "../picture/picture.h"
#include "common/values.h"
#include "elevation/heights.h"
#include "elevation/landing.h"

#include <math.h>

/* Engines want a power of two, plus one. */
enum { USUAL_RESOLUTION = 1025 };

static strew_numbers resolution_of(const strew_write_params *params) {
  return params->resolution.count ? params->resolution : (strew_numbers){1, {USUAL_RESOLUTION}};
}

bool strew_is_resampled(const strew_format *format, const strew_write_params *params,
                        strew_kind kind) {
  const bool is_asked_for =
      params->resolution.count || (kind == STREW_KIND_MESH && params->depth == 16);
  if (kind != STREW_KIND_MESH && kind != STREW_KIND_GRID)
    return false;
  if (format == &strew_png_format)
    return is_asked_for && !strew_has_viewpoint(params);
  if (format == &strew_npy_format)
    return params->resolution.count;
  return (format->holds & STREW_HOLDS_HEIGHTMAP) && !(format->holds & STREW_HOLDS_MESH) &&
         (is_asked_for || kind == STREW_KIND_MESH);
}

strew_status strew_plan_resampled(strew_context *context, const strew_request *request,
                                  const strew_format *format, strew_plan *plan) {
  strew_plan grid = {.kind = STREW_KIND_GRID, .dimensions = 2};
  strew_status status = strew_check_heights(context, plan, "path", "the heightmap's input");
  grid.count = strew_most_samples(request->domain, resolution_of(request->params));
  strew_plan_add(&grid, "height", sizeof(float));
  if (status == STREW_OK && format->plan_write)
    status = format->plan_write(context, request->params, &grid);
  grid.scratch_bytes += 4 * grid.count + 60 * plan->triangle_count;
  plan->scratch_bytes = grid.result_bytes + grid.scratch_bytes;
  plan->scalar_seconds = grid.count * 1e-7;
  plan->is_on_host = false;
  return status == STREW_OK ? strew_plan_check_size(context, &grid, "resolution") : status;
}

static const strew_grid *resampled(strew_job *job, const strew_request *request) {
  strew_grid *grid =
      strew_job_grid_across(job, request->domain, request->input, resolution_of(request->params));
  const strew_landing_task task = {request->input, grid, request->domain, .fallback = NAN};
  const strew_landing landing = strew_job_land_on(job, &task);
  if (strew_job_ok(job) && landing.missed == strew_result_count(grid))
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "the heightmap would be empty: none of its samples lies on the surface");
  strew_job_set_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1}, landing.heights);
  return grid;
}

static const strew_result *with_uv(strew_job *job, const strew_request *request) {
  const size_t count = strew_result_count(request->input);
  const strew_places places = strew_places_of(job, request->input);
  double low[2];
  double size[2];
  strew_job_ground_plan(job, request->domain, request->input, low, size);
  strew_buffer *buffer = strew_job_buffer(job, count, 2 * sizeof(float));
  float *uv = strew_job_fill(job, buffer);
  for (size_t element = 0; uv && element < count; element++) {
    double position[3];
    strew_place_at(&places, element, position);
    for (int axis = 0; axis < 2; axis++)
      *uv++ = size[axis] > 0 ? (float)((position[axis] - low[axis]) / size[axis]) : 0;
  }
  strew_result *result = strew_job_derive(job, request->input);
  strew_job_set_attribute(job, result, (strew_attribute){"uv", STREW_F32, 2}, buffer);
  return result;
}

const strew_result *strew_job_prepare(strew_job *job, const strew_request *request,
                                      const strew_format *format) {
  const strew_write_params *params = request->params;
  const strew_result *result = request->input;
  if (strew_is_resampled(format, params, strew_result_kind(result)))
    result = resampled(job, request);
  else if (params->uv && format->has_uv)
    result = with_uv(job, request);
  return strew_job_ok(job) ? result : NULL;
}

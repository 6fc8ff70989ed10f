/* The step `drape`. */
#include <math.h>
#include <strew/elevation.h>

#include "catalog.h"
#include "common/georeference.h"
#include "heights.h"
#include "landing.h"

static const strew_param param_table[] = {
    {.name = "on",
     .help = "The surface: a grid or a mesh, as a file or an earlier step's name.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_NEARBY | STREW_PARAM_REQUIRED,
     .offset = offsetof(strew_drape_params, on)},
    {.name = "fallback",
     .help = "The height off the surface and over no-data. If not given there is none, and models "
             "have a hole there.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_drape_params, fallback),
     .minimum = -1e30,
     .maximum = 1e30},
    {.name = "resolution",
     .help =
         "Makes a grid across the domain, or else the surface, with this many samples per axis, "
         "or along the longer.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_drape_params, resolution),
     .minimum = 2,
     .maximum = STREW_MAX_COUNT,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {0},
};

static const strew_drape_params defaults = {.struct_size = sizeof defaults, .fallback = NAN};

static strew_status plan_spots(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_drape_params *params = request->params;
  if (params->resolution.count) {
    *plan = (strew_plan){.kind = STREW_KIND_GRID, .dimensions = 2, .ignores_input = true};
    plan->count = strew_most_samples(request->domain, params->resolution);
    return STREW_OK;
  }
  if (plan->kind == STREW_KIND_NONE || plan->kind == STREW_KIND_TILESET)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "drape needs points to work on, or a resolution to make a grid");
  if (plan->kind == STREW_KIND_GRID && plan->dimensions == 3)
    return strew_fail(context, STREW_ERROR_INPUT, "drape takes a 2D grid, not a 3D one");
  if (plan->tetrahedron_count > 0)
    return strew_fail(context, STREW_ERROR_INPUT, "drape would flatten the input's tetrahedra");
  return STREW_OK;
}

static strew_status plan_drape(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_drape_params *params = request->params;
  const strew_plan *awaited = strew_result_stands_in_for(params->on);
  const strew_plan surface = strew_plan_of(params->on);
  if (surface.kind != STREW_KIND_GRID && surface.kind != STREW_KIND_MESH)
    return strew_fail_param(context, "on", "on needs a grid or a mesh%s",
                            surface.kind == STREW_KIND_POINTS ? "; triangulate the points first"
                                                              : "");
  strew_status status = strew_check_heights(context, &surface, "on", "the surface");
  if (status == STREW_OK)
    status = plan_spots(context, request, plan);
  if (status != STREW_OK)
    return status;
  strew_plan_add(plan, "height", sizeof(float));
  strew_plan_add(plan, "normal", 3 * sizeof(float));
  strew_plan_add(plan, "slope", sizeof(float));
  plan->is_sampled &= plan->dimensions != 3;
  strew_plan_local_unless(plan,
                          params->resolution.count ? "its resolution makes one whole grid" : NULL);
  plan->reach = awaited ? 3 * awaited->widest_gap : 0;
  plan->scratch_bytes = 4 * plan->count + 60 * (awaited ? awaited : &surface)->triangle_count;
  plan->scalar_seconds = plan->count * (surface.kind == STREW_KIND_MESH ? 1.5e-7 : 6e-8);
  return strew_plan_check_size(context, plan, params->resolution.count ? "resolution" : NULL);
}

/* 3D points or a mesh, moved up or down to their heights. */
static strew_result *lowered(strew_job *job, const strew_result *input, strew_buffer *heights) {
  const size_t count = strew_result_count(input);
  strew_buffer *positions = strew_job_buffer(job, count, 3 * sizeof(double));
  strew_job_share_by_items(job,
                           STREW_BUFFERS(strew_result_position_buffer(input), heights, positions));
  strew_job_launch(job, &strew_kernel_drape_lower, &(drape_args){0}, count, 1,
                   STREW_BUFFERS(strew_result_position_buffer(input), heights, positions));
  strew_result *result = strew_job_points(job, 3, count, positions);
  const strew_attribute *attribute;
  for (size_t index = 0; (attribute = strew_result_attribute_at(input, index)); index++)
    strew_job_set_attribute(job, result, *attribute,
                            strew_result_attribute_buffer(input, attribute->name));
  if (strew_result_kind(input) == STREW_KIND_MESH)
    strew_job_set_triangles(job, result, strew_result_triangle_count(input),
                            strew_result_triangle_buffer(input));
  strew_job_copy_extras(job, result, input);
  return result;
}

/* Missing everything is most often a domain that lies elsewhere, so this says where both are. */
static void tell_of_misses(strew_job *job, const strew_landing_task *task, size_t missed) {
  const size_t count = strew_result_count(task->spots);
  strew_job_figure(job, "missed", (double)missed);
  if (!missed || !isnan(task->fallback))
    return;
  double low[2][3];
  double high[2][3];
  if (missed < count)
    strew_log(strew_job_context(job), STREW_LOG_INFO,
              "%zu of %zu places are off the surface or over no-data, and have no height", missed,
              count);
  else if (strew_job_bounds(job, task->spots, low[0], high[0]) &&
           strew_job_bounds(job, task->surface, low[1], high[1]))
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "nothing lies on the surface: it spans (%.9g, %.9g) to (%.9g, %.9g), and the input "
              "(%.9g, %.9g) to (%.9g, %.9g); a domain can follow it with 'like'",
              low[1][0], low[1][1], high[1][0], high[1][1], low[0][0], low[0][1], high[0][0],
              high[0][1]);
}

/* A heightmap's bare levels most often make cliffs of all its slopes. */
static void tell_of_levels(strew_job *job, const strew_result *surface) {
  const strew_attribute *height = strew_result_attribute(surface, "height");
  if (height && (height->type == STREW_U8 || height->type == STREW_U16))
    strew_log(strew_job_context(job), STREW_LOG_INFO,
              "the surface's heights are an image's levels, from 0 to %d; to scale them, read it "
              "with a range",
              height->type == STREW_U8 ? UINT8_MAX : UINT16_MAX);
}

static strew_result *run_drape(strew_job *job, const strew_request *request) {
  const strew_drape_params *params = request->params;
  const strew_landing_task task = {
      .surface = params->on,
      .spots = params->resolution.count
                   ? strew_job_grid_across(job, request->domain, params->on, params->resolution)
                   : request->input,
      .domain = request->domain,
      .fallback = (float)params->fallback,
      .wants_normals = true,
      .done = 1};
  const strew_landing landing = strew_job_land_on(job, &task);
  if (!strew_job_ok(job))
    return NULL;
  tell_of_misses(job, &task, landing.missed);
  tell_of_levels(job, params->on);
  strew_result *result = strew_result_dimensions(task.spots) == 3
                             ? lowered(job, task.spots, landing.heights)
                             : strew_job_derive(job, task.spots);
  strew_job_set_attribute(job, result, (strew_attribute){"height", STREW_F32, 1}, landing.heights);
  strew_job_set_attribute(job, result, (strew_attribute){"normal", STREW_F32, 3}, landing.normals);
  strew_job_set_attribute(job, result, (strew_attribute){"slope", STREW_F32, 1}, landing.slopes);
  const double *usual = strew_result_usual_range(params->on, "height");
  if (usual && strew_result_dimensions(params->on) == 2)
    strew_result_set_usual_range(result, "height", usual[0], usual[1]);
  strew_job_copy_georeference(job, result, params->on);
  return result;
}

const strew_step strew_drape_step = {
    .table = {"drape", "Gives points the height, normal and slope of a grid or a mesh.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_drape,
    .run = run_drape,
};

void strew_drape_init(strew_drape_params *params, size_t struct_size) {
  strew_params_init(&strew_drape_step.table, params, struct_size);
}

strew_status strew_drape(strew_context *context, const strew_domain *domain,
                         const strew_result *input, const strew_drape_params *params,
                         strew_result **output) {
  return strew_step_call(context, &strew_drape_step, domain, input, params, output);
}

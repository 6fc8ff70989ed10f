/* The step `relax`. */
#include <math.h>

#include "built_in.h"
#include "common/charts/page.h"
#include "common/distance.h"
#include "history.h"

enum { USUAL_ITERATIONS = 20, MOST_ITERATIONS = 1000000 };

static const strew_param param_table[] = {
    {.name = "iterations",
     .help = "How often each point moves to the centroid of its cell; 20 if not given. With "
             "relative_radius, the most iterations to try.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relax_params, iterations),
     .minimum = 1,
     .maximum = MOST_ITERATIONS},
    {.name = "relative_radius",
     .help = "Runs until the closest pair is this share of the densest packing's spacing apart. "
             "Up to 0.85 the points stay free of any pattern.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_relax_params, relative_radius),
     .maximum = 1},
    {.name = "weight",
     .help = "A field that draws points to where it is high. Their density tends to its square "
             "root in 2D, and to its power 0.6 in 3D.",
     .type = STREW_PARAM_FIELD,
     .offset = offsetof(strew_relax_params, weight),
     .second_offset = offsetof(strew_relax_params, weight_field),
     .maximum = INFINITY},
    {.name = "fixed",
     .help = "Points that have cells but stay, from a file or an earlier step. They are not in the "
             "result.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relax_params, fixed)},
    {.name = "history",
     .help = "A CSV file for the relative radius after each iteration.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relax_params, history)},
    {.name = "plot",
     .help = "An SVG or HTML file for a chart of the relative radius after each iteration.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_relax_params, plot)},
    {.name = "seed",
     .help = "Picks how points that lie on top of each other part, and how close pairs are shaken.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_relax_params, seed)},
    {0},
};

static const strew_relax_params defaults = {.struct_size = sizeof defaults, .weight = 1};

static strew_status check_points(strew_context *context, const strew_request *request,
                                 const strew_plan *plan) {
  const strew_points *fixed = ((const strew_relax_params *)request->params)->fixed;
  const int axes = request->domain->size.count;
  const int dimensions = plan->dimensions ? plan->dimensions : axes;
  if (plan->kind == STREW_KIND_NONE || plan->kind == STREW_KIND_GRID)
    return strew_fail(context, STREW_ERROR_INPUT, "relax needs points to work on%s",
                      plan->kind == STREW_KIND_GRID ? ", not a grid" : "");
  if (axes == 1)
    return strew_fail_param(context, "size", "relax needs a size of two or three numbers");
  if (axes && axes != dimensions)
    return strew_fail_param(context, "size", "the points are %dD, but the domain is %dD",
                            dimensions, axes);
  if (request->domain->periodic && !axes)
    return strew_fail_param(context, "periodic", "a periodic domain needs a size");
  if (fixed && strew_result_kind(fixed) == STREW_KIND_GRID)
    return strew_fail_param(context, "fixed", "fixed needs points, not a grid");
  if (fixed && dimensions && strew_result_dimensions(fixed) != dimensions)
    return strew_fail_param(context, "fixed", "the fixed points are %dD, but the others are %dD",
                            strew_result_dimensions(fixed), dimensions);
  return STREW_OK;
}

static strew_status plan_relax(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_relax_params *params = request->params;
  const strew_grid *weights = params->weight_field.grid;
  strew_status status = check_points(context, request, plan);
  if (status == STREW_OK)
    status = strew_field_check(context, "weight", &params->weight_field, request->domain, true);
  if (status == STREW_OK)
    status = strew_page_check(context, "plot", params->plot);
  if (status != STREW_OK)
    return status;
  if (weights && plan->dimensions == 2 && strew_result_dimensions(weights) == 3)
    return strew_fail_param(context, "weight", "weight has a 3D grid, but the points are 2D");
  if (weights && params->relative_radius > 0)
    return strew_fail_param(context, "relative_radius",
                            "relative_radius asks for one spacing everywhere, but weight varies "
                            "it; give iterations instead");
  const double count =
      plan->count + (params->fixed ? (double)strew_result_count(params->fixed) : 0);
  if (count > STREW_MAX_COUNT)
    return strew_fail_param(context, "fixed", "relax takes at most %.0f points in all, not %.0f",
                            STREW_MAX_COUNT, count);
  const bool is_3d = plan->dimensions == 3;
  plan->kind = STREW_KIND_POINTS;
  plan->triangle_count = 0;
  plan->is_sampled = false;
  plan->scratch_bytes =
      count * (STREW_RELAXATION_BYTES + STREW_RELAXATION_BYTES_PER_AXIS * (is_3d ? 3 : 2));
  plan->scalar_seconds =
      count * (is_3d ? 1.5e-5 : 2e-6) *
      (params->iterations && params->relative_radius == 0 ? params->iterations : USUAL_ITERATIONS);
  return STREW_OK;
}

/* The domain for points that come without one. */
static strew_domain domain_around(strew_job *job, const strew_relax_params *params,
                                  const strew_points *input) {
  const strew_sampling *sampling = strew_result_sampling(input);
  if (sampling)
    return sampling->domain;
  strew_domain box = strew_domain_defaults();
  double high[3] = {0};
  strew_job_bounds(job, input, box.origin.values, high);
  box.origin.count = box.size.count = strew_result_dimensions(input);
  int wide_axes = 0;
  for (int axis = 0; axis < box.size.count; axis++) {
    box.size.values[axis] = high[axis] - box.origin.values[axis];
    wide_axes += box.size.values[axis] > 0;
  }
  const bool needs_measure =
      params->relative_radius > 0 || params->history || params->plot || params->weight_field.grid;
  if (strew_result_count(input) && (!wide_axes || (needs_measure && wide_axes < box.size.count)))
    strew_job_check(job, strew_fail_param(strew_job_context(job), "size",
                                          "the points' bounding box has no %s, so relax needs a "
                                          "domain with a size",
                                          box.size.count == 2 ? "area" : "volume"));
  return box;
}

static strew_result *moved_copy(strew_job *job, const strew_result *input,
                                strew_buffer *positions) {
  strew_result *result =
      strew_job_points(job, strew_result_dimensions(input), strew_result_count(input), positions);
  const strew_attribute *attribute;
  for (size_t index = 0; (attribute = strew_result_attribute_at(input, index)); index++) {
    strew_job_set_attribute(job, result, *attribute,
                            strew_result_attribute_buffer(input, attribute->name));
    const double *usual = strew_result_usual_range(input, attribute->name);
    if (usual)
      strew_result_set_usual_range(result, attribute->name, usual[0], usual[1]);
  }
  strew_job_copy_extras(job, result, input);
  strew_job_set_extra(job, result, STREW_DISTANCE_EXTRA, NULL);
  return result;
}

static strew_result *run_relax(strew_job *job, const strew_request *request) {
  const strew_relax_params *params = request->params;
  const strew_result *input = request->input;
  const strew_domain domain =
      request->domain->size.count ? *request->domain : domain_around(job, params, input);
  const strew_field_values weight =
      strew_job_field(job, "weight", &params->weight_field, params->weight, &domain, true);
  if (weight.greatest == 0 && strew_job_ok(job))
    strew_job_check(job,
                    strew_fail_param(strew_job_context(job), "weight", "weight is 0 all over"));
  const bool has_target = params->relative_radius > 0;
  strew_relaxation task = {
      .domain = &domain,
      .positions = strew_result_position_buffer(input),
      .count = strew_result_count(input),
      .fixed =
          params->fixed ? strew_job_view(job, strew_result_position_buffer(params->fixed)) : NULL,
      .fixed_count = params->fixed ? strew_result_count(params->fixed) : 0,
      .weight = &weight,
      .seed = params->seed,
      .iterations = params->iterations ? params->iterations
                    : has_target       ? MOST_ITERATIONS
                                       : USUAL_ITERATIONS,
      .keeps_history = params->history || params->plot,
      .progress = {0, 1}};
  if (!strew_job_ok(job))
    return NULL;
  const bool measures = task.count && (has_target || task.keeps_history);
  const double densest = measures ? strew_relaxation_densest(job, &task) : 1;
  task.min_distance = params->relative_radius * densest;
  const strew_relaxed outcome = strew_job_relax(job, &task);
  if (outcome.closest < task.min_distance)
    strew_job_fail(
        job, STREW_ERROR_RUN,
        "a relative_radius of %g was not reached in %d iterations; the best found is %.3f",
        params->relative_radius, outcome.iterations, floor(1000 * outcome.best / densest) / 1000);
  strew_job_figure(job, "iterations", outcome.iterations);
  if (measures && isfinite(outcome.closest)) {
    strew_job_figure(job, "relative_radius", outcome.closest / densest);
    strew_job_figure(job, "min_distance", outcome.closest);
  }
  if (task.keeps_history)
    strew_relax_write_history(job, params, &task, &outcome, densest);
  return moved_copy(job, input, outcome.positions);
}

const strew_step strew_relax_step = {
    .table = {"relax", "Evens points out, by moving each to the centroid of its Voronoi cell.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_relax,
    .run = run_relax,
};

void strew_relax_init(strew_relax_params *params, size_t struct_size) {
  strew_params_init(&strew_relax_step.table, params, struct_size);
}

strew_status strew_relax(strew_context *context, const strew_domain *domain,
                         const strew_points *input, const strew_relax_params *params,
                         strew_points **output) {
  return strew_step_call(context, &strew_relax_step, domain, input, params, output);
}

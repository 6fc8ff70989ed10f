/* The step `noise`. */
#include <math.h>

#include "common/grids.h"
#include "endless.h"
#include "heights.h"
#include "params.h"

/* Heights pass this many standard deviations on about one hundredth of the ground. */
#define USUAL_DEVIATIONS 2.5

static double longest_of(const double sides[3]) { return fmax(fmax(sides[0], sides[1]), sides[2]); }

static const char *why_not_local(const strew_domain *domain, const strew_noise_params *params) {
  const bool has_box = domain->size.count && !domain->unbounded;
  const bool is_island =
      params->island || params->island_center.count || params->island_radius.count;
  if (!has_box && params->wavelength == 0)
    return "it needs a wavelength, which would otherwise follow the window's size";
  if (!has_box && is_island && !(params->island_center.count && params->island_radius.count))
    return "an island needs island_center and island_radius, which would otherwise follow the "
           "window";
  return NULL;
}

static strew_status plan_noise(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_noise_params *params = request->params;
  const strew_domain *domain = request->domain;
  if (params->resolution.count) {
    const strew_status status = strew_plan_grid(context, domain, params->resolution, plan);
    if (status != STREW_OK)
      return status;
  } else if (plan->kind == STREW_KIND_NONE) {
    return strew_fail(context, STREW_ERROR_INPUT,
                      "noise needs points to work on, or a resolution to make a grid");
  }
  if (domain->periodic && plan->dimensions && domain->size.count != plan->dimensions)
    return strew_fail_param(context, "periodic", "periodic noise in %dD needs a size of %d numbers",
                            plan->dimensions, plan->dimensions);
  const strew_status status = strew_noise_check(context, params, plan->dimensions);
  if (status != STREW_OK)
    return status;
  strew_plan_add_ranged(plan, "height", sizeof(float));
  strew_plan_local_unless(plan, why_not_local(domain, params));
  plan->is_endless_field = plan->is_local && domain->unbounded && params->resolution.count;
  if (plan->is_local && params->resolution.count)
    strew_plan_local_unless(plan, strew_grid_why_not_local(domain, params->resolution));
  if (strew_noise_is_perlin(params))
    strew_perlin_plan(params, plan);
  else
    strew_lattice_plan(params, plan);
  return strew_plan_check_size(context, plan, "resolution");
}

static double default_wavelength(const strew_domain *domain, const double low[3],
                                 const double high[3]) {
  const double extent[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
  const double side = longest_of(domain->size.count ? domain->size.values : extent);
  return side > 0 ? side / 4 : 1;
}

/* The greatest float that does not pass `value`. */
static float float_within(double value) {
  return (float)value > value ? nextafterf((float)value, 0) : (float)value;
}

static void describe_samples(strew_job *job, const strew_result *result, strew_noise_work *work) {
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  noise_args *args = &work->args;
  *args = (noise_args){.columns = (u32)(shape ? shape->columns : strew_result_count(result)),
                       .rows = shape ? (u32)shape->rows : 1,
                       .dimensions = (u32)strew_result_dimensions(result),
                       .octave_count = (u32)work->params.octaves,
                       .is_classic = work->params.kind == STREW_NOISE_PERLIN_CLASSIC,
                       .is_periodic = work->domain->periodic,
                       .is_grid = shape != NULL};
  if (work->domain->periodic)
    memcpy(args->centre, work->domain->origin.values, sizeof args->centre);
  if (shape) {
    memcpy(args->origin, shape->origin, sizeof args->origin);
    memcpy(args->spacing, shape->spacing, sizeof args->spacing);
  }
  work->lines = shape ? shape->rows * shape->layers : 1;
  work->points = shape ? strew_job_buffer_from(job, args->origin, 1, sizeof(double))
                       : strew_result_position_buffer(result);
  work->heights = strew_job_buffer(job, strew_result_count(result), sizeof(float));
}

static strew_result *run_noise(strew_job *job, const strew_request *request) {
  strew_noise_work work = {.params = *(const strew_noise_params *)request->params,
                           .domain = request->domain};
  strew_noise_params *params = &work.params;
  const strew_grid_shape shape = strew_grid_over(work.domain, params->resolution);
  strew_result *result = params->resolution.count ? strew_job_grid(job, &shape)
                                                  : strew_job_derive(job, request->input);
  if (!result || !strew_job_bounds(job, result, work.low, work.high))
    return NULL;
  if (params->wavelength == 0)
    params->wavelength = default_wavelength(work.domain, work.low, work.high);
  params->octaves = strew_noise_octave_count(params);
  params->island |= params->island_center.count || params->island_radius.count;
  describe_samples(job, result, &work);

  const bool has_relief = params->island || params->sea_level != 0 || params->plains != 0;
  const float amplitude = float_within(params->amplitude);
  work.args.amplitude = has_relief ? 1 : amplitude;
  work.share = has_relief ? 0.9 : 1;
  const double deviation = strew_noise_is_perlin(params) ? strew_perlin_heights(job, &work)
                                                         : strew_lattice_heights(job, &work);
  const double reach = fmin(1, USUAL_DEVIATIONS * deviation);
  double usual[2] = {-reach, reach};
  work.args.amplitude = amplitude;
  if (has_relief)
    strew_shape_relief(job, &work, deviation, usual);
  strew_job_set_attribute(job, result, (strew_attribute){"height", STREW_F32, 1}, work.heights);
  if (!strew_job_ok(job))
    return NULL;
  strew_result_set_usual_range(result, "height", params->amplitude * usual[0],
                               params->amplitude * usual[1]);
  if (work.domain->unbounded && params->resolution.count)
    strew_job_note_noise(job, result, params);
  return result;
}

const strew_step strew_noise_step = {
    .table = {"noise", "Gives points a height from noise, or makes a grid of it.",
              strew_noise_param_table, &strew_noise_default_params, sizeof(strew_noise_params)},
    .plan = plan_noise,
    .run = run_noise,
};

void strew_noise_init(strew_noise_params *params, size_t struct_size) {
  strew_params_init(&strew_noise_step.table, params, struct_size);
}

strew_status strew_noise(strew_context *context, const strew_domain *domain,
                         const strew_result *input, const strew_noise_params *params,
                         strew_result **output) {
  return strew_step_call(context, &strew_noise_step, domain, input, params, output);
}

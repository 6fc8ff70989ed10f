#include "plan.h"

#include <math.h>

#include "common/portable_math.h"
#include "common/regions.h"
#include "sampling/checks.h"
#include "sampling/surface/wedges.h"
#include "scene.h"

/* Generous guesses at the peak, per point. */
enum { SERIAL_BYTES = 200, THINNING_BYTES = 500, SURFACE_BYTES = 1000 };

/* The space to fill, as far as it is known before the run. */
typedef struct space_estimate {
  int dimensions;
  double measure;          /* 0 if not known. */
  const strew_domain *box; /* NULL if its walls do not bound the points. */
} space_estimate;

static double bytes_per_point(const strew_sample_params *params, bool is_on_surface) {
  return params->method == STREW_SAMPLE_PRIORITY                   ? THINNING_BYTES
         : is_on_surface && params->method == STREW_SAMPLE_MAXIMAL ? SURFACE_BYTES
                                                                   : SERIAL_BYTES;
}

static bool is_affordable(strew_context *context, double count, double bytes) {
  const strew_plan plan = {
      .kind = STREW_KIND_POINTS, .count = count, .scratch_bytes = count * bytes};
  return strew_plan_check_size(context, &plan, NULL) == STREW_OK;
}

strew_status strew_layers_check_size(strew_context *context, const strew_sample_params *params,
                                     bool is_on_surface, double count, double spacing,
                                     int dimensions) {
  const double bytes = bytes_per_point(params, is_on_surface);
  double most = fmin(count, STREW_MAX_COUNT);
  while (most > 1 && !is_affordable(context, most, 1.1 * bytes))
    most *= 0.9;
  if (is_affordable(context, count, bytes))
    return STREW_OK;
  if (spacing == 0)
    return strew_fail_param(context, "count", "%s; a count of %.2g would do",
                            strew_error_message(context), most * 0.95);
  return strew_fail_param(context, params->class_count ? "classes" : "min_distance",
                          "%s; a min_distance of %.2g would do", strew_error_message(context),
                          1.05 * spacing * strew_side_of(count / most, dimensions));
}

strew_status strew_layers_check_precision(strew_context *context, const double low[3],
                                          const double high[3], double spacing) {
  double farthest = 1e-80;
  for (int axis = 0; axis < 3; axis++)
    farthest = fmax(farthest, fmax(fabs(low[axis]), fabs(high[axis])));
  if (farthest > 1e30)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "a coordinate is %.3g from the origin, but the limit is 1e30", farthest);
  if (spacing * STREW_FARTHEST_SPACINGS >= farthest)
    return STREW_OK;
  return strew_fail_param(context, "min_distance",
                          "doubles cannot keep a spacing of %.3g at %.3g from the origin: it must "
                          "be at least %.2g there",
                          spacing, farthest, 1.05 * farthest / STREW_FARTHEST_SPACINGS);
}

double strew_priority_pixel(double spacing, int dimensions) {
  return spacing >= 2 && spacing <= (dimensions == 3 ? 8 : 32) ? 1 : spacing / 4.25;
}

static strew_status check_method(strew_context *context, const strew_sample_params *params,
                                 bool is_on_surface) {
  const strew_sample_method method = params->method;
  if (params->outline)
    return strew_fail_param(context, "outline", "outline needs method: maximal, and no surface");
  if (is_on_surface && (method == STREW_SAMPLE_PRIORITY || method == STREW_SAMPLE_BRIDSON))
    return strew_fail_param(context, "method",
                            "on a surface, method must be maximal, dart, relaxation or random");
  if (method == STREW_SAMPLE_RANDOM && (strew_sample_has_spacing(params) || params->fixed ||
                                        params->relative_radius > 0 || params->class_count))
    return strew_fail_param(context, "method",
                            "random keeps no distance, so it takes a count, and no min_distance, "
                            "relative_radius, fixed or classes");
  return STREW_OK;
}

/* How many discs of `spacing` there is room for in a box, at so many to a square or cube. */
static double box_room(const strew_domain *box, double spacing, double density, double rim) {
  double count = density;
  for (int axis = 0; axis < box->size.count; axis++)
    count *= fmax(1, box->size.values[axis] / spacing + (box->periodic ? 0 : rim));
  return fmax(1, count);
}

/* Adds a class's points to `total`. */
static strew_status estimate_class(strew_context *context, const strew_request *request,
                                   const space_estimate *space, const strew_sample_class *kind,
                                   bool is_on_surface, double *total) {
  const int dimensions = space->dimensions;
  double spacing = kind->min_distance;
  const double *range = kind->min_distance_field.range;
  if (strew_result_stands_in_for(kind->min_distance_field.grid)) {
    spacing = range[0] > 0 ? (range[0] + range[1]) / 2 : INFINITY;
  } else if (kind->min_distance_field.grid) {
    double mean = 1;
    const strew_status status =
        strew_field_estimate(context, &kind->min_distance_field, -dimensions, &mean);
    if (status != STREW_OK)
      return status;
    spacing = mean > 0 ? 1 / strew_side_of(mean, dimensions) : INFINITY;
  }
  const double density = strew_jammed_density(dimensions);
  double room = fmax(1, density * space->measure / pow(spacing, dimensions));
  if (space->box && spacing > 0) {
    double whole = 1;
    for (int axis = 0; axis < dimensions; axis++)
      whole *= space->box->size.values[axis];
    room = fmax(1, box_room(space->box, spacing, density, 0.4) * space->measure / whole);
    /* No packing is denser than 1.5 to a square or cube. */
    if (!kind->min_distance_field.grid && kind->count > box_room(space->box, spacing, 1.5, 2))
      return strew_fail_param(context, "count",
                              "%d points do not fit at a spacing of %.4g: at most about %.0f do",
                              kind->count, spacing, room);
  }
  const double count = kind->count ? kind->count : space->measure > 0 ? room : 0;
  *total += count;
  return strew_layers_check_size(context, request->params, is_on_surface, count,
                                 kind->count ? 0 : spacing, dimensions);
}

static strew_status estimate_count(strew_context *context, const strew_request *request,
                                   const space_estimate *space, bool is_on_surface, double *count) {
  const strew_sample_params *params = request->params;
  const strew_sample_class only = strew_sample_only_class(params);
  strew_status status = STREW_OK;
  *count = 0;
  for (size_t index = 0; status == STREW_OK && (index < params->class_count || !index); index++)
    status =
        estimate_class(context, request, space,
                       params->class_count ? &params->classes[index] : &only, is_on_surface, count);
  return status;
}

static strew_status survey_domain(strew_context *context, const strew_request *request,
                                  space_estimate *space) {
  const strew_domain *domain = request->domain;
  const strew_sample_params *params = request->params;
  *space = (space_estimate){domain->size.count, 1, domain};
  strew_status status = strew_sample_check_domain(context, domain);
  if (status == STREW_OK)
    status = strew_domain_share(context, domain, &space->measure);
  if (status != STREW_OK)
    return status;
  double high[3] = {0};
  for (int axis = 0; axis < domain->size.count; axis++) {
    space->measure *= domain->size.values[axis];
    high[axis] = domain->origin.values[axis] + domain->size.values[axis];
  }
  if (params->min_distance == 0)
    return STREW_OK;
  return strew_layers_check_precision(context, domain->origin.values, high, params->min_distance);
}

static strew_status survey_surface(strew_context *context, const strew_request *request,
                                   space_estimate *space) {
  const strew_sample_params *params = request->params;
  const strew_mesh *mesh = params->surface ? params->surface : request->input;
  *space = (space_estimate){.dimensions = 2};
  const strew_plan *awaited = strew_result_stands_in_for(mesh);
  if (!mesh || (awaited && (awaited->kind == STREW_KIND_MESH || awaited->has_unknown_attributes ||
                            !awaited->dimensions)))
    return STREW_OK;
  return strew_surface_area(context, mesh, request->domain, &space->measure);
}

strew_status strew_layers_plan(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_sample_params *params = request->params;
  const strew_plan input = *plan;
  const bool is_on_surface = strew_sample_is_on_surface(request, input.kind);
  const bool thins_input = strew_sample_thins_input(request, input.kind);
  const int axes = request->domain->size.count;
  space_estimate space = {.dimensions = input.dimensions};
  strew_status status = check_method(context, params, is_on_surface);
  if (status == STREW_OK && axes)
    status = strew_sample_check_domain(context, request->domain);
  if (status == STREW_OK && thins_input && input.dimensions && input.dimensions < axes)
    return strew_fail_param(context, "size", "the candidates are 2D, but the domain is 3D");
  if (status == STREW_OK && !thins_input)
    status = (is_on_surface ? survey_surface : survey_domain)(context, request, &space);
  const int dimensions = is_on_surface ? 3 : space.dimensions;
  /* Points on terrain are 2D, with a height. */
  const bool is_fixed_on_terrain = is_on_surface && params->fixed &&
                                   strew_result_dimensions(params->fixed) == 2 &&
                                   strew_result_attribute(params->fixed, "height");
  if (status == STREW_OK && dimensions)
    status = strew_sample_check_fixed(context, params->fixed, is_fixed_on_terrain ? 2 : dimensions);
  double count = params->count ? params->count : input.count;
  if (status == STREW_OK && !thins_input)
    status = estimate_count(context, request, &space, is_on_surface, &count);
  if (status != STREW_OK)
    return status;

  const bool uses_kernels =
      params->method == STREW_SAMPLE_PRIORITY || params->method == STREW_SAMPLE_MAXIMAL;
  *plan = thins_input ? input : (strew_plan){.dimensions = dimensions};
  plan->kind = STREW_KIND_POINTS;
  plan->count = count;
  plan->triangle_count = 0;
  plan->is_sampled = false;
  plan->result_bytes = thins_input ? input.result_bytes : count * dimensions * sizeof(double);
  /* A cloud is thinned in stages, so few of its points are held at once. */
  plan->scratch_bytes = count * (thins_input ? 64 : bytes_per_point(params, is_on_surface) - 48);
  plan->scalar_seconds = count * (thins_input ? 2e-7 : 4e-6);
  plan->is_on_host = !uses_kernels;
  plan->ignores_input = !thins_input && (!is_on_surface || params->surface);
  if (params->class_count || params->min_distance_field.grid)
    strew_plan_add(plan, "radius", sizeof(double));
  if (params->class_count)
    strew_plan_add(plan, "class", sizeof(u32));
  if (is_on_surface)
    strew_plan_add(plan, "normal", 3 * sizeof(float));
  return STREW_OK;
}

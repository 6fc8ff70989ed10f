/* Plans a maximal sample, and chooses between its two samplers. */
#include "maximal.h"

#include <math.h>

#include "buckets.h"
#include "built_in.h"
#include "common/frames.h"
#include "common/parts.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "estimate.h"
#include "general.h"
#include "layer.h"
#include "part.h"
#include "plane.h"
#include "rim.h"

/* The plane's sampler is several times as fast, and its points have their own triangulation. */
static bool suits_plane(const strew_domain *domain, const strew_sample_params *params) {
  return domain->size.count == 2 && !domain->periodic && !params->min_distance_field.grid &&
         !params->count && !params->fixed && !params->class_count;
}

static strew_status find_inside_share(strew_context *context, const strew_domain *domain,
                                      double *share) {
  const strew_mask *mask = NULL;
  const strew_status status = domain->mask ? strew_domain_mask(context, domain, &mask) : STREW_OK;
  if (mask && !mask->inside_count)
    return strew_fail_param(context, "mask",
                            "the mask has no inside: white or opaque is inside, unless invert "
                            "swaps the sides");
  return status == STREW_OK ? strew_domain_share(context, domain, share) : status;
}

/* A stand-in counts as the middle of its range. */
static strew_status find_even_spacing(strew_context *context, const strew_field *field,
                                      int dimensions, double *spacing) {
  if (!field->grid)
    return STREW_OK;
  if (strew_result_stands_in_for(field->grid)) {
    *spacing = field->range[0] > 0 ? (field->range[0] + field->range[1]) / 2 : INFINITY;
    return STREW_OK;
  }
  double density = 0;
  const strew_status status = strew_field_estimate(context, field, -dimensions, &density);
  *spacing = strew_side_of(1 / density, dimensions);
  return status;
}

/* Refuses a large count that surely does not fit. A run finds the exact limit of any other. */
static strew_status check_count(strew_context *context, const strew_domain *domain,
                                const strew_sample_params *params, double fitting, double spacing) {
  const double *size = domain->size.values;
  const bool is_roomy = fmin(fmin(size[0], size[1]), size[domain->size.count - 1]) > 10 * spacing;
  const bool is_plain =
      is_roomy && !domain->mask && !domain->region && !params->min_distance_field.grid;
  if (fitting < 20000 || params->count <= (is_plain ? 1.03 : 4) * fitting)
    return STREW_OK;
  const strew_layer_order order = {.count = (size_t)params->count,
                                   .relative_radius = params->relative_radius,
                                   .subject = "count",
                                   .param = "count"};
  return strew_refuse_count(context, &order, domain->size.count, fitting, false, spacing);
}

/* Adds one class to the plan. `asked` has its spacing and count. */
static strew_status plan_class(strew_context *context, const strew_domain *domain, double share,
                               const strew_sample_params *asked, strew_plan *plan) {
  const int dimensions = domain->size.count;
  const double *size = domain->size.values;
  const double measure = share * size[0] * size[1] * (dimensions == 3 ? size[2] : 1);
  double spacing = asked->min_distance;
  strew_status status =
      find_even_spacing(context, &asked->min_distance_field, dimensions, &spacing);
  if (asked->relative_radius > 0)
    spacing = asked->relative_radius * strew_densest_spacing(measure, asked->count, dimensions);
  strew_domain window = strew_domain_window(domain);
  const double fitting =
      spacing > 0 ? fmax(1, strew_maximal_count(&window, share, spacing)) : INFINITY;
  if (status == STREW_OK)
    status = check_count(context, domain, asked, fitting, spacing);
  const double count = asked->count ? fmin(asked->count, 4 * fitting) : fitting;
  plan->count += count;
  if (asked->count)
    spacing = strew_maximal_spacing(domain, share, count) * (asked->relative_radius > 0 ? 0.65 : 1);
  if (domain->part.is_set && isfinite(spacing)) {
    window = *domain;
    window.part = strew_part_grown(
        domain->part,
        strew_part_reach(domain,
                         fmax(spacing, strew_greatest_spacing(0, &asked->min_distance_field)),
                         strew_part_rounds(domain, asked)));
    window = strew_domain_window(&window);
  }
  plan->scratch_bytes = fmax(plan->scratch_bytes, strew_buckets_bytes(context, &window, spacing));
  return status;
}

static strew_status plan_general(strew_context *context, const strew_domain *domain, double share,
                                 const strew_sample_params *params, strew_plan *plan) {
  if (params->outline && (domain->size.count == 3 || domain->periodic))
    return strew_fail_param(context, "outline", "outline needs a 2D domain that is not periodic");
  strew_status status =
      params->class_count ? STREW_OK : plan_class(context, domain, share, params, plan);
  for (size_t index = 0; index < params->class_count && status == STREW_OK; index++) {
    const strew_sample_class *kind = &params->classes[index];
    const strew_sample_params asked = {.min_distance = kind->min_distance,
                                       .min_distance_field = kind->min_distance_field,
                                       .count = kind->count};
    status = strew_fail_within(context, plan_class(context, domain, share, &asked, plan), "classes",
                               index);
  }
  plan->scalar_seconds = plan->count * (domain->size.count == 3 ? 3e-5 : 5e-6);
  if (params->class_count || params->min_distance_field.grid)
    strew_plan_add(plan, "radius", sizeof(double));
  if (params->class_count)
    strew_plan_add(plan, "class", sizeof(uint32_t));
  return status;
}

/* Adds to a refusal the spacing at which the sample would fit. */
static strew_status check_size(strew_context *context, const strew_sample_params *params,
                               const strew_plan *plan) {
  const char *param = params->class_count ? "classes" : params->count ? "count" : "min_distance";
  const strew_status status = strew_plan_check_size(context, plan, param);
  if (status == STREW_OK || params->count || params->min_distance == 0 || !isfinite(plan->count))
    return status;
  const double step = plan->dimensions == 3 ? 1.1 * 1.1 * 1.1 : 1.1 * 1.1;
  double distance = params->min_distance * 1.1;
  strew_plan smaller = *plan;
  for (int tries = 0; tries < 8000 && strew_plan_check_size(context, &smaller, param) != STREW_OK;
       tries++) {
    distance *= 1.1;
    smaller.count /= step;
    smaller.result_bytes /= step;
    smaller.scratch_bytes /= step;
  }
  strew_plan_check_size(context, plan, param);
  return strew_fail_param(context, param, "%s, at a min_distance of %.2g",
                          strew_error_message(context), distance);
}

strew_status strew_maximal_plan(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_domain *domain = request->domain;
  const strew_sample_params *params = request->params;
  const double distance = params->min_distance;
  double share = 1;
  strew_status status = find_inside_share(context, domain, &share);
  *plan = (strew_plan){.kind = STREW_KIND_POINTS,
                       .dimensions = domain->size.count,
                       .is_sampled = suits_plane(domain, params),
                       .ignores_input = true};
  if (plan->is_sampled) {
    const strew_domain window = strew_domain_window(domain);
    plan->count = fmax(1, strew_maximal_count(&window, share, distance));
    plan->scratch_bytes = strew_lattice_cell_estimate(domain, distance) * 3 * sizeof(u32);
    plan->scalar_seconds = plan->count * 2e-6;
  } else if (status == STREW_OK) {
    status = plan_general(context, domain, share, params, plan);
  }
  strew_plan_part(domain, params, plan);
  plan->result_bytes += plan->count * domain->size.count * sizeof(double);
  if (status == STREW_OK)
    status = check_size(context, params, plan);
  if (status != STREW_OK || distance == 0 || params->count || params->min_distance_field.grid)
    return status;
  return plan->is_sampled ? strew_lattice_check(context, domain, distance)
                          : strew_buckets_check(context, domain, distance, distance);
}

strew_result *strew_maximal_run(strew_job *job, const strew_request *request) {
  const strew_domain *domain = request->domain;
  const strew_sample_params *params = request->params;
  if (suits_plane(domain, params) && strew_needs_rim(domain, params))
    return strew_sample_with_rim(job, domain, params);
  strew_points *points = suits_plane(domain, params) ? strew_sample_plane(job, domain, params)
                                                     : strew_sample_general(job, domain, params);
  if (domain->part.is_set)
    return strew_finish_part(job, domain, params, points);
  if (points && !strew_result_count(points) && !params->fixed && domain->region)
    strew_job_check(job,
                    strew_fail_param(strew_job_context(job), "region",
                                     "the region has nothing inside the domain's box and mask"));
  return points;
}

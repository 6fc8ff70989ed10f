/* The step `sample`: its parameters and its plan. */
#include <math.h>
#include <strew/sample.h>

#include "common/frames.h"
#include "maximal.h"

static const char *const methods[] = {"maximal", NULL};

static const strew_param param_table[] = {
    {.name = "min_distance",
     .help = "No two points are closer than this, centre to centre.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_REQUIRED | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_sample_params, min_distance),
     .maximum = INFINITY},
    {.name = "method",
     .help = "maximal leaves no spot farther than 1.001 times min_distance from a point.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_sample_params, method),
     .choices = methods},
    {.name = "outline",
     .help = "Places points along the domain's border and the mask's edge before the rest.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_sample_params, outline)},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_sample_params, seed)},
    {0},
};

static const strew_sample_params defaults = {.struct_size = sizeof defaults};

static strew_status check_domain(strew_context *context, const strew_domain *domain) {
  if (!domain->size.count)
    return strew_fail_param(context, "size", "sample needs a domain with a size or a mask");
  if (domain->size.count != 2)
    return strew_fail_param(context, "size", "sample needs a size of two numbers, not %d",
                            domain->size.count);
  if (domain->periodic)
    return strew_fail_param(context, "periodic", "sample cannot fill a periodic domain");
  return STREW_OK;
}

static strew_status find_inside_share(strew_context *context, const strew_domain *domain,
                                      double *share) {
  const strew_mask *mask = NULL;
  const strew_status status = domain->mask ? strew_domain_mask(context, domain, &mask) : STREW_OK;
  *share = mask ? (double)mask->inside_count / mask->columns / mask->rows : 1;
  if (status == STREW_OK && *share == 0)
    return strew_fail_param(context, "mask",
                            "the mask has no inside: white or opaque is inside, unless invert "
                            "swaps the sides");
  return status;
}

static strew_status plan_sample(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_domain *domain = request->domain;
  const double distance = ((const strew_sample_params *)request->params)->min_distance;
  double share = 1;
  strew_status status = check_domain(context, domain);
  if (status == STREW_OK)
    status = find_inside_share(context, domain, &share);
  if (status != STREW_OK)
    return status;
  /* Points crowd along walls, as if the box were a little larger. */
  const double count =
      fmax(1, STREW_MAXIMAL_DENSITY * share * (domain->size.values[0] / distance + 0.75) *
                  (domain->size.values[1] / distance + 0.75));
  *plan = (strew_plan){
      .kind = STREW_KIND_POINTS,
      .dimensions = 2,
      .count = count,
      .is_sampled = true,
      .result_bytes = count * 2 * sizeof(double),
      .scratch_bytes = strew_lattice_cell_estimate(domain, distance) * 3 * sizeof(u32),
      .scalar_seconds = count * 2e-6,
      .ignores_input = true,
  };
  status = strew_plan_check_size(context, plan, "min_distance");
  return status == STREW_OK ? strew_lattice_check(context, domain, distance) : status;
}

static strew_result *run_sample(strew_job *job, const strew_request *request) {
  return strew_sample_maximal(job, request->domain, request->params);
}

const strew_step strew_sample_step = {
    .table = {"sample", "Scatters points that keep a distance and leave no gap.", param_table,
              &defaults, sizeof defaults},
    .plan = plan_sample,
    .run = run_sample,
};

void strew_sample_init(strew_sample_params *params, size_t struct_size) {
  strew_params_init(&strew_sample_step.table, params, struct_size);
}

strew_status strew_sample(strew_context *context, const strew_domain *domain,
                          const strew_sample_params *params, strew_points **points) {
  return strew_step_call(context, &strew_sample_step, domain, NULL, params, points);
}

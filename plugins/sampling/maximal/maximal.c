#include "maximal.h"

#include <math.h>

#include "common/frames.h"
#include "plane.h"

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

strew_status strew_maximal_plan(strew_context *context, const strew_request *request,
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

strew_result *strew_maximal_run(strew_job *job, const strew_request *request) {
  return strew_sample_plane(job, request->domain, request->params);
}

#include <math.h>

#include "heights.h"

/* The kernels' conversions hold up to 2^51 cells; a period and its cells must fit 31 bits. */
#define FARTHEST_CELL 0x1p50
#define FARTHEST_PERIODIC_CELL 0x1p30

bool strew_noise_check_reach(strew_job *job, const strew_noise_work *work, const char *param,
                             double most_cells, double warp) {
  const strew_domain *domain = work->domain;
  double farthest = 0;
  for (u32 axis = 0; axis < work->args.dimensions; axis++) {
    const double centre = work->args.centre[axis];
    farthest =
        fmax(farthest, fmax(fabs(work->low[axis] - centre), fabs(work->high[axis] - centre)));
    farthest = fmax(farthest, domain->periodic ? domain->size.values[axis] : 0);
  }
  const double limit = domain->periodic ? FARTHEST_PERIODIC_CELL : FARTHEST_CELL;
  const double room = limit / most_cells - farthest;
  if (fmax(farthest, 1e-100) * most_cells <= limit)
    return warp <= fmax(room, 0) ||
           strew_job_check(job, strew_fail_param(strew_job_context(job), "warp",
                                                 "the finest octave allows a warp of %.3g at most",
                                                 room));
  return strew_job_check(
      job, strew_fail_param(strew_job_context(job), param,
                            "the finest octave has a lattice of %.3g, but positions up to %.3g "
                            "allow none under %.3g; use fewer %s or a longer wavelength",
                            1 / most_cells, farthest, farthest / limit, param));
}

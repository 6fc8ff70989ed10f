/* A domain's region, as kernels and steps see it. The domain is a request's, or a sampling's. */
#ifndef STREW_REGIONS_H
#define STREW_REGIONS_H

#include <strew/step.h>

#include "shared/region.h"

/* For region_holds() and region_survey(). Without a region the map's shape is 0. `words` is always
 * set, and must not be released; on the host, pass strew_job_view() of it. */
region_map strew_job_region(strew_job *job, const strew_domain *domain, strew_buffer **words);

/* The same without a job, for the host alone. */
strew_status strew_host_region(strew_context *context, const strew_domain *domain, region_map *map,
                               const u32 **words);

/* The variant of a kernel that tests this region and no other. */
static inline const strew_kernel *strew_kernel_for(const strew_kernel *kernel,
                                                   const region_map *region) {
  return &kernel->variants[region->shape];
}

/* The domain's box, cut down to its region's bounding box. Axes that it lacks get 0. */
strew_status strew_domain_bounds(strew_context *context, const strew_domain *domain, double low[3],
                                 double high[3]);

/* The share of the box that is inside the mask and the region, within a few percent of itself.
 * It is quick, and for plans. */
strew_status strew_domain_share(strew_context *context, const strew_domain *domain, double *share);

/* The length, area or volume that is inside the box, the mask and the region, within 0.1%.
 * It is the same on every machine. The job fails if there is none. */
double strew_job_domain_measure(strew_job *job, const strew_domain *domain);

/* Loop i has the x, y pairs from starts[i] up to starts[i + 1], and closes by itself. */
typedef struct strew_loops {
  size_t count;
  const size_t *starts;
  const double *corners;
} strew_loops;

/* The boundary of a 2D domain's region, with the inside on the left; no loops without a region.
 * The box and the mask do not cut it. A circle's loop stays inside the region, within `tolerance`
 * of the circle. A spot computed along a polygon's edge may round to just outside. */
strew_loops strew_job_region_boundary(strew_job *job, const strew_domain *domain, double tolerance);

#endif

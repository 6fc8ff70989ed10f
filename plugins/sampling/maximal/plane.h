#ifndef STREW_PLANE_H
#define STREW_PLANE_H

#include <strew/sample.h>
#include <strew/step.h>

strew_points *strew_sample_plane(strew_job *job, const strew_domain *domain,
                                 const strew_sample_params *params);

#endif

/* Every request for a maximal sample that the plane's own sampler cannot serve. */
#ifndef STREW_GENERAL_H
#define STREW_GENERAL_H

#include <strew/sample.h>
#include <strew/step.h>

strew_points *strew_sample_general(strew_job *job, const strew_domain *domain,
                                   const strew_sample_params *params);

#endif

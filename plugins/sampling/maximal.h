#ifndef STREW_MAXIMAL_H
#define STREW_MAXIMAL_H

#include <strew/sample.h>
#include <strew/step.h>

strew_points *strew_sample_maximal(strew_job *job, const strew_domain *domain,
                                   const strew_sample_params *params);

#endif

/* The method `maximal`, as the two halves of a step. */
#ifndef STREW_MAXIMAL_H
#define STREW_MAXIMAL_H

#include <strew/step.h>

strew_status strew_maximal_plan(strew_context *context, const strew_request *request,
                                strew_plan *plan);
strew_result *strew_maximal_run(strew_job *job, const strew_request *request);

#endif

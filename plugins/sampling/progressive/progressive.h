#ifndef STREW_PROGRESSIVE_H
#define STREW_PROGRESSIVE_H

#include <strew/step.h>

/* Host memory for each point. */
enum { STREW_PROGRESSIVE_BYTES = 80 };

/* A request's sample again, in an order in which every prefix is even. */
strew_points *strew_order_progressively(strew_job *job, const strew_request *request,
                                        const strew_points *points);

#endif

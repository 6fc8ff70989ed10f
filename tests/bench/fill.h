/* Filling a square with discs, at c = 1.3. */
#ifndef STREW_BENCH_FILL_H
#define STREW_BENCH_FILL_H

#include "jobs.h"

double our_fill(strew_context *context, const strew_result *input);
double their_fill(const double *positions, size_t count);

/* These show how the time grows. */
double our_fill_10k(strew_context *context, const strew_result *input);
double our_fill_100k(strew_context *context, const strew_result *input);
double our_fill_1m(strew_context *context, const strew_result *input);

#endif

/* One iteration on random points: in a square, and in a periodic cube. */
#ifndef STREW_BENCH_LLOYD_H
#define STREW_BENCH_LLOYD_H

#include "jobs.h"

strew_result *lloyd_square(strew_context *context);
strew_result *lloyd_cube(strew_context *context);
double our_lloyd(strew_context *context, const strew_result *input);
double their_lloyd(const double *positions, size_t count);

#endif

/* The benchmark's job for chunks: one square, 2,048 spacings wide, in 64 parts or at once. */
#ifndef STREW_BENCH_WORLDS_H
#define STREW_BENCH_WORLDS_H

#include <strew/strew.h>

double our_chunks(strew_context *context, const strew_result *input);

/* As a peer: a plain box, which has no margin and no ids. */
double our_whole(const double *positions, size_t count);

#endif

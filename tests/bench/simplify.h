/* `simplify` beside hmm, which needs a python3 with PyPI's pydelatin. */
#ifndef STREW_BENCH_SIMPLIFY_H
#define STREW_BENCH_SIMPLIFY_H

#include <strew/strew.h>

/* Prints a table of its own, since the meshes' sizes matter as much as the times. */
void bench_simplify(strew_context *context, bool has_peer);

/* Makes a grid of 8192 by 8192 and simplifies it. Returns the number of samples. */
double bench_large_simplify(strew_context *context);

#endif

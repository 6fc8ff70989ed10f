/* The benchmark's jobs for corner tiles. */
#ifndef STREW_BENCH_TILES_H
#define STREW_BENCH_TILES_H

#include <strew/strew.h>

/* Counts as a million points, which is what Bridson's sampler may make meanwhile. */
double our_cubes(strew_context *context, const strew_result *input);

double our_tiles_in_plane(strew_context *context, const strew_result *input);
double our_tiles_in_space(strew_context *context, const strew_result *input);

/* On the input's points, or without any on a grid. Both count the making of their index. */
double our_objects(strew_context *context, const strew_result *input);
double our_object_calls(strew_context *context, const strew_result *input);

#endif

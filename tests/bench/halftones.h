/* Threshold maps beside Bridson's sampler, and dithering beside decoding. */
#ifndef STREW_BENCH_HALFTONES_H
#define STREW_BENCH_HALFTONES_H

#include "jobs.h"

/* These count a map's pixels. So does the sampler, for its 200,000 points, so that the ratio is
 * that of the times for a map of 256 x 256. */
double our_small_map(strew_context *context, const strew_result *input);
double our_large_map(strew_context *context, const strew_result *input);
double their_map(const double *positions, size_t count);

/* A 24-megapixel JPEG, read. It stays in memory for their_decoding(). */
strew_result *large_photo(strew_context *context);
double our_dither(strew_context *context, const strew_result *input);
double our_palette(strew_context *context, const strew_result *input);
double their_decoding(const double *positions, size_t count);

#endif

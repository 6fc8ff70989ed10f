/* From the parameters of `noise` to the table of octaves that its kernels read. */
#ifndef STREW_OCTAVES_H
#define STREW_OCTAVES_H

#include <strew/noise.h>
#include <strew/step.h>

#include "noise/args.h"

enum { STREW_MAX_OCTAVES = 32 };

typedef struct strew_octaves {
  noise_octave list[STREW_MAX_OCTAVES];
  double deviation;  /* The sum's standard deviation, as a share of the amplitude. */
  double most_cells; /* Per unit of length, over all octaves and axes. */
  float fold;        /* See shaped_args. */
} strew_octaves;

/* For these four, `params` has a wavelength and octaves. The domain matters only if periodic. */
strew_octaves strew_perlin_octaves(const strew_noise_params *params, const strew_domain *domain,
                                   int dimensions);
strew_octaves strew_warp_octaves(const strew_noise_params *params, const strew_domain *domain,
                                 int dimensions, int axis);
strew_octaves strew_diamond_octaves(const strew_noise_params *params, const strew_domain *domain);
strew_octaves strew_cellular_octaves(const strew_noise_params *params, const strew_domain *domain);

/* The seed's shuffle of 0 to 255. */
void strew_shuffle_table(uint64_t seed, u32 table[NOISE_TABLE]);

#endif

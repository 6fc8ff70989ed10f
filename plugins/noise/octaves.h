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
} strew_octaves;

/* `params` has a wavelength. The domain matters only if it is periodic. */
strew_octaves strew_octaves_for(const strew_noise_params *params, const strew_domain *domain,
                                int dimensions);

/* The seed's shuffle of 0 to 255. */
void strew_shuffle_table(uint64_t seed, u32 table[NOISE_TABLE]);

#endif

/* Perlin noise in 2D and 3D, with octaves. */
#ifndef STREW_NOISE_H
#define STREW_NOISE_H

#include <strew/domain.h>

typedef enum strew_noise_kind {
  STREW_NOISE_PERLIN,        /* Hashed gradients, on a lattice that each octave shifts. */
  STREW_NOISE_PERLIN_CLASSIC /* A shuffled table of 256 entries; zero on its lattice. */
} strew_noise_kind;

typedef struct strew_noise_params {
  size_t struct_size;
  uint64_t seed;
  strew_noise_kind kind;
  int octaves;
  double wavelength; /* Of the first octave. If 0, a quarter of the longest side. */
  double gain;       /* Each octave's strength over that of the one before. */
  double lacunarity; /* Each octave's frequency over that of the one before. */
  double amplitude;
  strew_numbers resolution; /* Samples per axis, or along the longest: asks for a grid. */
} strew_noise_params;

STREW_API void strew_noise_init(strew_noise_params *params, size_t struct_size);

static inline strew_noise_params strew_noise_defaults(void) {
  strew_noise_params params;
  strew_noise_init(&params, sizeof params);
  return params;
}

/* Gives `input` a "height" of floats or, with a resolution, makes a grid over the domain.
 * A height depends on its position and the parameters alone, and never passes the amplitude.
 * `input` may be NULL with a resolution, and `domain` without one.
 * On a periodic domain each octave's wavelength is rounded to fit a whole number of times. */
STREW_API strew_status strew_noise(strew_context *context, const strew_domain *domain,
                                   const strew_result *input, const strew_noise_params *params,
                                   strew_result **output);

#endif

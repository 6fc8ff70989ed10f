/* Heights from Perlin noise in 2D and 3D, or from diamond-square or a cellular automaton in 2D. */
#ifndef STREW_NOISE_H
#define STREW_NOISE_H

#include <strew/domain.h>

typedef enum strew_noise_kind {
  STREW_NOISE_PERLIN,         /* Hashed gradients, on a lattice that each octave shifts. */
  STREW_NOISE_PERLIN_CLASSIC, /* A shuffled table of 256 entries; zero on its lattice. */
  STREW_NOISE_DIAMOND_SQUARE, /* Random corners; each later octave halves the squares. */
  STREW_NOISE_CELLULAR /* Random cells, eight to a wavelength, that take their neighbours' median.
                        */
} strew_noise_kind;

typedef enum strew_noise_fractal {
  STREW_FRACTAL_PLAIN,
  STREW_FRACTAL_RIDGED, /* Sharp crests, rough heights and smooth valleys. */
  STREW_FRACTAL_BILLOW  /* Round tops and sharp creases. */
} strew_noise_fractal;

typedef struct strew_noise_params {
  size_t struct_size;
  uint64_t seed;
  strew_noise_kind kind;
  int octaves;       /* If 0: 8 for diamond-square, 5 for the automaton, else 1. */
  double wavelength; /* Of the first octave. If 0, a quarter of the longest side. */
  double gain;       /* Each octave's strength over that of the one before. */
  double lacunarity; /* Each octave's frequency over that of the one before. */
  double amplitude;
  strew_numbers resolution; /* Samples per axis, or along the longest: asks for a grid. */
  int generations;          /* Of the cellular automaton. */

  /* For the Perlin kinds. */
  strew_noise_fractal fractal;
  double warp;            /* More noise moves each position by up to this along each axis. */
  double warp_wavelength; /* If 0, `wavelength`. */
  int warp_octaves;

  /* For all kinds, and applied in this order. */
  bool island; /* Sinks the ground towards a rim. Either of the next two sets it too. */
  strew_numbers island_center; /* By default the middle of the domain, or else of the input. */
  strew_numbers island_radius; /* One number, or one per axis. By default half of each side. */
  double sea_level; /* The share of the amplitude, from -1 to 1, that becomes height 0. */
  double plains;    /* From 0 to 1: how far heights above 0 are bent towards their squares. */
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
 * An island without a centre and a radius depends on the domain's box too.
 * On a periodic domain each octave's wavelength is rounded to fit a whole number of times. */
STREW_API strew_status strew_noise(strew_context *context, const strew_domain *domain,
                                   const strew_result *input, const strew_noise_params *params,
                                   strew_result **output);

#endif

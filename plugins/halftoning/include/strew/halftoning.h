/* Threshold maps, dithering and stippling. */
#ifndef STREW_HALFTONING_H
#define STREW_HALFTONING_H

#include <strew/domain.h>

typedef enum strew_threshold_map_method {
  STREW_THRESHOLD_MAP_VOID_AND_CLUSTER, /* Blue noise at every threshold. */
  STREW_THRESHOLD_MAP_POISSON,          /* A Poisson-disk sample, blurred and equalised. 2D only. */
  STREW_THRESHOLD_MAP_BAYER,            /* 2D, one channel, and sides that are powers of two. */
  STREW_THRESHOLD_MAP_WHITE
} strew_threshold_map_method;

typedef enum strew_threshold_map_stack {
  STREW_STACK_VOLUME, /* Blue noise in 3D. */
  STREW_STACK_TIME    /* Each layer is blue noise, and so is each pixel through the layers. */
} strew_threshold_map_stack;

enum { STREW_MAX_MAP_SAMPLES = 1 << 22 };

typedef struct strew_threshold_map_params {
  size_t struct_size;
  uint64_t seed;
  strew_numbers resolution; /* The side of a square; or columns, rows and perhaps layers. */
  strew_threshold_map_method method;
  int channels;                    /* 1 to 4 independent maps. */
  strew_threshold_map_stack stack; /* For void and cluster with layers. */
  double sigma;                    /* Of the Gaussian, in pixels. If 0, what suits the method. */
  double min_distance;             /* Of the Poisson method's points, in pixels. If 0, 4. */
} strew_threshold_map_params;

STREW_API void strew_threshold_map_init(strew_threshold_map_params *params, size_t struct_size);

static inline strew_threshold_map_params strew_threshold_map_defaults(void) {
  strew_threshold_map_params params;
  strew_threshold_map_init(&params, sizeof params);
  return params;
}

/* Makes a grid that tiles without a seam along every axis.
 * Its "threshold" has a float per channel: (rank + 0.5) / samples, with each rank once.
 * Its "height" is the first channel. */
STREW_API strew_status strew_threshold_map(strew_context *context,
                                           const strew_threshold_map_params *params,
                                           strew_grid **map);

typedef enum strew_dither_match {
  STREW_MATCH_COLOR, /* Keeps each area's luminance, and its colour as far as the palette can. */
  STREW_MATCH_TONE   /* Black becomes the darkest colour and white the lightest. */
} strew_dither_match;

typedef struct strew_dither_params {
  size_t struct_size;
  uint64_t seed; /* Of the built-in map. */
  /* Tiled from the top left corner. Only the order of its heights, or else its reds, matters.
   * If NULL, a void-and-cluster map. */
  const strew_grid *map;
  int layer; /* Of a 3D map. It wraps around, so a frame's number will do. */
  /* One count of greys, or counts for red, green and blue; they are evenly spaced in sRGB.
   * With neither this nor a palette, black and white. */
  strew_numbers levels;
  /* A name such as "epaper7", or 2 to 256 colours such as "black,white,#c02020". May be NULL. */
  const char *palette;
  strew_dither_match match;
  bool linear; /* Mixes in linear light, as the eye does; or else mixes the sRGB numbers. */
} strew_dither_params;

STREW_API void strew_dither_init(strew_dither_params *params, size_t struct_size);

static inline strew_dither_params strew_dither_defaults(void) {
  strew_dither_params params;
  strew_dither_init(&params, sizeof params);
  return params;
}

/* Gives an image of the same size, in STREW_U8: a "height" if all its colours are greys, with an
 * "alpha" if `image` has any; or else a "color". */
STREW_API strew_status strew_dither(strew_context *context, const strew_grid *image,
                                    const strew_dither_params *params, strew_grid **output);

typedef struct strew_stipple_params {
  size_t struct_size;
  uint64_t seed;
  int count;           /* Exactly this many dots. */
  int iterations;      /* Of Lloyd's method; may be 0. */
  bool vary_size;      /* Area and density each follow the root of the darkness. */
  double dot_scale;    /* At 1, the dots' area is the ink that the image's tone needs. */
  strew_numbers tones; /* The two brightnesses, from 0 to 1, that get full ink and none. */
  bool linear;         /* Takes brightness in linear light, not from the sRGB numbers. */
} strew_stipple_params;

STREW_API void strew_stipple_init(strew_stipple_params *params, size_t struct_size);

static inline strew_stipple_params strew_stipple_defaults(void) {
  strew_stipple_params params;
  strew_stipple_init(&params, sizeof params);
  return params;
}

/* Gives 2D points with a "radius", as dense as the image is dark. White and transparency get none.
 * The image is stretched over the domain. If that is NULL or has no size, a pixel is as large as
 * the image's spacing; a size of one number is the width. */
STREW_API strew_status strew_stipple(strew_context *context, const strew_domain *domain,
                                     const strew_grid *image, const strew_stipple_params *params,
                                     strew_points **dots);

#endif

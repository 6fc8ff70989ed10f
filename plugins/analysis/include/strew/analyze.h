/* Measures the spacing, largest gap and spectrum of points, and the blurred error and spectrum of
 * threshold maps and dithered images. */
#ifndef STREW_ANALYZE_H
#define STREW_ANALYZE_H

#include <strew/domain.h>

typedef enum strew_spectrum_method {
  STREW_SPECTRUM_AUTO,    /* None without a path, a plot or runs; exact if small; else gridded. */
  STREW_SPECTRUM_EXACT,   /* Sums every wave, as a matrix product on the device. */
  STREW_SPECTRUM_GRIDDED, /* Spreads the points on a grid and takes its FFT, on the host. */
  STREW_SPECTRUM_NONE
} strew_spectrum_method;

enum { STREW_HISTOGRAM_BINS = 50, STREW_MAX_RINGS = 512 };

/* The periodogram, averaged over the runs. White noise has a power of 1.
 * Frequencies are in cycles per unit of length. */
typedef struct strew_spectrum {
  strew_spectrum_method method;
  int runs;
  double max_frequency;
  int cycles[3];          /* Across each side of the box, it goes from minus this many to plus. */
  const float *power;     /* Read it with strew_spectrum_power(). */
  double low_power;       /* The mean under half a cycle per mean spacing. */
  double mean_anisotropy; /* Over the rings, in dB. */
  double spike;           /* The greatest ratio of one frequency's power to its ring's mean. */
  size_t ring_count;
  double ring_frequency[STREW_MAX_RINGS], ring_power[STREW_MAX_RINGS];
  double ring_anisotropy[STREW_MAX_RINGS]; /* Variance over squared mean, in dB. */
} strew_spectrum;

enum { STREW_BLURS = 6 };

/* Of a grid. An error is a root mean square after a Gaussian blur, where white is 1: for a map,
 * that of its dots at 15 greys; for an image, that of its luminance less its original's. A figure
 * that does not apply is NaN. */
typedef struct strew_halftone {
  bool is_map;
  size_t resolution[3]; /* Columns, rows and layers. */
  size_t levels;        /* How many different values a map has. */
  double blurred_error; /* With a sigma of 1.5 pixels along every axis. */
  double blur_sigmas[STREW_BLURS], blur_errors[STREW_BLURS];
  double layer_error, time_error; /* Of a stack, with that sigma within or across its layers. */
  double tone, tone_error;        /* An image's mean luminance, and that less its original's. */
} strew_halftone;

/* A figure that does not exist, such as the closest pair of one point, is NaN. */
typedef struct strew_analysis {
  int dimensions;
  size_t count;
  size_t outside;    /* These count as neighbours, but not towards density or the spectrum. */
  size_t duplicates; /* Points at the same position as an earlier one. */
  double origin[3], size[3];
  bool periodic;
  double measure;      /* The domain's area or volume. */
  double mean_spacing; /* The side of one point's share of it. */
  double min_distance;
  size_t closest_pair[2];
  double mean_distance, max_distance; /* From a point to its nearest neighbour. */
  double relative_radius;
  double packing;     /* The share that balls with a diameter of min_distance fill. */
  double largest_gap; /* From the domain's emptiest spot to the nearest point. */
  double gap_position[3];
  double gap_tolerance; /* The true gap is at most this share larger. */
  double bin_width;     /* The histogram of nearest-neighbour distances starts at min_distance. */
  size_t bins[STREW_HISTOGRAM_BINS]; /* The last also has all that are longer. */
  const strew_spectrum *spectrum;    /* Or NULL. */
  /* NULL for points. For a grid, only this, `dimensions`, `count` and `spectrum` have a meaning,
   * and `size`, which is that of the spectrum's box in pixels. */
  const strew_halftone *halftone;
} strew_analysis;

/* Gives the points or grid of run number `run`, from 1 on; the input is run 0. strew frees them. */
typedef strew_status strew_make_run_fn(void *user, strew_context *context, int run,
                                       strew_points **points);

typedef struct strew_analyze_params {
  size_t struct_size;
  const char *path;    /* Of a JSON report. Each of these three may be NULL. */
  const char *plot;    /* Of an SVG or HTML page. */
  const char *summary; /* Of a few lines of text. */
  const char *title;
  strew_spectrum_method spectrum;
  double max_frequency; /* If 0, a few cycles per mean spacing. */
  bool taper;           /* Weighs the points by a Hann window, which hides the box's walls. */
  int runs;
  strew_make_run_fn *make_run; /* Needed for more than one run, outside a pipeline. */
  void *make_run_user;
  const strew_grid *original; /* What a dithered image was made from, or NULL. */
  bool linear;                /* Compares images in linear light, not by their sRGB numbers. */
} strew_analyze_params;

STREW_API void strew_analyze_init(strew_analyze_params *params, size_t struct_size);

static inline strew_analyze_params strew_analyze_defaults(void) {
  strew_analyze_params params;
  strew_analyze_init(&params, sizeof params);
  return params;
}

/* Measures points, a mesh's vertices or a grid. A grid is a map if it has layers, or if it has no
 * original and about as many samples at each of its levels.
 * Without a domain or its size, it takes the one that they were sampled in, or else their bounding
 * box. `params` may be NULL, and so may `analysis` if only files are wanted. */
STREW_API strew_status strew_analyze(strew_context *context, const strew_domain *domain,
                                     const strew_result *input, const strew_analyze_params *params,
                                     strew_analysis **analysis);

/* Accepts NULL. */
STREW_API void strew_analysis_free(strew_analysis *analysis);

/* The power at x, y and z cycles across the box; NaN beyond the spectrum's `cycles`. */
STREW_API double strew_spectrum_power(const strew_spectrum *spectrum, int x, int y, int z);

#endif

#ifndef STREW_SPECTRUM_ARGS_H
#define STREW_SPECTRUM_ARGS_H

#include "dialect/dialect.h"

/* A list of points or of frequencies has a line each for x, y and z, and one of float weights.
 * Positions are in 2^-32 of the box and frequencies in whole cycles, so their product wraps to the
 * exact phase. Each entry stands twice, for a wave's real and imaginary part. */
enum { WAVE_WEIGHT = 3, WAVE_LINES = 4 };

enum {
  WAVE_RUN = 16,    /* A matrix's width is a multiple of this, so no vector overhangs. */
  PRODUCT_ROWS = 2, /* Per item of spectrum_product. */
};

typedef struct waves_args {
  u32 columns, rows; /* The entries of each list. */
} waves_args;

typedef struct product_args {
  u32 columns, depth;
} product_args;

#endif

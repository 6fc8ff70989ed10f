#ifndef STREW_NOISE_ARGS_H
#define STREW_NOISE_ARGS_H

#include "dialect/double.h"

enum {
  NOISE_BAND = 32,   /* Rows per item of noise_grid. */
  NOISE_TABLE = 256, /* Entries in the classic permutation. */
};

typedef struct noise_octave {
  f64 frequency[3];
  u32 shift[3];  /* Moves the lattice by a fraction of a cell, in FIXED_BITS bits. */
  u32 key[3];    /* Seeds the gradients. */
  u32 period[3]; /* In cells; 0 for none. */
  u32 doubles;   /* Its place is twice the last octave's, which saves the work in doubles. */
  float weight;
  u32 unused;
} noise_octave;

typedef struct noise_args {
  f64 centre[3];             /* Is subtracted from positions: a periodic domain's origin, else 0. */
  f64 origin[3], spacing[3]; /* Of a grid. */
  u32 columns, rows, bands;
  u32 dimensions, octave_count;
  u32 is_classic, is_periodic;
  float amplitude;
} noise_args;

/* noise_rows stores these per octave, each as a line of `rows` rounded up to whole bands. */
enum { ROW_LOW_KEY, ROW_HIGH_KEY, ROW_OFFSET, ROW_FADE, ROW_LINES };

#endif

/* The FFT of a real grid, of which only a band is wanted. The grid is made and transformed one slab
 * at a time, so that it never exists whole. A slab is a plane of one z, or in 2D a row. */
#ifndef STREW_ANALYSIS_FOURIER_H
#define STREW_ANALYSIS_FOURIER_H

#include "spectrum.h"

/* Sample i of an axis lies at (i + 0.5) / cells. */
typedef struct strew_fourier_grid {
  size_t cells[3]; /* Along x, y and z; 1 along z in 2D. */
  /* Adds to the zeroed samples of one slab. */
  void (*fill)(const struct strew_fourier_grid *grid, size_t slab, double *samples);
  /* How much of a wave with this many cycles per cell comes through `fill`. NULL for all. */
  double (*response)(double frequency);
  const void *source;
} strew_fourier_grid;

/* The next size from `least` on that transforms quickly. */
size_t strew_fourier_size(double least);

/* Each axis has more cells than twice the band's cycles. */
strew_sums strew_fourier_sums(strew_job *job, const strew_band *band,
                              const strew_fourier_grid *grid, strew_stretch stretch);

#endif

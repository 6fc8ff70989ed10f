/* The periodogram of a grid, scaled so that white noise of the same variance has a power of 1. */
#include <math.h>
#include <stdlib.h>

#include "analysis/spectrum/fourier.h"
#include "halftones.h"

enum { BLOCK_SIDE = 256, MOST_BLOCKS_ALONG = 6 };

typedef struct block {
  const strew_signal *signal;
  size_t low[3], size[3];
  double tapers[2][BLOCK_SIDE];
  bool is_tapered;
  double mean;
} block;

static size_t block_side(const strew_signal *signal, bool is_map, int axis) {
  return is_map || signal->size[axis] < BLOCK_SIDE ? signal->size[axis] : BLOCK_SIDE;
}

static double sample_at(const block *part, size_t x, size_t y, size_t z) {
  const size_t *size = part->signal->size;
  const double value =
      part->signal->values[(z * size[1] + part->low[1] + y) * size[0] + part->low[0] + x];
  return (value - part->mean) * (part->is_tapered ? part->tapers[0][x] * part->tapers[1][y] : 1);
}

/* The FFT needs rows of an even length. Zeros between the samples give that, and change no sum. */
static void fill_slab(const strew_fourier_grid *grid, size_t slab, double *samples) {
  const block *part = grid->source;
  const size_t step = grid->cells[0] / part->size[0];
  const bool is_plane = part->size[2] > 1;
  for (size_t row = 0; row < (is_plane ? part->size[1] : 1); row++)
    for (size_t x = 0; x < part->size[0]; x++)
      samples[row * grid->cells[0] + x * step] =
          sample_at(part, x, part->size[1] - 1 - (is_plane ? row : slab), is_plane ? slab : 0);
}

static double sum_of_powers(const block *part, int exponent) {
  double sum = 0;
  for (size_t z = 0; z < part->size[2]; z++)
    for (size_t y = 0; y < part->size[1]; y++)
      for (size_t x = 0; x < part->size[0]; x++)
        sum += sample_at(part, x, y, z) * (exponent == 2 ? sample_at(part, x, y, z) : 1);
  return sum;
}

static strew_band band_of(const strew_spectrum *spectrum, int dimensions) {
  const int *cycles = spectrum->cycles;
  return (strew_band){dimensions,
                      {cycles[0], cycles[1], cycles[2]},
                      (size_t)cycles[0] + 1,
                      (2 * (size_t)cycles[1] + 1) * (2 * (size_t)cycles[2] + 1)};
}

strew_spectrum *strew_begin_grid_spectrum(strew_job *job, const strew_signal *signal, bool is_map,
                                          strew_analysis *analysis) {
  strew_spectrum begun = {.method = STREW_SPECTRUM_GRIDDED, .max_frequency = 0.5};
  for (int axis = 0; axis < 3; axis++) {
    analysis->size[axis] = (double)block_side(signal, is_map, axis);
    begun.cycles[axis] = (int)(block_side(signal, is_map, axis) - 1) / 2;
  }
  const strew_band band = band_of(&begun, analysis->dimensions);
  strew_spectrum *spectrum = calloc(1, sizeof begun + band.rows * band.columns * sizeof(float));
  if (!spectrum) {
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
    return NULL;
  }
  *spectrum = begun;
  spectrum->power = (float *)(spectrum + 1);
  analysis->spectrum = spectrum;
  return spectrum;
}

static void add_block(strew_job *job, block *part, bool is_map, strew_stretch stretch,
                      strew_spectrum *spectrum) {
  const size_t *size = part->size;
  part->is_tapered = false;
  part->mean = 0;
  part->mean = sum_of_powers(part, 1) / (double)(size[0] * size[1] * size[2]);
  part->is_tapered = !is_map;
  const double squares = sum_of_powers(part, 2);
  /* A flat block has no noise to describe. */
  if (squares < 1e-9)
    return;
  const strew_band band = band_of(spectrum, size[2] > 1 ? 3 : 2);
  const strew_fourier_grid grid = {
      {size[0] * (1 + size[0] % 2), size[1], size[2]}, fill_slab, NULL, part};
  const strew_sums sums = strew_fourier_sums(job, &band, &grid, stretch);
  float *power = (float *)(spectrum + 1);
  for (size_t at = 0; sums.values && at < band.rows * band.columns; at++) {
    const double real = sums.values[at].real, imaginary = sums.values[at].imaginary;
    power[at] += (float)((real * real + imaginary * imaginary) / squares);
  }
  spectrum->runs++;
  strew_job_free(job, sums.block);
}

void strew_add_grid_power(strew_job *job, const strew_signal *signal, bool is_map,
                          strew_stretch stretch, strew_spectrum *spectrum) {
  block part = {.signal = signal, .size[2] = signal->size[2]};
  size_t counts[2];
  for (int axis = 0; axis < 2; axis++) {
    part.size[axis] = block_side(signal, is_map, axis);
    counts[axis] =
        (size_t)fmin((double)signal->size[axis] / (double)part.size[axis], MOST_BLOCKS_ALONG);
    for (size_t at = 0; !is_map && at < part.size[axis]; at++)
      part.tapers[axis][at] = strew_taper_at(((double)at + 0.5) / (double)part.size[axis]);
  }
  const double step = (stretch.to - stretch.from) / (double)(counts[0] * counts[1]);
  for (size_t index = 0; index < counts[0] * counts[1] && strew_job_ok(job); index++) {
    const size_t places[2] = {index % counts[0], index / counts[0]};
    for (int axis = 0; axis < 2; axis++)
      part.low[axis] =
          ((2 * places[axis] + 1) * signal->size[axis] / counts[axis] - part.size[axis]) / 2;
    const double from = stretch.from + step * (double)index;
    add_block(job, &part, is_map, (strew_stretch){from, from + step}, spectrum);
  }
}

void strew_end_grid_spectrum(strew_job *job, const strew_analysis *analysis,
                             strew_spectrum *spectrum) {
  const strew_band band = band_of(spectrum, analysis->dimensions);
  float *power = (float *)(spectrum + 1);
  spectrum->runs += !spectrum->runs;
  for (size_t at = 0; at < band.rows * band.columns; at++)
    power[at] /= (float)spectrum->runs;
  strew_fill_rings(job, analysis, spectrum);
}

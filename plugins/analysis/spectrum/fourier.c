#include "fourier.h"

#include <kiss_fftr.h>
#include <string.h>

#include "common/portable_math.h"

/* Neighbouring columns are transformed together, since they share cache lines. */
enum { COLUMNS_AT_ONCE = 8 };

typedef struct axis_transform {
  size_t cells;
  int cycles;
  void *plan;
  kiss_fft_cpx *factors; /* For each frequency, from the lowest. */
  kiss_fft_cpx *lines, *spectra;
} axis_transform;

size_t strew_fourier_size(double least) {
  return (size_t)kiss_fftr_next_fast_size_real((int)ceil(least));
}

static void *make_plan(void *block, size_t *bytes, size_t cells, bool is_real) {
  return is_real ? (void *)kiss_fftr_alloc((int)cells, 0, block, bytes)
                 : (void *)kiss_fft_alloc((int)cells, 0, block, bytes);
}

static axis_transform prepare(strew_job *job, const strew_band *band,
                              const strew_fourier_grid *grid, int axis) {
  axis_transform made = {.cells = grid->cells[axis], .cycles = band->cycles[axis]};
  size_t bytes = 0;
  make_plan(NULL, &bytes, made.cells, axis == 0);
  made.plan = strew_job_allocate(job, bytes, 1);
  made.factors =
      strew_job_allocate(job, made.cells * (1 + 2 * COLUMNS_AT_ONCE), sizeof *made.lines);
  if (!made.factors)
    return made;
  made.lines = made.factors + made.cells;
  made.spectra = made.lines + made.cells * COLUMNS_AT_ONCE;
  make_plan(made.plan, &bytes, made.cells, axis == 0);
  /* A factor undoes the response, and the samples' shift by half a cell. */
  for (int cycles = 0; cycles <= made.cycles; cycles++) {
    const double frequency = cycles / (double)made.cells;
    const double gain = grid->response ? 1 / grid->response(frequency) : 1;
    const float real = (float)(gain * cos(STREW_PI * frequency));
    const float imaginary = (float)(gain * sin(STREW_PI * frequency));
    made.factors[made.cycles - cycles] = (kiss_fft_cpx){real, imaginary};
    made.factors[made.cycles + cycles] = (kiss_fft_cpx){real, -imaginary};
  }
  return made;
}

static strew_complex product_of(kiss_fft_cpx a, kiss_fft_cpx b) {
  return (strew_complex){a.r * b.r - a.i * b.i, a.r * b.i + a.i * b.r};
}

/* Also clears the samples, for the next slab. */
static void transform_row(const axis_transform *along, double *samples, strew_complex *to) {
  float *line = (float *)along->lines;
  for (size_t cell = 0; cell < along->cells; cell++)
    line[cell] = (float)samples[cell];
  memset(samples, 0, along->cells * sizeof *samples);
  kiss_fftr(along->plan, line, along->spectra);
  for (int cycles = 0; cycles <= along->cycles; cycles++)
    to[cycles] = product_of(along->spectra[cycles], along->factors[along->cycles + cycles]);
}

/* A few columns of a table that is `width` wide. `to` may be `from`. */
static void transform_columns(const axis_transform *down, const strew_complex *from, size_t width,
                              size_t first, strew_complex *to) {
  const size_t count = width - first < COLUMNS_AT_ONCE ? width - first : COLUMNS_AT_ONCE;
  const size_t cells = down->cells, cycles = (size_t)down->cycles;
  for (size_t cell = 0; cell < cells; cell++)
    for (size_t column = 0; column < count; column++)
      memcpy(&down->lines[column * cells + cell], &from[cell * width + first + column],
             sizeof *from);
  for (size_t column = 0; column < count; column++)
    kiss_fft(down->plan, down->lines + column * cells, down->spectra + column * cells);
  for (size_t row = 0; row <= 2 * cycles; row++) {
    const size_t bin = row < cycles ? cells + row - cycles : row - cycles;
    for (size_t column = 0; column < count; column++)
      to[row * width + first + column] =
          product_of(down->spectra[column * cells + bin], down->factors[row]);
  }
}

strew_sums strew_fourier_sums(strew_job *job, const strew_band *band,
                              const strew_fourier_grid *grid, strew_stretch stretch) {
  const int last = band->dimensions - 1;
  axis_transform axes[3] = {{0}};
  for (int axis = 0; axis <= last; axis++)
    axes[axis] = prepare(job, band, grid, axis);
  const size_t slabs = grid->cells[last], slab_rows = last == 2 ? grid->cells[1] : 1;
  const size_t columns = band->columns;
  const size_t slab_width = last == 2 ? (2 * (size_t)band->cycles[1] + 1) * columns : columns;
  double *samples = strew_job_allocate(job, slab_rows * grid->cells[0], sizeof *samples);
  strew_complex *rows = strew_job_allocate(job, slab_rows * columns, sizeof *rows);
  strew_complex *sums = strew_job_allocate(job, slabs * slab_width, sizeof *sums);
  if (!sums || !axes[0].spectra || !axes[1].spectra || !axes[last].spectra)
    return (strew_sums){0};
  const strew_stretch first_part = {stretch.from, 0.25 * stretch.from + 0.75 * stretch.to};
  for (size_t slab = 0; slab < slabs && strew_stretch_progress(job, first_part, slab, slabs);
       slab++) {
    strew_complex *to = sums + slab * slab_width;
    grid->fill(grid, slab, samples);
    for (size_t row = 0; row < slab_rows; row++)
      transform_row(&axes[0], samples + row * grid->cells[0],
                    last == 2 ? rows + row * columns : to);
    for (size_t column = 0; last == 2 && column < columns; column += COLUMNS_AT_ONCE)
      transform_columns(&axes[1], rows, columns, column, to);
  }
  const strew_stretch second_part = {first_part.to, stretch.to};
  for (size_t column = 0;
       column < slab_width && strew_stretch_progress(job, second_part, column, slab_width);
       column += COLUMNS_AT_ONCE)
    transform_columns(&axes[last], sums, slab_width, column, sums);
  for (int axis = 0; axis <= last; axis++) {
    strew_job_free(job, axes[axis].plan);
    strew_job_free(job, axes[axis].factors);
  }
  strew_job_free(job, samples);
  strew_job_free(job, rows);
  sums = strew_job_reallocate(job, sums, band->rows * columns, sizeof *sums);
  return (strew_sums){.values = sums, .stride = columns, .block = sums};
}

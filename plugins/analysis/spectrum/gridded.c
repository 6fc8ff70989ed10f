/* A non-uniform FFT. Each point is spread as a smooth bump over a grid twice as fine as the band
 * needs, and the bump's own spectrum is divided out. The bump is the exponential of a semicircle.
 */
#include "common/portable_math.h"
#include "fourier.h"

enum { WIDTH = 6, OVERSAMPLING = 2, PHASES = 1024, RESPONSE_STEPS = 48 };

typedef struct spreading {
  int last;                           /* The axis across the slabs. */
  const strew_weighted_point *points; /* In order of their first slab. */
  const size_t *starts;               /* For each slab, and one more. */
  const double (*table)[WIDTH];       /* For each phase, and one more. */
} spreading;

/* At a distance in cells. */
static double bump(double distance) {
  const double share = 2 * distance / WIDTH;
  return exp(2.3 * WIDTH * (sqrt(fmax(0, 1 - share * share)) - 1));
}

static double response(double frequency) {
  const double step = WIDTH / 2.0 / RESPONSE_STEPS;
  double sum = 0;
  for (int index = 0; index < RESPONSE_STEPS; index++)
    sum += bump((index + 0.5) * step) * cos(2 * STREW_PI * frequency * (index + 0.5) * step);
  return 2 * step * sum;
}

/* Returns the first cell that a point reaches, and how far it lies past a sample. */
static size_t first_cell(double share, size_t cells, double *phase) {
  const double place = (share + 1) * (double)cells - 0.5;
  const size_t below = (size_t)place, first = below + 1 - WIDTH / 2;
  *phase = place - (double)below;
  return first < cells ? first : first - cells;
}

static size_t footprint(const spreading *spread, double share, size_t cells, double values[WIDTH]) {
  double phase = 0;
  const size_t first = first_cell(share, cells, &phase);
  const int entry = (int)(phase * PHASES);
  const double *before = spread->table[entry], *after = spread->table[entry + 1];
  for (int cell = 0; cell < WIDTH; cell++)
    values[cell] = before[cell] + (phase * PHASES - entry) * (after[cell] - before[cell]);
  return first;
}

static void add_to_row(double *row, size_t cells, size_t first, const double values[WIDTH],
                       double weight) {
  for (size_t cell = 0; cell < WIDTH; cell++)
    row[first + cell < cells ? first + cell : first + cell - cells] += weight * values[cell];
}

static void fill_slab(const strew_fourier_grid *grid, size_t slab, double *samples) {
  const spreading *spread = grid->source;
  const size_t *cells = grid->cells, slabs = cells[spread->last];
  for (size_t depth = 0; depth < WIDTH; depth++) {
    const size_t from = (slab + slabs - depth) % slabs;
    for (size_t index = spread->starts[from]; index < spread->starts[from + 1]; index++) {
      const strew_weighted_point *point = &spread->points[index];
      double along[WIDTH], across[WIDTH];
      footprint(spread, point->at[spread->last], slabs, across);
      const double weight = point->weight * across[depth];
      const size_t column = footprint(spread, point->at[0], cells[0], along);
      if (spread->last == 1) {
        add_to_row(samples, cells[0], column, along, weight);
        continue;
      }
      size_t row = footprint(spread, point->at[1], cells[1], across);
      for (size_t step = 0; step < WIDTH; step++, row = row + 1 < cells[1] ? row + 1 : 0)
        add_to_row(samples + row * cells[0], cells[0], column, along, weight * across[step]);
    }
  }
}

strew_sums strew_gridded_sums(strew_job *job, const strew_band *band,
                              const strew_weighted_point *points, size_t count,
                              strew_stretch stretch) {
  const int last = band->dimensions - 1;
  strew_fourier_grid grid = {.cells = {1, 1, 1}, .fill = fill_slab, .response = response};
  for (int axis = 0; axis <= last; axis++)
    grid.cells[axis] = strew_fourier_size(fmax(2 * OVERSAMPLING * band->cycles[axis], 2 * WIDTH));
  const size_t slabs = grid.cells[last];
  size_t *starts = strew_job_allocate(job, slabs + 2, sizeof *starts);
  strew_weighted_point *sorted = strew_job_allocate(job, count, sizeof *sorted);
  double(*table)[WIDTH] = strew_job_allocate(job, PHASES + 1, sizeof *table);
  if (!table)
    return (strew_sums){0};
  for (int entry = 0; entry <= PHASES; entry++)
    for (int cell = 0; cell < WIDTH; cell++)
      table[entry][cell] = bump(cell + 1 - WIDTH / 2.0 - (double)entry / PHASES);

  double phase = 0;
  for (size_t index = 0; index < count; index++)
    starts[first_cell(points[index].at[last], slabs, &phase) + 2]++;
  for (size_t slab = 1; slab <= slabs; slab++)
    starts[slab] += starts[slab - 1];
  for (size_t index = 0; index < count; index++)
    sorted[starts[first_cell(points[index].at[last], slabs, &phase) + 1]++] = points[index];

  const spreading spread = {last, sorted, starts, (const double(*)[WIDTH])table};
  grid.source = &spread;
  const strew_sums sums = strew_fourier_sums(job, band, &grid, stretch);
  strew_job_free(job, starts);
  strew_job_free(job, sorted);
  strew_job_free(job, table);
  return sums;
}

/* The spectrum of the domain itself. Left in, a coast or a taper would swamp the low frequencies.
 */
#include "common/portable_math.h"
#include "fourier.h"

/* At this many cells per spacing, the steps of the film's edge are far fainter than the points'. */
enum { CELLS_PER_SPACING = 4, LEAST_CELLS = 64, MOST_EXTRA_CELLS = 512 };

typedef struct film {
  const strew_space *space;
  const size_t *cells;
  double *weights[3]; /* The taper along each axis. */
} film;

double strew_taper_at(double share) { return (1 - cos(2 * STREW_PI * share)) / 2; }

static double place_of(const film *even, int axis, size_t cell) {
  const strew_space *space = even->space;
  return space->box.low[axis] +
         space->size[axis] * ((double)cell + 0.5) / (double)even->cells[axis];
}

/* Halves a stretch of a row until each part is all inside or all outside. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the logarithm of the row's length. */
static void fill_stretch(const film *even, strew_box line, size_t begin, size_t end, double weight,
                         double *row) {
  line.low[0] = place_of(even, 0, begin);
  line.high[0] = place_of(even, 0, end - 1);
  const u32 found = strew_space_survey(even->space, &line);
  if (found == (SOME_LAND | SOME_WATER) && end - begin > 1) {
    fill_stretch(even, line, begin, (begin + end) / 2, weight, row);
    fill_stretch(even, line, (begin + end) / 2, end, weight, row);
    return;
  }
  for (size_t cell = begin; found & SOME_LAND && cell < end; cell++)
    row[cell] = weight * even->weights[0][cell];
}

static void fill_slab(const strew_fourier_grid *grid, size_t slab, double *samples) {
  const film *even = grid->source;
  const bool is_solid = even->space->dimensions == 3;
  for (size_t row = 0; row < (is_solid ? grid->cells[1] : 1); row++) {
    const size_t y = is_solid ? row : slab, z = is_solid ? slab : 0;
    strew_box line = {0};
    line.low[1] = line.high[1] = place_of(even, 1, y);
    line.low[2] = line.high[2] = place_of(even, 2, z);
    fill_stretch(even, line, 0, grid->cells[0], even->weights[1][y] * even->weights[2][z],
                 samples + row * grid->cells[0]);
  }
}

strew_sums strew_film_sums(strew_job *job, const strew_band *band, const strew_space *space,
                           double spacing, bool is_tapered, strew_stretch stretch) {
  strew_fourier_grid grid = {.cells = {1, 1, 1}, .fill = fill_slab};
  film even = {.space = space, .cells = grid.cells};
  const double most = band->dimensions == 3 ? MOST_EXTRA_CELLS : 16 * MOST_EXTRA_CELLS;
  for (int axis = 0; axis < 3; axis++) {
    const double fine = fmax(LEAST_CELLS, CELLS_PER_SPACING * space->size[axis] / spacing);
    if (axis < band->dimensions)
      grid.cells[axis] = strew_fourier_size(fmax(2 * band->cycles[axis] + 1, fmin(fine, most)));
    even.weights[axis] = strew_job_allocate(job, grid.cells[axis], sizeof(double));
    for (size_t cell = 0; even.weights[axis] && cell < grid.cells[axis]; cell++)
      even.weights[axis][cell] =
          is_tapered ? strew_taper_at(((double)cell + 0.5) / (double)grid.cells[axis]) : 1;
  }
  grid.source = &even;
  return strew_fourier_sums(job, band, &grid, stretch);
}

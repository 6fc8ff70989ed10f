#include "common/frames.h"

#include <math.h>

#include "built_in.h"
#include "common/parts.h"

/* The lattice keeps points this much farther apart than asked: 2.3 steps. Moving two points onto
 * walls takes at most 1.5 steps of that, and rounding them to doubles 0.2. */
#define SLACK 1.0004

/* Up to here a position rounds by at most 1/16 step, and gives its step back exactly. */
#define FARTHEST_STEP 0x1p49

/* So that cell indices fit 32 bits. */
#define MAX_CELLS 4.0e9

double strew_lattice_distance(const strew_domain *domain, double min_distance) {
  /* Beyond the box's diagonal there is one point anyway, and a finer lattice suits the box. */
  const double *size = domain->size.values;
  return domain->unbounded ? min_distance
                           : fmin(min_distance, 1.01 * sqrt(size[0] * size[0] + size[1] * size[1]));
}

static double unit_for(const strew_domain *domain, double min_distance) {
  int exponent = 0;
  const double distance = strew_lattice_distance(domain, min_distance);
  const double fraction = frexp(distance * SLACK / sqrt(SPACING_SQUARED), &exponent);
  return ldexp(ceil(ldexp(fraction, STREW_UNIT_BITS)), exponent - STREW_UNIT_BITS);
}

u32 strew_lattice_margin(const strew_domain *domain, double min_distance) {
  const strew_domain window = strew_domain_window(domain);
  /* Ten rounds nearly always do for a chunk. More points take more, and can afford them. */
  return 38 +
         4 * (u32)fmin(3, sqrt(window.size.values[0] * window.size.values[1]) / min_distance / 400);
}

double strew_lattice_cell_estimate(const strew_domain *domain, double min_distance) {
  const double side = CELL * unit_for(domain, min_distance);
  const strew_domain window = strew_domain_window(domain);
  const double spare = domain->part.is_set ? 2 * strew_lattice_margin(domain, min_distance) + 2 : 2;
  return (window.size.values[0] / side + spare + GRID_REACH + 15) *
         (window.size.values[1] / side + spare + 2 * GRID_MARGIN);
}

strew_status strew_lattice_check(strew_context *context, const strew_domain *domain,
                                 double min_distance) {
  const double unit = unit_for(domain, min_distance);
  const double cells = strew_lattice_cell_estimate(domain, min_distance);
  if (!(unit > 1e-100))
    return strew_fail_param(context, "size", "the domain is too small to compute with");
  if (cells > MAX_CELLS)
    return strew_fail_param(
        context, "min_distance",
        "the domain spans %.3g cells at this min_distance, but the limit is %.3g", cells,
        MAX_CELLS);
  const strew_domain box = domain->unbounded ? strew_domain_window(domain) : *domain;
  for (int axis = 0; axis < 2; axis++) {
    const double low = box.origin.values[axis];
    const double farthest = fmax(fabs(low), fabs(low + box.size.values[axis]));
    if (farthest > FARTHEST_STEP * unit)
      return strew_fail_param(context, "origin",
                              "doubles cannot keep the spacing %.3g from the origin: min_distance "
                              "and the domain must be at least %.2g there",
                              farthest, 1.05 * farthest / FARTHEST_STEP * SPACING);
  }
  if (!domain->mask)
    return STREW_OK;
  const strew_grid_shape *shape = strew_result_grid_shape(domain->mask);
  const double pixel = fmin(domain->size.values[0] / (double)shape->columns,
                            domain->size.values[1] / (double)shape->rows);
  if (pixel < unit)
    return strew_fail_param(
        context, "min_distance",
        "the mask's pixels are too fine for this min_distance: it may be at most "
        "%.3g, which is 5,700 pixels",
        pixel * 5700);
  return STREW_OK;
}

static void count_cells(lattice *grid) {
  for (u32 axis = 0; axis < 2; axis++)
    grid->first_cell[axis] = grid->low[axis] >> CELL_BITS;
  grid->columns = cell_holding(grid, 0, grid->high[0]) + 1;
  grid->rows = cell_holding(grid, 1, grid->high[1]) + 1;
  grid->stride = (grid->columns + GRID_REACH + 15) / 16 * 16;
}

lattice strew_lattice_over(const strew_domain *domain, double min_distance) {
  lattice grid = {.unit = unit_for(domain, min_distance)};
  grid.per_unit = 1 / grid.unit;
  for (u32 axis = 0; axis < 2; axis++) {
    const double low = domain->origin.values[axis];
    const double size = domain->size.values[axis];
    const double high = low + size;
    grid.low_wall[axis] = low;
    /* The sum may have been rounded up, out of the box. */
    grid.high_wall[axis] = high - low > size ? nextafter(high, low) : high;
    grid.low[axis] = lattice_step(&grid, low);
    grid.high[axis] = lattice_step(&grid, grid.high_wall[axis]);
  }
  count_cells(&grid);
  return grid;
}

lattice strew_lattice_around(const strew_domain *domain, double min_distance, u32 margin) {
  lattice grid = strew_lattice_over(domain, min_distance);
  const strew_domain window = strew_domain_window(domain);
  for (u32 axis = 0; domain->part.is_set && axis < 2; axis++) {
    /* The spare step is for rounding. The new walls run between cells. */
    const double start = window.origin.values[axis];
    const i64 low = (((lattice_step(&grid, start) - 1) >> CELL_BITS) - margin) * CELL;
    const i64 high =
        (((lattice_step(&grid, start + window.size.values[axis]) + 1) >> CELL_BITS) + margin + 1) *
            CELL -
        1;
    if (domain->unbounded || low > grid.low[axis]) {
      grid.low[axis] = low;
      grid.low_wall[axis] = (double)low * grid.unit;
    }
    if (domain->unbounded || high < grid.high[axis]) {
      grid.high[axis] = high;
      grid.high_wall[axis] = (double)high * grid.unit;
    }
  }
  count_cells(&grid);
  return grid;
}

land_map strew_job_land(strew_job *job, const strew_domain *domain, strew_mask *mask) {
  const strew_mask *prepared = NULL;
  if (!domain->mask || !strew_job_ok(job) ||
      !strew_job_check(job, strew_domain_mask(strew_job_context(job), domain, &prepared))) {
    static const u32 pixel = 1;
    *mask = (strew_mask){
        1, 1, 1, 1, strew_job_buffer_from(job, &pixel, 1, sizeof pixel), .host_bits = &pixel};
    return (land_map){.words_per_row = 1};
  }
  *mask = *prepared;
  return strew_land_map(domain, mask);
}

land_map strew_land_map(const strew_domain *domain, const strew_mask *mask) {
  return (land_map){
      .origin = {domain->origin.values[0], domain->origin.values[1]},
      .pixels_per_unit = {mask->columns / domain->size.values[0],
                          mask->rows / domain->size.values[1]},
      .size = {mask->columns, mask->rows},
      .words_per_row = mask->words_per_row,
  };
}

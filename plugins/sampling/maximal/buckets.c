#include "buckets.h"

#include <math.h>

#include "common/parts.h"
#include "common/regions.h"

/* In spacings. Up to here all the rounding of two positions stays within the slack. */
#define FARTHEST_POSITION 1e11

/* A bucket is halved until it is no wider than this many of its least spacings. */
#define WIDEST_CELL 1.6

/* Pixels per spacing, so that each has a spot of its own. */
#define FINEST_MASK 4000.0

#define MOST_CELLS 2e9

strew_status strew_buckets_check(strew_context *context, const strew_domain *domain, double least,
                                 double greatest) {
  if (greatest > least * STREW_MOST_SPACING_RATIO)
    return strew_fail_param(context, "min_distance",
                            "the spacing goes from %g to %g, but may grow at most %.0f times: keep "
                            "it above %.3g",
                            least, greatest, STREW_MOST_SPACING_RATIO,
                            1.01 * greatest / STREW_MOST_SPACING_RATIO);
  const strew_domain box = domain->unbounded ? strew_domain_window(domain) : *domain;
  for (int axis = 0; axis < domain->size.count; axis++) {
    const double low = box.origin.values[axis];
    const double size =
        domain->unbounded ? fmax(box.size.values[axis], least) : box.size.values[axis];
    const double farthest = fmax(fabs(low), fabs(low + size));
    if (!(fmin(least, size) > 1e-100))
      return strew_fail_param(context, "size", "the domain is too small to compute with");
    if (farthest > FARTHEST_POSITION * least)
      return strew_fail_param(context, "origin",
                              "doubles cannot keep the spacing %.3g from the origin: min_distance "
                              "must be at least %.2g there",
                              farthest, 1.05 * farthest / FARTHEST_POSITION);
    if (!domain->mask || axis == 2)
      continue;
    const strew_grid_shape *shape = strew_result_grid_shape(domain->mask);
    const double pixel = size / (double)(axis ? shape->rows : shape->columns);
    if (fmin(greatest, size) > FINEST_MASK * pixel)
      return strew_fail_param(context, "min_distance",
                              "the mask's pixels are too fine for this spacing: it may be at most "
                              "%.3g, which is 4,000 pixels",
                              FINEST_MASK * pixel);
  }
  return STREW_OK;
}

/* The part of the box that is worth covering. A periodic one is kept whole. */
static strew_status find_box(strew_context *context, const strew_domain *domain, double low[3],
                             double size[3]) {
  double high[3];
  const strew_status status = strew_domain_bounds(context, domain, low, high);
  for (int axis = 0; axis < 3; axis++) {
    const bool is_whole =
        !domain->region || domain->periodic || status != STREW_OK || !(high[axis] > low[axis]);
    size[axis] = is_whole ? domain->size.values[axis] : high[axis] - low[axis];
    low[axis] = is_whole ? domain->origin.values[axis] : low[axis];
  }
  return status;
}

static double least_side(double spacing) { return spacing * STREW_SPHERES_SLACK * 1.00001; }

static double buckets_along(double size, double spacing) {
  return fmax(1, floor(size / least_side(spacing)));
}

static double bytes_for(double cells) {
  return cells * sizeof(u32) * (CELL_PLANES + 3 + 2 * POINT_PLANES);
}

double strew_buckets_bytes(strew_context *context, const strew_domain *domain, double spacing) {
  double low[3];
  double size[3];
  find_box(context, domain, low, size);
  return bytes_for(buckets_along(size[0], spacing) * buckets_along(size[1], spacing) *
                   buckets_along(size[2], spacing));
}

static bool check_cells(strew_job *job, double cells) {
  strew_context *context = strew_job_context(job);
  const strew_plan plan = {.scratch_bytes = bytes_for(cells)};
  if (!strew_job_ok(job) ||
      !strew_job_check(job, strew_plan_check_size(context, &plan, "min_distance")))
    return false;
  return cells <= MOST_CELLS ||
         strew_job_check(job, strew_fail_param(context, "min_distance",
                                               "the domain spans %.3g cells at this spacing, but "
                                               "the limit is %.3g",
                                               cells, MOST_CELLS));
}

static u32 halvings_for(double side, double spacing) {
  u32 halvings = 0;
  while (ldexp(side, -(int)halvings) > WIDEST_CELL * spacing)
    halvings++;
  return halvings;
}

static double longest_side(const strew_buckets *grid) {
  return fmax(fmax(grid->side[0], grid->side[1]), grid->side[2]);
}

/* Cuts an axis of `count` buckets down to a part's and their margin. Returns the new count. */
static double cut_axis(const strew_spheres_task *task, strew_buckets *grid, u32 axis,
                       double count) {
  spheres_args *args = &grid->args;
  const bool has_walls = !task->domain->unbounded;
  /* The hundredths are for rounding. */
  double low = floor((task->part.low[axis] - args->low[axis]) / grid->side[axis] - 0.01);
  double high = floor((task->part.high[axis] - args->low[axis]) / grid->side[axis] + 0.01);
  low = has_walls ? fmin(fmax(low, 0), count - 1) : low;
  high = has_walls ? fmin(fmax(high, 0), count - 1) : high;
  const double first = fmax(low - args->margin, has_walls ? 0 : -INFINITY);
  const double last = fmin(high + args->margin, has_walls ? count - 1 : INFINITY);
  args->first_bucket[axis] = (i64)first;
  args->wanted_low[axis] = (i32)(low - first);
  args->wanted_high[axis] = (i32)fmin(high - first, MOST_CELLS);
  return last - first + 1;
}

/* `count` buckets make up the `size`. */
static void measure_axis(strew_buckets *grid, u32 axis, double size, double count, double least) {
  spheres_args *args = &grid->args;
  const double side = grid->side[axis];
  /* Rounding must carry no position onto the far wall. */
  const double high = nextafter(nextafter(args->low[axis] + size, -INFINITY), -INFINITY);
  args->unit[axis] = ldexp(fmax(0, high - args->low[axis]) / count, -(int)args->bucket_bits);
  args->inner_buckets[axis] = args->buckets[axis] > 2 ? args->buckets[axis] - 2 : 0;
  args->thinness[axis] = (u32)ilogb(longest_side(grid) / side);
  const double step = fmax(ldexp(side / grid->length, -(int)args->bucket_bits), 1e-18);
  args->step[axis] = (float)step;
  args->per_step[axis] = (float)(1.00001 / step);
  args->pace *= (float)(grid->length / fmax(side, least));
}

static void measure_diagonals(strew_buckets *grid) {
  for (u32 halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    double sum = 0;
    for (u32 axis = 0; axis < grid->args.dimensions; axis++) {
      const double side =
          ldexp(grid->side[axis] / grid->length, -(int)halvings_along(&grid->args, halvings, axis));
      sum += side * side;
    }
    grid->args.half_diagonals[halvings] = (float)(0.50001 * sqrt(sum));
  }
}

/* The pixels under each bucket along an axis: the first, and then the last. */
static u32 *find_pixels(strew_job *job, const spheres_args *args, u32 axis) {
  u32 *pixels = strew_job_allocate(job, args->buckets[axis], 2 * sizeof *pixels);
  for (u64 end = 0; pixels && end < 2 * (u64)args->buckets[axis]; end++) {
    const u64 edge = (end + 1) / 2 << args->bucket_bits;
    pixels[end] = field_pixel(&args->field, axis,
                              position_of_step(args, axis, end % 2 ? edge - 1 : edge + 1));
  }
  return pixels;
}

static void find_extremes(const strew_field_values *field, const u32 *x, const u32 *y, const u32 *z,
                          float *least, float *greatest) {
  *least = INFINITY;
  *greatest = 0;
  for (u32 layer = z[0]; layer <= z[1]; layer++) {
    for (u32 row = y[0]; row <= y[1]; row++) {
      const float *line = field->values + field_index(&field->map, 0, row, layer);
      for (u32 column = x[0]; column <= x[1]; column++) {
        *least = line[column] < *least ? line[column] : *least;
        *greatest = line[column] > *greatest ? line[column] : *greatest;
      }
    }
  }
}

/* Spreads `greatest_around` one bucket along an axis, across periodic walls too. */
static void spread_along(bucket *table, float *spare, size_t count, size_t stride, size_t length) {
  for (size_t index = 0; index < count; index++)
    spare[index] = table[index].greatest_around;
  for (size_t block = 0; block < count; block += stride * length) {
    for (size_t at = 0; at < length; at++) {
      const float *before = spare + block + (at ? at - 1 : length - 1) * stride;
      const float *after = spare + block + (at + 1 < length ? at + 1 : 0) * stride;
      for (size_t index = 0; index < stride; index++) {
        float *own = &table[block + at * stride + index].greatest_around;
        const float other = before[index] > after[index] ? before[index] : after[index];
        *own = other > *own ? other : *own;
      }
    }
  }
}

/* Returns the number of cells. */
static double divide_buckets(strew_job *job, const strew_spheres_task *task, strew_buckets *grid) {
  const spheres_args *args = &grid->args;
  const u32 *pixels[3] = {find_pixels(job, args, 0), find_pixels(job, args, 1),
                          find_pixels(job, args, 2)};
  float *spare = strew_job_allocate(job, grid->count, sizeof *spare);
  bucket *table = strew_job_fill(job, grid->table);
  if (!table || !spare || !pixels[0] || !pixels[1] || !pixels[2])
    return 0;
  u64 cells = 0;
  bucket *next = table;
  for (size_t line = 0; line < (size_t)args->buckets[1] * args->buckets[2]; line++) {
    for (size_t column = 0; column < args->buckets[0]; column++) {
      float least = 0;
      float greatest = 0;
      find_extremes(&task->spacing, pixels[0] + 2 * column, pixels[1] + line % args->buckets[1] * 2,
                    pixels[2] + line / args->buckets[1] * 2, &least, &greatest);
      const u32 halvings =
          halvings_for(longest_side(grid), least * task->spacing.scale * task->widening);
      greatest *= args->radius_per_value;
      *next++ = (bucket){(u32)cells, halvings, greatest, greatest};
      cells += (u64)1 << (halvings_along(args, halvings, 0) + halvings_along(args, halvings, 1) +
                          halvings_along(args, halvings, 2));
    }
  }
  *next = (bucket){.first_cell = (u32)cells};
  for (size_t axis = 0, stride = 1; axis < args->dimensions; stride *= args->buckets[axis++])
    spread_along(table, spare, grid->count, stride, args->buckets[axis]);
  return (double)cells;
}

strew_buckets strew_lay_buckets(strew_job *job, const strew_spheres_task *task) {
  const strew_domain *domain = task->domain;
  strew_context *context = strew_job_context(job);
  const double least = task->spacing.least * task->widening;
  const double greatest = task->spacing.greatest * task->widening;
  strew_buckets grid = {.length = greatest,
                        .args = {.field = task->spacing.map,
                                 .key = task->key,
                                 .buckets = {1, 1, 1},
                                 .thinness = {32, 32, 32},
                                 .pace = 1,
                                 .dimensions = domain->size.count == 3 ? 3 : 2,
                                 .margin = task->part.is_set ? 2 * task->rounds : 1,
                                 .is_part = task->part.is_set,
                                 .is_periodic = domain->periodic,
                                 .has_field = least < greatest}};
  spheres_args *args = &grid.args;
  double size[3] = {0};
  if (!strew_job_ok(job) ||
      !strew_job_check(job, strew_buckets_check(context, domain, least, greatest)) ||
      !strew_job_check(job, find_box(context, domain, args->low, size)))
    return grid;
  double cells = 1;
  double counts[3] = {1, 1, 1};
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    /* All space is cut as one bucket at the origin is. */
    if (domain->unbounded) {
      args->low[axis] = 0;
      size[axis] = least_side(greatest);
    }
    counts[axis] = buckets_along(size[axis], fmax(greatest, task->least_cell));
    grid.side[axis] = size[axis] / counts[axis];
    const double count = args->is_part ? cut_axis(task, &grid, axis, counts[axis]) : counts[axis];
    args->buckets[axis] = (u32)fmin(count, MOST_CELLS);
    cells *= count;
  }
  if (!check_cells(job, cells))
    return grid;
  grid.count = (size_t)cells;
  args->bucket_bits =
      SPOT_BITS + 1 + (args->has_field ? halvings_for(longest_side(&grid), least) : 0);
  const double per_value = args->has_field ? task->spacing.scale / task->spacing.greatest : 1;
  args->radius_per_value = (float)(STREW_SPHERES_SLACK / 2 * per_value);
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    measure_axis(&grid, axis, size[axis], counts[axis], least);
    /* Time then runs as if the spacing filled those cells. */
    args->pace *= (float)fmax(1, fmin(task->least_cell, grid.side[axis]) / greatest);
  }
  measure_diagonals(&grid);
  grid.table = strew_job_buffer(job, args->has_field ? grid.count + 1 : 1, sizeof(bucket));
  if (args->has_field)
    cells = divide_buckets(job, task, &grid);
  if (check_cells(job, cells)) {
    args->cell_count = (u32)cells;
    args->cell_stride = (args->cell_count / MERGE_SPAN + 2) * MERGE_SPAN + 16;
  }
  return grid;
}

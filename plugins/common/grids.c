#include "common/grids.h"

#include <math.h>

/* The number of the first sample that is not below `position`. */
static double first_from(const strew_grid_shape *shape, int axis, double position) {
  const double origin = shape->origin[axis];
  const double spacing = shape->spacing[axis];
  const double nearest = floor((position - origin) / spacing + 0.5);
  return nearest + (origin + nearest * spacing < position);
}

strew_grid_shape strew_grid_part(const strew_grid_shape *whole, const strew_part *part,
                                 bool is_bounded, size_t first[3]) {
  strew_grid_shape shape = *whole;
  size_t *const counts[3] = {&shape.columns, &shape.rows, &shape.layers};
  for (int axis = 0; axis < 3; axis++) {
    first[axis] = 0;
    if (axis >= whole->dimensions)
      continue;
    double low = first_from(whole, axis, part->low[axis]);
    double high = first_from(whole, axis, part->high[axis]) - !part->has_border;
    if (is_bounded) {
      low = fmin(fmax(low, 0), (double)*counts[axis]);
      high = fmin(high, (double)*counts[axis] - 1);
      first[axis] = (size_t)low;
    }
    shape.origin[axis] += low * whole->spacing[axis];
    *counts[axis] = (size_t)fmin(fmax(0, high - low + 1), 0x1p40);
  }
  return shape;
}

static strew_grid_shape whole_grid(const strew_domain *domain, strew_numbers resolution) {
  strew_grid_shape shape = {.dimensions = domain->size.count     ? domain->size.count
                                          : resolution.count > 1 ? resolution.count
                                                                 : 2};
  const double *sides = domain->size.values;
  size_t counts[3] = {1, 1, 1};
  for (int axis = 0; axis < shape.dimensions; axis++) {
    const double size = sides[axis];
    double count = resolution.values[resolution.count > 1 ? axis : 0];
    if (resolution.count == 1 && domain->size.count)
      count = fmax(1, floor(count * size / fmax(fmax(sides[0], sides[1]), sides[2]) + 0.5));
    counts[axis] = (size_t)count;
    shape.origin[axis] = domain->origin.values[axis];
    shape.spacing[axis] = domain->size.count ? size / count : 1;
  }
  shape.columns = counts[0];
  shape.rows = counts[1];
  shape.layers = counts[2];
  return shape;
}

strew_grid_shape strew_grid_over(const strew_domain *domain, strew_numbers resolution) {
  const strew_grid_shape whole = whole_grid(domain, resolution);
  const bool is_whole = !domain->part.is_set || !resolution.count;
  bool is_box = !domain->part.has_border;
  for (int axis = 0; axis < domain->size.count; axis++)
    is_box &= domain->part.low[axis] == whole.origin[axis] &&
              domain->part.high[axis] == whole.origin[axis] + domain->size.values[axis];
  size_t first[3];
  return !is_whole && !is_box ? strew_grid_part(&whole, &domain->part, !domain->unbounded, first)
                              : whole;
}

/* Whether all multiples of the spacing, and their sums with the origin, are exact. */
static bool is_exact(const strew_domain *domain, const strew_grid_shape *whole) {
  bool all_are = true;
  for (int axis = 0; axis < whole->dimensions; axis++) {
    const double farthest = fabs(whole->origin[axis]) + domain->size.values[axis];
    const double least_bit = ldexp(1, ilogb(farthest + whole->spacing[axis]) - 48);
    all_are &= fmod(whole->origin[axis], least_bit) == 0 &&
               fmod(whole->spacing[axis],
                    fmax(least_bit, ldexp(1, ilogb(whole->spacing[axis]) - 20))) == 0;
  }
  return all_are;
}

const char *strew_grid_why_not_local(const strew_domain *domain, strew_numbers resolution) {
  const strew_grid_shape whole = whole_grid(domain, resolution);
  return !domain->size.count ? "its grid needs a domain with a size"
         : is_exact(domain, &whole)
             ? NULL
             : "its samples would round to other places in each part; make the origin, and the "
               "size "
               "over the resolution, whole numbers or halves, quarters and so on";
}

strew_status strew_plan_grid(strew_context *context, const strew_domain *domain,
                             strew_numbers resolution, strew_plan *plan) {
  if (domain->size.count == 1)
    return strew_fail_param(context, "size", "a grid needs a size of two or three numbers");
  if (resolution.count > 1 && domain->size.count && resolution.count != domain->size.count)
    return strew_fail_param(context, "resolution", "resolution has %d numbers, but size has %d",
                            resolution.count, domain->size.count);
  const strew_grid_shape shape = strew_grid_over(domain, resolution);
  *plan =
      (strew_plan){.kind = STREW_KIND_GRID,
                   .dimensions = shape.dimensions,
                   .count = (double)shape.columns * (double)shape.rows * (double)shape.layers,
                   .widest_gap = fmax(fmax(shape.spacing[0], shape.spacing[1]), shape.spacing[2]),
                   .ignores_input = true};
  return STREW_OK;
}

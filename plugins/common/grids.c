#include "common/grids.h"

#include <math.h>

strew_grid_shape strew_grid_over(const strew_domain *domain, strew_numbers resolution) {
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

strew_status strew_plan_grid(strew_context *context, const strew_domain *domain,
                             strew_numbers resolution, strew_plan *plan) {
  if (domain->size.count == 1)
    return strew_fail_param(context, "size", "a grid needs a size of two or three numbers");
  if (resolution.count > 1 && domain->size.count && resolution.count != domain->size.count)
    return strew_fail_param(context, "resolution", "resolution has %d numbers, but size has %d",
                            resolution.count, domain->size.count);
  const strew_grid_shape shape = strew_grid_over(domain, resolution);
  *plan = (strew_plan){.kind = STREW_KIND_GRID,
                       .dimensions = shape.dimensions,
                       .count = (double)shape.columns * (double)shape.rows * (double)shape.layers,
                       .ignores_input = true};
  return STREW_OK;
}

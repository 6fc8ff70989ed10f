#include "common.h"

#include <string.h>

strew_domain unit_domain(int dimensions, bool is_periodic) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){dimensions, {1, 1, dimensions == 3}};
  domain.origin.count = dimensions;
  domain.periodic = is_periodic;
  return domain;
}

void scatter(cloud *points, const strew_domain *domain, size_t count, uint64_t seed) {
  points->dimensions = domain->size.count;
  points->count = count;
  for (size_t index = 0; index < count; index++)
    for (int axis = 0; axis < points->dimensions; axis++)
      point_in(points, index)[axis] =
          domain->origin.values[axis] + domain->size.values[axis] * next_random(&seed);
}

strew_points *as_result(strew_context *context, const cloud *points) {
  strew_points *result;
  assert_ok(context,
            strew_points_create(context, points->dimensions, points->count, points->at, &result));
  return result;
}

void relax_with(strew_context *context, const strew_domain *domain, strew_relax_params params,
                cloud *points) {
  strew_points *input = as_result(context, points);
  strew_points *output;
  assert_ok(context, strew_relax(context, domain, input, &params, &output));
  assert_int_equal(strew_result_count(output), points->count);
  memcpy(points->at, strew_result_positions(context, output),
         points->count * (size_t)points->dimensions * sizeof(double));
  strew_result_free(input);
  strew_result_free(output);
}

void relax_times(strew_context *context, const strew_domain *domain, int iterations,
                 cloud *points) {
  strew_relax_params params = strew_relax_defaults();
  params.iterations = iterations;
  relax_with(context, domain, params, points);
}

double offset_along(const strew_domain *domain, int axis, double from, double to) {
  const double size = domain->size.values[axis];
  const double offset = to - from;
  if (!domain->periodic || fabs(offset) <= size / 2)
    return offset;
  return offset - copysign(size, offset);
}

double distance_between(const strew_domain *domain, const double *a, const double *b) {
  double sum = 0;
  for (int axis = 0; axis < domain->size.count; axis++) {
    const double offset = offset_along(domain, axis, a[axis], b[axis]);
    sum += offset * offset;
  }
  return sqrt(sum);
}

double closest_pair(const strew_domain *domain, cloud *points) {
  double closest = INFINITY;
  for (size_t first = 0; first < points->count; first++) {
    const double *a = point_in(points, first);
    for (size_t second = 0; second < first; second++) {
      const double *b = point_in(points, second);
      if (fabs(offset_along(domain, 0, a[0], b[0])) < closest)
        closest = fmin(closest, distance_between(domain, a, b));
    }
  }
  return closest;
}

double spacing_of(const strew_domain *domain, size_t count) {
  double share = 1 / (double)count;
  for (int axis = 0; axis < domain->size.count; axis++)
    share *= domain->size.values[axis];
  return pow(share, 1.0 / domain->size.count);
}

void assert_in_box(const strew_domain *domain, cloud *points) {
  for (size_t index = 0; index < points->count; index++) {
    for (int axis = 0; axis < points->dimensions; axis++) {
      const double size = domain->size.values[axis];
      assert_between(point_in(points, index)[axis] - domain->origin.values[axis], 0,
                     domain->periodic ? nextafter(size, 0) : size);
    }
  }
}

strew_grid *grid_of(strew_context *context, int dimensions, const size_t *counts,
                    const float *values) {
  const strew_grid_shape shape = {dimensions, counts[0], counts[1], counts[2], {0}, {1, 1, 1}};
  strew_grid *empty;
  strew_grid *grid;
  assert_ok(context, strew_grid_create(context, &shape, &empty));
  assert_ok(context, strew_result_with_attribute(
                         context, empty, (strew_attribute){"height", STREW_F32, 1}, values, &grid));
  strew_result_free(empty);
  return grid;
}

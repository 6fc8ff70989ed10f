#include "common.h"

strew_noise_params params_of(double wavelength, int octaves) {
  strew_noise_params params = strew_noise_defaults();
  params.wavelength = wavelength;
  params.octaves = octaves;
  return params;
}

void scatter(double *numbers, size_t count, double origin, double side, uint64_t seed) {
  for (size_t index = 0; index < count; index++)
    numbers[index] = origin + side * next_random(&seed);
}

void raise_points(strew_context *context, const strew_domain *domain, strew_noise_params params,
                  int dimensions, size_t count, const double *positions, float *heights) {
  strew_points *points = NULL;
  strew_points *raised = NULL;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  assert_ok(context, strew_noise(context, domain, points, &params, &raised));
  memcpy(heights, strew_result_values(context, raised, "height"), count * sizeof *heights);
  strew_result_free(points);
  strew_result_free(raised);
}

void assert_grid_has_the_bits_of_points(strew_context *context, const strew_domain *domain,
                                        strew_noise_params params, size_t stride) {
  strew_grid *grid = NULL;
  assert_ok(context, strew_noise(context, domain, NULL, &params, &grid));
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  const size_t axes = (size_t)shape->dimensions;
  const size_t count = (strew_result_count(grid) + stride - 1) / stride;
  double *positions = test_calloc(count, axes * sizeof *positions);
  float *heights = test_calloc(count, sizeof *heights);
  for (size_t point = 0; point < count; point++) {
    const size_t line = point * stride / shape->columns;
    const size_t steps[3] = {point * stride % shape->columns, shape->rows - 1 - line % shape->rows,
                             line / shape->rows};
    for (size_t axis = 0; axis < axes && axis < 3; axis++)
      positions[point * axes + axis] =
          shape->origin[axis] + (double)steps[axis] * shape->spacing[axis];
  }
  params.resolution.count = 0;
  raise_points(context, domain, params, shape->dimensions, count, positions, heights);
  const float *samples = strew_result_values(context, grid, "height");
  for (size_t point = 0; point < count; point++)
    assert_int_equal(bits_of_float(heights[point]), bits_of_float(samples[point * stride]));
  test_free(positions);
  test_free(heights);
  strew_result_free(grid);
}

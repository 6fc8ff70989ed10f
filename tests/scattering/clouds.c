#include "clouds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

strew_points *random_cloud(strew_context *context, int dimensions, size_t count, double middle) {
  double *positions = calloc(3 * count, sizeof *positions);
  uint32_t *numbers = calloc(count, sizeof *numbers);
  assert_true(positions && numbers);
  uint64_t random = 17;
  for (size_t index = 0; positions && numbers && index < 3 * count; index++) {
    positions[index] = middle + 20 * next_random(&random) - 10;
    numbers[index / 3] = (uint32_t)(index / 3);
  }
  strew_points *points = NULL;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  attach(context, &points, (strew_attribute){"number", STREW_U32, 1}, numbers);
  free(positions);
  free(numbers);
  return points;
}

void attach(strew_context *context, strew_result **result, strew_attribute attribute,
            const void *values) {
  strew_result *old = *result;
  assert_ok(context, strew_result_with_attribute(context, old, attribute, values, result));
  strew_result_free(old);
}

strew_status run_text(strew_context *context, const char *text, strew_result **last) {
  strew_pipeline *pipeline = NULL;
  strew_status status = strew_pipeline_parse(context, "config.yaml", text, strlen(text), &pipeline);
  if (status == STREW_OK)
    status = strew_pipeline_run(context, pipeline, last);
  strew_pipeline_free(pipeline);
  return status;
}

strew_result *result_of(strew_context *context, const char *format, ...) {
  char text[4096];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  strew_result *last = NULL;
  assert_ok(context, run_text(context, text, &last));
  return last;
}

/* Rodrigues' formula. */
void turn_vector(const double rotation[4], double vector[3]) {
  const double *q = rotation, v[3] = {vector[0], vector[1], vector[2]};
  const double along = q[0] * v[0] + q[1] * v[1] + q[2] * v[2];
  for (int axis = 0; axis < 3; axis++) {
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    vector[axis] = (2 * q[3] * q[3] - 1) * v[axis] + 2 * along * q[axis] +
                   2 * q[3] * (q[next] * v[last] - q[last] * v[next]);
  }
}

void place_vertex(strew_context *context, const strew_points *instances, size_t index,
                  const double vertex[3], double placed[3]) {
  const size_t dimensions = (size_t)strew_result_dimensions(instances);
  const double *position = strew_result_positions(context, instances) + dimensions * index;
  const double *scales = strew_result_values(context, instances, "scale");
  const float *turn =
      (const float *)strew_result_values(context, instances, "rotation") + 4 * index;
  memcpy(placed, vertex, 3 * sizeof *placed);
  turn_vector((double[]){turn[0], turn[1], turn[2], turn[3]}, placed);
  for (size_t axis = 0; axis < 3; axis++)
    placed[axis] = placed[axis] * scales[index] + (axis < dimensions ? position[axis] : 0);
  if (dimensions == 2 && strew_result_attribute(instances, "height"))
    placed[2] += ((const float *)strew_result_values(context, instances, "height"))[index];
}

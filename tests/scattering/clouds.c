#include "clouds.h"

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

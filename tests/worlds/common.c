#include "common.h"

#include <stdio.h>
#include <string.h>

strew_pipeline *pipeline_of(strew_context *context, const char *format, ...) {
  char text[2048];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  strew_pipeline *pipeline = NULL;
  assert_ok(context, strew_pipeline_parse(context, "job.yaml", text, strlen(text), &pipeline));
  return pipeline;
}

strew_result *result_of(strew_context *context, strew_pipeline *pipeline) {
  strew_result *result = NULL;
  assert_ok(context, strew_pipeline_run(context, pipeline, &result));
  strew_pipeline_free(pipeline);
  return result;
}

void position_of(strew_context *context, const strew_result *result, size_t element,
                 double position[3]) {
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  const size_t axes = (size_t)strew_result_dimensions(result);
  position[2] = 0;
  if (!shape) {
    memcpy(position, strew_result_positions(context, result) + element * axes,
           axes * sizeof(double));
    return;
  }
  const size_t line = element / shape->columns;
  const size_t steps[3] = {element % shape->columns, shape->rows - 1 - line % shape->rows,
                           line / shape->rows};
  for (size_t axis = 0; axis < axes && axis < 3; axis++)
    position[axis] = shape->origin[axis] + (double)steps[axis] * shape->spacing[axis];
}

static uint64_t with_bytes(uint64_t hash, const void *bytes, size_t size) {
  for (size_t index = 0; index < size; index++) {
    hash = (hash ^ ((const unsigned char *)bytes)[index]) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 29;
  }
  return hash;
}

uint64_t element_hash(strew_context *context, const strew_result *result, size_t element,
                      bool with_normal) {
  double position[3] = {0};
  position_of(context, result, element, position);
  unsigned char bytes[sizeof position];
  memcpy(bytes, position, sizeof bytes);
  uint64_t hash = with_bytes(1, bytes, sizeof bytes);
  const strew_attribute *attribute = NULL;
  for (size_t index = 0; (attribute = strew_result_attribute_at(result, index)); index++) {
    const size_t size = strew_type_size(attribute->type) * (size_t)attribute->components;
    const char *values = strew_result_values(context, result, attribute->name);
    if (with_normal || strcmp(attribute->name, "normal") != 0)
      hash = with_bytes(hash, values + element * size, size);
  }
  return hash;
}

#include "common/readings.h"

_Static_assert((int)STREW_U8 == VALUES_U8 && (int)STREW_F32 == VALUES_F32 &&
                   (int)STREW_F64 == VALUES_F64,
               "the kernels number types as strew_type does");

/* The same number for every element. */
static strew_reading constant_reading(strew_job *job, double value) {
  return (strew_reading){{.type = VALUES_F64}, strew_job_buffer_from(job, &value, 1, sizeof value)};
}

strew_reading strew_job_attribute_reading(strew_job *job, const strew_result *result,
                                          const char *name, int component, double fallback) {
  const strew_attribute *attribute = strew_result_attribute(result, name);
  if (!attribute)
    return constant_reading(job, fallback);
  return (strew_reading){
      {.type = attribute->type, .stride = (u32)attribute->components, .offset = (u32)component},
      strew_result_attribute_buffer(result, name)};
}

strew_reading strew_job_axis_reading(strew_job *job, const strew_result *result, int axis) {
  const int dimensions = strew_result_dimensions(result);
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  if (axis >= dimensions)
    return strew_job_attribute_reading(job, result, "height", 0, 0);
  if (!shape)
    return (strew_reading){{.type = VALUES_F64, .stride = (u32)dimensions, .offset = (u32)axis},
                           strew_result_position_buffer(result)};
  const size_t sizes[3] = {shape->columns, shape->rows, shape->layers};
  const size_t runs[3] = {1, shape->columns, shape->columns * shape->rows};
  strew_reading reading = constant_reading(job, 0);
  reading.map = (value_map){.type = VALUES_GRID,
                            .grid_run = (u32)runs[axis],
                            .grid_size = (u32)sizes[axis],
                            .grid_first = axis == 1 ? (i32)shape->rows - 1 : 0,
                            .grid_sense = axis == 1 ? -1 : 1,
                            .grid_origin = shape->origin[axis],
                            .grid_spacing = shape->spacing[axis]};
  return reading;
}

strew_spot_reading strew_job_spot_reading(strew_job *job, const strew_result *result) {
  const strew_reading x = strew_job_axis_reading(job, result, 0);
  const strew_reading z = strew_job_axis_reading(job, result, 2);
  const strew_reading id = strew_job_attribute_reading(job, result, "id", 0, 0);
  return (strew_spot_reading){{.axes = {x.map, strew_job_axis_reading(job, result, 1).map, z.map},
                               .id = id.map,
                               .has_id = strew_result_attribute(result, "id") != NULL,
                               .dimensions = (u32)strew_result_dimensions(result)},
                              x.buffer,
                              z.buffer,
                              id.buffer};
}

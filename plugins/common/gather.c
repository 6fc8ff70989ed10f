#include "common/gather.h"

#include <string.h>

static strew_buffer *gather_buffer(strew_job *job, strew_buffer *from, size_t size,
                                   const uint32_t *indices, size_t count) {
  const char *values = strew_job_view(job, from);
  strew_buffer *buffer = strew_job_buffer(job, count, size);
  char *gathered = strew_job_fill(job, buffer);
  for (size_t index = 0; gathered && index < count; index++)
    memcpy(gathered + index * size, values + indices[index] * size, size);
  return buffer;
}

void strew_job_gather_attributes(strew_job *job, strew_points *points, const strew_result *input,
                                 const uint32_t *indices, size_t count) {
  for (size_t index = 0; strew_result_attribute_at(input, index); index++) {
    const strew_attribute attribute = *strew_result_attribute_at(input, index);
    const size_t size = strew_type_size(attribute.type) * (size_t)attribute.components;
    strew_job_set_attribute(job, points, attribute,
                            gather_buffer(job, strew_result_attribute_buffer(input, attribute.name),
                                          size, indices, count));
    const double *range = strew_result_usual_range(input, attribute.name);
    if (range)
      strew_result_set_usual_range(points, attribute.name, range[0], range[1]);
  }
  strew_job_copy_extras(job, points, input);
}

strew_points *strew_job_gather(strew_job *job, const strew_result *input, const uint32_t *indices,
                               size_t count) {
  const int dimensions = strew_result_dimensions(input);
  strew_points *points =
      strew_job_points(job, dimensions, count,
                       gather_buffer(job, strew_result_position_buffer(input),
                                     (size_t)dimensions * sizeof(double), indices, count));
  strew_job_gather_attributes(job, points, input, indices, count);
  return strew_job_ok(job) ? points : NULL;
}

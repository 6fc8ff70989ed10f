#include "normals.h"

#include "common/values.h"
#include "common/vectors.h"

#include <string.h>

static const char *const names[3] = {"nx", "ny", "nz"};

/* NULL if they are no normals. One that is missing stays so. */
static strew_buffer *join(strew_job *job, const strew_values parts[3], size_t count,
                          strew_type type) {
  strew_buffer *buffer = strew_job_buffer(job, count, 3 * strew_type_size(type));
  void *normals = strew_job_fill(job, buffer);
  for (size_t index = 0; normals && index < count; index++) {
    double normal[3];
    for (size_t axis = 0; axis < 3; axis++) {
      normal[axis] = strew_value_at(&parts[axis], index, 0);
      strew_value_store(normals, type, 3 * index + axis, normal[axis]);
    }
    if (fabs(strew_length(strew_vector_at(normal)) - 1) > 0.01)
      return NULL;
  }
  return buffer;
}

static strew_result *without_attributes(strew_job *job, const strew_result *input) {
  strew_result *result =
      strew_job_points(job, strew_result_dimensions(input), strew_result_count(input),
                       strew_result_position_buffer(input));
  if (strew_result_kind(input) == STREW_KIND_MESH)
    strew_job_set_triangles(job, result, strew_result_triangle_count(input),
                            strew_result_triangle_buffer(input));
  const size_t count = strew_result_tetrahedron_count(input);
  const uint32_t *corners = count ? strew_result_tetrahedra(strew_job_context(job), input) : NULL;
  if (corners)
    strew_job_set_tetrahedra(job, result, count,
                             strew_job_buffer_from(job, corners, count, 4 * sizeof *corners));
  strew_job_copy_extras(job, result, input);
  return result;
}

strew_result *strew_join_normal_columns(strew_job *job, strew_result *result) {
  strew_values parts[3];
  for (size_t axis = 0; axis < 3; axis++) {
    parts[axis] = strew_values_of(job, result, names[axis]);
    if (!parts[axis].data || strew_result_attribute(result, "normal"))
      return result;
  }
  const strew_attribute normal = {"normal", parts[0].type == STREW_F32 ? STREW_F32 : STREW_F64, 3};
  strew_buffer *normals = join(job, parts, strew_result_count(result), normal.type);
  if (!normals)
    return result;
  strew_result *joined = without_attributes(job, result);
  const strew_attribute *attribute;
  for (size_t index = 0; (attribute = strew_result_attribute_at(result, index)); index++) {
    if (!strcmp(attribute->name, names[0]))
      strew_job_set_attribute(job, joined, normal, normals);
    else if (strcmp(attribute->name, names[1]) != 0 && strcmp(attribute->name, names[2]) != 0)
      strew_job_set_attribute(job, joined, *attribute,
                              strew_result_attribute_buffer(result, attribute->name));
  }
  return joined;
}

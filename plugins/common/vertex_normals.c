#include "common/vertex_normals.h"

#include <math.h>
#include <string.h>

#include "common/surface.h"

bool strew_may_have_normals(const strew_plan *input) {
  return strew_plan_may_have(input, "normal") || input->kind == STREW_KIND_MESH ||
         (input->kind == STREW_KIND_GRID && input->dimensions != 3 &&
          strew_plan_may_have(input, "height"));
}

/* On the host: each is a sum over triangles, in their order. */
const strew_result *strew_job_with_normals(strew_job *job, const strew_result *input) {
  const strew_plan plan = strew_plan_of(input);
  strew_surface surface;
  if (strew_result_attribute(input, "normal") || plan.kind == STREW_KIND_POINTS ||
      !strew_may_have_normals(&plan) || !strew_surface_of(job, input, &surface))
    return input;
  const size_t count = strew_result_count(input);
  const float *by_vertex = strew_surface_normals(job, &surface, 1);
  strew_buffer *buffer = strew_job_buffer(job, count, 3 * sizeof(float));
  float *normals = strew_job_fill(job, buffer);
  if (!normals)
    return input;
  for (size_t index = 0; surface.elements && index < 3 * count; index++)
    normals[index] = NAN;
  for (size_t vertex = 0; vertex < surface.vertex_count; vertex++)
    memcpy(normals + 3 * strew_surface_element(&surface, vertex), by_vertex + 3 * vertex,
           3 * sizeof(float));
  strew_result *result = strew_job_derive(job, input);
  strew_job_set_attribute(job, result, (strew_attribute){"normal", STREW_F32, 3}, buffer);
  return result ? result : input;
}

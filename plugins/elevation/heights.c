#include "heights.h"

#include <math.h>

#include "common/values.h"

#define FINEST_SPACING 1e-15
#define WIDEST_SPACING 1e15

strew_buffer *strew_job_heights(strew_job *job, const strew_result *surface) {
  const bool is_z = strew_result_dimensions(surface) == 3;
  const strew_attribute *height = strew_result_attribute(surface, "height");
  if (!is_z && height->type == STREW_F32)
    return strew_result_attribute_buffer(surface, "height");

  /* Only files and callers give other types, so they are on the host already. */
  const strew_values values =
      is_z
          ? (strew_values){strew_job_view(job, strew_result_position_buffer(surface)), STREW_F64, 3}
          : strew_values_of(job, surface, "height");
  const strew_values alpha = strew_height_alpha_of(job, surface);
  const size_t count = strew_result_count(surface);
  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(float));
  float *heights = strew_job_fill(job, buffer);
  for (size_t index = 0; heights && index < count; index++) {
    const double value = strew_value_at(&values, index, is_z ? 2 : 0);
    heights[index] =
        fabs(value) <= DRAPE_HIGHEST && !strew_is_clear(&alpha, index) ? (float)value : NAN;
  }
  return buffer;
}

drape_grid strew_job_height_grid(strew_job *job, const strew_grid *grid,
                                 const strew_domain *domain) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  drape_grid map = {.size = {(u32)shape->columns, (u32)shape->rows},
                    .wraps = domain && domain->periodic};
  for (int axis = 0; axis < 2; axis++) {
    const double spacing = shape->spacing[axis];
    if (spacing < FINEST_SPACING || spacing > WIDEST_SPACING)
      strew_job_fail(job, STREW_ERROR_INPUT,
                     "the grid's spacing is %g, but slopes need one from %g to %g", spacing,
                     FINEST_SPACING, WIDEST_SPACING);
    map.origin[axis] = shape->origin[axis];
    map.per_spacing[axis] = 1 / spacing;
    if (map.wraps && domain->size.count)
      map.wraps = fabs(domain->size.values[axis] / spacing - map.size[axis]) < 0.01;
  }
  return map;
}

strew_status strew_check_heights(strew_context *context, const strew_plan *surface,
                                 const char *param, const char *subject) {
  const bool is_grid = surface->kind == STREW_KIND_GRID;
  if (is_grid && surface->dimensions == 3)
    return strew_fail_param(context, param, "%s is a 3D grid, but heights need a 2D one", subject);
  if (surface->dimensions == 3 || strew_plan_may_have(surface, "height"))
    return STREW_OK;
  return strew_fail_param(context, param, "%s has no heights; %s", subject,
                          is_grid ? "to take a colour image's brightness, read it with a range"
                                  : "noise or drape adds them");
}

#include "values.h"

strew_values strew_values_of(strew_job *job, const strew_result *result, const char *name) {
  const strew_attribute *attribute = strew_result_attribute(result, name);
  if (!attribute)
    return (strew_values){0};
  return (strew_values){.data = strew_job_view(job, strew_result_attribute_buffer(result, name)),
                        .type = attribute->type,
                        .components = (size_t)attribute->components};
}

strew_values strew_colors_of(strew_job *job, const strew_result *result) {
  strew_values colors = strew_values_of(job, result, "color");
  if (!colors.data || (colors.components == 4 && colors.type <= STREW_U16))
    return colors;
  strew_job_fail(job, STREW_ERROR_INPUT,
                 "the attribute color must hold red, green, blue and alpha, in 8 or 16 bits");
  return (strew_values){0};
}

strew_values strew_height_alpha_of(strew_job *job, const strew_result *result) {
  const strew_attribute *height = strew_result_attribute(result, "height");
  const strew_attribute *alpha = strew_result_attribute(result, "alpha");
  return height && alpha && height->type <= STREW_U16 && alpha->type == height->type
             ? strew_values_of(job, result, "alpha")
             : (strew_values){0};
}

bool strew_colors_have_alpha(const strew_values *colors, size_t count) {
  for (size_t i = 0; colors->data && i < count; i++)
    if (strew_level_at(colors, i, 3) != UINT16_MAX)
      return true;
  return false;
}

strew_places strew_places_of(strew_job *job, const strew_result *result) {
  strew_places places = {.dimensions = (size_t)strew_result_dimensions(result),
                         .grid = strew_result_grid_shape(result)};
  if (!places.grid)
    places.positions = strew_job_view(job, strew_result_position_buffer(result));
  return places;
}

#include "common/values.h"

#include "common/halftones.h"

#include <string.h>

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

strew_values strew_thresholds_of(strew_job *job, const strew_result *result) {
  const strew_values thresholds = strew_values_of(job, result, STREW_THRESHOLD_ATTRIBUTE);
  const strew_values heights =
      thresholds.data ? strew_values_of(job, result, "height") : thresholds;
  bool is_map = heights.data && strew_result_kind(result) == STREW_KIND_GRID;
  for (size_t at = 0; is_map && at < strew_result_count(result); at++)
    is_map = strew_value_at(&heights, at, 0) == strew_value_at(&thresholds, at, 0);
  return is_map ? thresholds : (strew_values){0};
}

bool strew_colors_have_alpha(const strew_values *colors, size_t count) {
  if (!colors->data)
    return false;
  /* Whole words at a time, since every photo passes through here. */
  const uint32_t *words = colors->data;
  uint32_t common[8];
  memset(common, 0xFF, sizeof common);
  const size_t total = count * strew_type_size(colors->type), whole = total - total % 8;
  for (size_t first = 0; first < whole; first += 8)
    for (size_t word = 0; word < 8; word++)
      common[word] &= words[first + word];
  for (size_t word = whole; word < total; word++)
    common[word % 8] &= words[word];
  const strew_values least = {common, colors->type, 4};
  for (size_t pixel = 0; pixel < 8 / strew_type_size(colors->type); pixel++)
    if (strew_level_at(&least, pixel, 3) != UINT16_MAX)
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

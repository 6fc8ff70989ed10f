/* From the values that a file stores to heights. */
#include "common/values.h"
#include "heightmap.h"

#include <math.h>
#include <string.h>

strew_height_rule strew_height_rule_of(const strew_read_params *params, double white, double gap) {
  strew_height_rule rule = {1, 0, {gap, params->no_data}};
  if (params->range.count && white > 0) {
    rule.offset = params->range.values[0];
    rule.scale = (params->range.values[1] - params->range.values[0]) / white;
  }
  return rule;
}

bool strew_wants_heights(const strew_read_params *params, size_t channels) {
  return params->range.count || !isnan(params->no_data) || (params->spacing.count && channels > 1);
}

void strew_heights_from_levels(const strew_read_params *params, const void *pixels, strew_type type,
                               size_t channels, size_t count, float *heights) {
  const strew_values levels = {pixels, type, channels};
  const double white = type == STREW_U8 ? UINT8_MAX : UINT16_MAX;
  const strew_height_rule rule = strew_height_rule_of(params, white, NAN);
  for (size_t index = count; index-- > 0;) {
    double level = strew_value_at(&levels, index, 0);
    if (channels == 4)
      level = (299 * level + 587 * strew_value_at(&levels, index, 1) +
               114 * strew_value_at(&levels, index, 2)) /
              1000;
    const bool is_clear = channels > 1 && strew_value_at(&levels, index, channels - 1) < white / 2;
    const float height = is_clear ? NAN : strew_height_from(&rule, level);
    memcpy(heights + index, &height, sizeof height);
  }
}

strew_status strew_plan_heights(const strew_source *source, double columns, double rows,
                                size_t bytes, strew_plan *plan) {
  if (columns * rows > STREW_MAX_COUNT)
    return strew_source_fail(source, "it has %.0f x %.0f samples; the limit is %.0f", columns, rows,
                             STREW_MAX_COUNT);
  plan->kind = STREW_KIND_GRID;
  plan->dimensions = 2;
  plan->count = columns * rows;
  strew_plan_add(plan, "height", bytes);
  return STREW_OK;
}

double strew_gap_for(const float *heights, size_t count) {
  bool is_taken = false;
  for (size_t index = 0; index < count; index++)
    is_taken |= heights[index] == STREW_USUAL_GAP;
  return is_taken ? -0x1p127 : STREW_USUAL_GAP;
}

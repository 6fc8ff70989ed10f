#include "common/levels.h"

#include <math.h>

static bool are_levels(const strew_values *values) {
  return values->data && values->type <= STREW_U16;
}

uint16_t strew_level_of(const strew_levels *levels, size_t element, size_t channel) {
  if (channel == 1 && levels->alpha.data)
    return strew_level_at(&levels->alpha, element, 0);
  if (!levels->is_scaled)
    return strew_level_at(&levels->values, element, channel);
  double height = strew_value_at(&levels->values, element, 0);
  if (!isfinite(height))
    return 0;
  /* Halves cannot overflow. A flat grid is mid-grey. */
  double span = levels->white / 2 - levels->black / 2;
  double share = span != 0 ? (height / 2 - levels->black / 2) / span : 0.5;
  if (channel == 1 || share >= 1)
    return UINT16_MAX;
  return share > 0 ? (uint16_t)lround(share * UINT16_MAX) : 0;
}

static void measure(strew_levels *levels, size_t count) {
  size_t finite_count = 0;
  for (size_t i = 0; i < count; i++) {
    double height = strew_value_at(&levels->values, i, 0);
    if (!isfinite(height))
      continue;
    levels->black = finite_count && levels->black < height ? levels->black : height;
    levels->white = finite_count && levels->white > height ? levels->white : height;
    finite_count++;
  }
  levels->has_holes = finite_count < count;
}

strew_levels strew_height_levels(strew_job *job, const strew_grid *grid,
                                 const strew_numbers *range) {
  strew_levels levels = {.values = strew_values_of(job, grid, "height")};
  const strew_values alpha = strew_values_of(job, grid, "alpha");
  if (are_levels(&alpha))
    levels.alpha = alpha;
  levels.is_scaled = !are_levels(&levels.values) || range->count > 0;
  if (!levels.is_scaled)
    levels.white = levels.values.type == STREW_U8 ? UINT8_MAX : UINT16_MAX;
  if (!levels.is_scaled || !strew_job_ok(job))
    return levels;
  measure(&levels, strew_result_count(grid));
  if (range->count == 2) {
    levels.black = range->values[0];
    levels.white = range->values[1];
  }
  strew_job_figure(job, "black", levels.black);
  strew_job_figure(job, "white", levels.white);
  return levels;
}

strew_status strew_check_level_range(strew_context *context, const strew_numbers *range) {
  if (range->count > 0 && range->values[0] == range->values[1])
    return strew_fail_param(context, "range",
                            "range needs two different heights: at black and at white");
  return STREW_OK;
}

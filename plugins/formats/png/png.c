/* PNG: a grid pixel for pixel, or a picture of points or a mesh. */
#include "../common/surface.h"
#include "../picture/picture.h"
#include "codec.h"

#include <math.h>

typedef struct raster {
  strew_image image;
  strew_values values; /* Colours, or else heights. */
  strew_values alpha;  /* Of a grey image. */
  bool is_scaled;      /* Heights run from `black` to `white`, and are not levels already. */
  double black, white;
} raster;

static bool are_levels(const strew_values *values) {
  return values->data && values->type <= STREW_U16;
}

static uint16_t level_of(const raster *grid, size_t element, size_t channel) {
  if (channel == 1 && grid->alpha.data)
    return strew_level_at(&grid->alpha, element, 0);
  if (!grid->is_scaled)
    return strew_level_at(&grid->values, element, channel);
  double height = strew_value_at(&grid->values, element, 0);
  if (!isfinite(height))
    return 0;
  /* Halves cannot overflow. A flat grid is mid-grey. */
  double span = grid->white / 2 - grid->black / 2;
  double share = span != 0 ? (height / 2 - grid->black / 2) / span : 0.5;
  if (channel == 1 || share >= 1)
    return UINT16_MAX;
  return share > 0 ? (uint16_t)lround(share * UINT16_MAX) : 0;
}

static void fill_row(void *user, size_t row, uint8_t *bytes) {
  const raster *grid = user;
  for (size_t column = 0; column < grid->image.width; column++)
    for (size_t channel = 0; channel < grid->image.channels; channel++) {
      uint16_t level = level_of(grid, row * grid->image.width + column, channel);
      if (grid->image.depth == 8) {
        *bytes++ = strew_level_to_byte(level);
      } else {
        *bytes++ = (uint8_t)(level >> 8);
        *bytes++ = (uint8_t)level;
      }
    }
}

/* Settles black and white, reports them, and returns whether any height is missing. */
static bool scale_heights(strew_job *job, raster *grid, size_t count, const strew_numbers *range) {
  size_t finite_count = 0;
  for (size_t i = 0; i < count; i++) {
    double height = strew_value_at(&grid->values, i, 0);
    if (!isfinite(height))
      continue;
    grid->black = finite_count && grid->black < height ? grid->black : height;
    grid->white = finite_count && grid->white > height ? grid->white : height;
    finite_count++;
  }
  if (range->count == 2) {
    grid->black = range->values[0];
    grid->white = range->values[1];
  }
  strew_job_figure(job, "black", grid->black);
  strew_job_figure(job, "white", grid->white);
  return finite_count < count;
}

static void write_grid(strew_job *job, const strew_grid *result, const strew_write_params *params) {
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  size_t count = strew_result_count(result);
  raster grid = {.values = strew_colors_of(job, result)};
  size_t channels = 3 + strew_colors_have_alpha(&grid.values, count);
  if (!grid.values.data) {
    grid.values = strew_values_of(job, result, "height");
    strew_values alpha = strew_values_of(job, result, "alpha");
    if (!strew_job_ok(job))
      return;
    if (are_levels(&alpha))
      grid.alpha = alpha;
    grid.is_scaled = !are_levels(&grid.values) || params->range.count > 0;
    bool has_holes = grid.is_scaled && scale_heights(job, &grid, count, &params->range);
    channels = has_holes || grid.alpha.data ? 2 : 1;
  }
  int own_depth = grid.values.type == STREW_U16 ? 16 : 8;
  grid.image = (strew_image){.width = shape->columns,
                             .height = shape->rows,
                             .channels = channels,
                             .depth = params->depth ? params->depth : own_depth,
                             .fill_row = fill_row,
                             .user = &grid};
  strew_png_encode(job, params->path, &grid.image, 0);
}

static strew_status plan_png(strew_context *context, const strew_write_params *params,
                             strew_plan *plan) {
  const strew_numbers *range = &params->range;
  if (params->depth % 8 != 0)
    return strew_fail_param(context, "depth", "depth must be 8 or 16, not %d", params->depth);
  if (range->count > 0 && (range->count != 2 || range->values[0] == range->values[1]))
    return strew_fail_param(context, "range",
                            "range needs two different heights: at black and at white");
  if (plan->kind == STREW_KIND_GRID && !params->view.count)
    return STREW_OK;
  if (params->depth == 16)
    return strew_fail_param(context, "depth",
                            "points, meshes and views are drawn as an 8-bit picture; a 16-bit "
                            "heightmap needs a grid, such as noise gives with a resolution");
  return strew_picture_plan(context, params, plan);
}

static void write_png(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_image picture;
  if (strew_result_kind(result) == STREW_KIND_GRID && !params->view.count)
    write_grid(job, result, params);
  else if (strew_picture_of(job, result, params, &picture))
    strew_png_encode(job, params->path, &picture, STREW_PICTURE_DRAWN);
}

const strew_format strew_png_format = {
    .extension = ".png",
    .peek = strew_png_peek,
    .read = strew_png_read,
    .holds = STREW_HOLDS_SURFACES,
    .plan_write = plan_png,
    .write = write_png,
};

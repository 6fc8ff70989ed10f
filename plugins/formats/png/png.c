/* PNG: a grid pixel for pixel, or a picture of points or a mesh. */
#include "../picture/picture.h"
#include "codec.h"
#include "common/levels.h"
#include "common/surface.h"
#include "halftones.h"

typedef struct raster {
  strew_image image;
  strew_levels levels;
} raster;

static void fill_row(void *user, size_t row, uint8_t *bytes) {
  const raster *grid = user;
  for (size_t column = 0; column < grid->image.width; column++)
    for (size_t channel = 0; channel < grid->image.channels; channel++) {
      uint16_t level = strew_level_of(&grid->levels, row * grid->image.width + column, channel);
      if (grid->image.depth == 8) {
        *bytes++ = strew_level_to_byte(level);
      } else {
        *bytes++ = (uint8_t)(level >> 8);
        *bytes++ = (uint8_t)level;
      }
    }
}

static void write_grid(strew_job *job, const strew_grid *result, const strew_write_params *params) {
  if (strew_png_write_map(job, result, params) || strew_png_write_indexed(job, result, params))
    return;
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  raster grid = {.levels.values = strew_colors_of(job, result)};
  size_t channels = 3 + strew_colors_have_alpha(&grid.levels.values, strew_result_count(result));
  if (!grid.levels.values.data ||
      (params->depth == 16 && strew_result_attribute(result, "height"))) {
    grid.levels = strew_height_levels(job, result, &params->range);
    channels = grid.levels.has_holes || grid.levels.alpha.data ? 2 : 1;
  }
  int own_depth = grid.levels.values.type == STREW_U16 ? 16 : 8;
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
  if (params->depth % 8 != 0)
    return strew_fail_param(context, "depth", "depth must be 8 or 16, not %d", params->depth);
  if (strew_check_level_range(context, &params->range) != STREW_OK)
    return STREW_ERROR_INPUT;
  if (plan->kind == STREW_KIND_GRID && plan->dimensions == 3 &&
      (strew_has_viewpoint(params) || params->range.count))
    return strew_fail_param(context, "path",
                            "a 3D threshold map is written as it is, with no view or range");
  if (plan->kind == STREW_KIND_GRID && !strew_has_viewpoint(params))
    return STREW_OK;
  if (params->depth == 16)
    return strew_fail_param(context, "depth",
                            "points and views are drawn as an 8-bit picture; a 16-bit heightmap "
                            "needs a grid or a mesh");
  return strew_picture_plan(context, params, plan);
}

static void write_png(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_image picture;
  if (strew_result_kind(result) == STREW_KIND_GRID && !strew_has_viewpoint(params))
    write_grid(job, result, params);
  else if (strew_picture_of(job, result, params, &picture))
    strew_png_encode(job, params->path, &picture, STREW_PICTURE_DRAWN);
}

const strew_format strew_png_format = {
    .extension = ".png",
    .peek = strew_image_peek,
    .read = strew_image_read,
    .takes = STREW_TAKES_SPACING | STREW_TAKES_RANGE,
    .holds = STREW_HOLDS_SURFACES | STREW_HOLDS_MAP_STACK,
    .scenes = STREW_SCENES_KEPT,
    .plan_write = plan_png,
    .write = write_png,
};

#include "set.h"

#include "common/float_modes.h"
#include "common/portable_math.h"

_Static_assert((int)STREW_TILE_STEPS == TILE_STEPS, "the public header tells the kernels' steps");

static const char block_name[] = "tiles";

u32 strew_tiles_colorings(u32 colors, u32 axes) {
  for (u32 axis = 0; axis < axes; axis++)
    colors *= colors;
  return colors;
}

size_t strew_tiles_bytes(const tiles_header *header) {
  return sizeof *header +
         (size_t)header->tile_count * header->points_per_tile * header->axes * sizeof(u16);
}

__attribute__((noinline)) double strew_tiles_spacing(const tiles_header *header) {
  return header->relative_radius *
         strew_densest_spacing(1, header->points_per_tile, (int)header->axes);
}

u32 strew_tiles_spacing_steps(const tiles_header *header) {
  return (u32)(strew_tiles_spacing(header) * TILE_STEPS * (1 + 0x1p-9)) + 1;
}

piece_widths strew_tiles_widths(const tiles_header *header) {
  const u32 spacing = strew_tiles_spacing_steps(header);
  return (piece_widths){header->axes, (spacing + 1) / 2, (u32)(spacing * sqrt(0.5)) + 1};
}

strew_plan strew_tiles_plan(const tiles_header *header) {
  return (strew_plan){.kind = STREW_KIND_TILESET,
                      .dimensions = (int)header->axes,
                      .count = header->tile_count,
                      .result_bytes = (double)strew_tiles_bytes(header),
                      .ignores_input = true};
}

u32 strew_tiles_planned_points(const strew_plan *plan) {
  return (u32)((plan->result_bytes - sizeof(tiles_header)) / plan->count / plan->dimensions /
               sizeof(u16));
}

strew_tiles *strew_job_tiles_of_block(strew_job *job, const tiles_header *header,
                                      strew_buffer *block) {
  strew_tiles *tiles = strew_job_tiles(job, (int)header->axes, header->tile_count);
  strew_job_set_extra(job, tiles, block_name, block);
  return tiles;
}

strew_tiles *strew_job_new_tiles(strew_job *job, const tiles_header *header, u16 **steps) {
  strew_buffer *block = strew_job_buffer(job, strew_tiles_bytes(header), 1);
  strew_tiles *tiles = strew_job_tiles_of_block(job, header, block);
  tiles_header *start = strew_job_fill(job, block);
  if (!start)
    return NULL;
  *start = *header;
  *steps = (u16 *)(start + 1);
  return tiles;
}

strew_buffer *strew_tiles_block(const strew_tiles *tiles) {
  return strew_result_extra(tiles, block_name, NULL);
}

const tiles_header *strew_job_view_tiles(strew_job *job, const strew_tiles *tiles) {
  return strew_job_ok(job) ? strew_job_view(job, strew_tiles_block(tiles)) : NULL;
}

strew_status strew_tiles_describe(strew_context *context, const strew_tiles *tiles,
                                  strew_tiles_info *info) {
  if (!tiles || strew_result_kind(tiles) != STREW_KIND_TILESET)
    return strew_fail(context, STREW_ERROR_INPUT, "this is not a tile set");
  const tiles_header *header = strew_result_view_extra(context, tiles, block_name);
  if (!header)
    return STREW_ERROR_DEVICE;
  const fenv_t modes = strew_set_default_float_modes();
  *info = (strew_tiles_info){.dimensions = (int)header->axes,
                             .colors = (int)header->colors,
                             .tile_count = header->tile_count,
                             .points_per_tile = header->points_per_tile,
                             .relative_radius = header->relative_radius,
                             .min_distance = strew_tiles_spacing(header),
                             .steps = tiles_steps(header, 0)};
  fesetenv(&modes);
  return STREW_OK;
}

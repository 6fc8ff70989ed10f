/* A tile set as points, for the formats that hold no set. */
#include "formats/views.h"

#include <math.h>

#include "set.h"

/* From one tile to the next on a sheet. */
#define PITCH 1.2

/* Interiors, sides, and the thinner kinds. */
static const u8 piece_colors[4][4] = {
    {190, 196, 204, 255}, {52, 120, 198, 255}, {226, 88, 48, 255}, {240, 190, 50, 255}};

strew_plan strew_tiles_as_points_plan(const strew_plan *tiles) {
  strew_plan plan = {.kind = STREW_KIND_POINTS,
                     .dimensions = tiles->dimensions,
                     .count = tiles->count * strew_tiles_planned_points(tiles)};
  strew_plan_add(&plan, "tile", sizeof(u32));
  return plan;
}

strew_points *strew_job_tiles_as_points(strew_job *job, const strew_tiles *tiles, bool on_sheet) {
  const tiles_header *header = strew_job_view_tiles(job, tiles);
  if (!header)
    return NULL;
  const u32 axes = header->axes;
  const size_t count = (size_t)header->tile_count * header->points_per_tile;
  strew_buffer *buffers[4];
  void *values[4];
  for (int index = 0; index < 4; index++) {
    buffers[index] = strew_job_buffer(job, count, index ? sizeof(u32) : axes * sizeof(double));
    values[index] = strew_job_fill(job, buffers[index]);
  }
  const u32 columns = (u32)sqrt(header->tile_count);
  const piece_widths widths = strew_tiles_widths(header);
  const float radius = (float)(strew_tiles_spacing(header) / 2);
  const u16 *steps = tiles_steps(header, 0);
  for (size_t point = 0; point < count && strew_job_ok(job); point++, steps += axes) {
    const u32 tile = (u32)(point / header->points_per_tile);
    const u32 place[3] = {tile % columns, columns - 1 - tile / columns, 0};
    for (u32 axis = 0; axis < axes; axis++)
      ((double *)values[0])[point * axes + axis] =
          (double)steps[axis] / TILE_STEPS + (on_sheet ? PITCH * place[axis % 3] : 0);
    ((u32 *)values[1])[point] = tile;
    ((float *)values[2])[point] = radius;
    memcpy((u32 *)values[3] + point,
           piece_colors[piece_thinness(widths, steps[0], steps[1], steps[axes - 1])], sizeof(u32));
  }
  strew_points *points = strew_job_points(job, (int)axes, count, buffers[0]);
  strew_job_set_attribute(job, points, (strew_attribute){"tile", STREW_U32, 1}, buffers[1]);
  if (on_sheet) {
    strew_job_set_attribute(job, points, (strew_attribute){"radius", STREW_F32, 1}, buffers[2]);
    strew_job_set_attribute(job, points, (strew_attribute){"color", STREW_U8, 4}, buffers[3]);
  }
  return strew_job_ok(job) ? points : NULL;
}

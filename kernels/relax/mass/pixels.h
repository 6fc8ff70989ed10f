/* Integrates the weight field over a patch, exactly, by Green's theorem: within a row of pixels,
 * each edge adds or takes away all that lies to its left. */
#ifndef STREW_RELAX_PIXELS_H
#define STREW_RELAX_PIXELS_H

#include "relax/mass/patch.h"

/* The part of an edge within one row, from left to right. */
typedef struct row_edge {
  float x[2], y[2];
  float rise; /* Of y for each step of x. */
  float sign; /* 1 if the edge itself runs from left to right. */
} row_edge;

HELPER void weigh_left_of(const row_edge *edge, GLOBAL const float *row, const pixel_ruler *ruler,
                          float left, patch_mass *sum) {
  const i32 first = ruler_pixel(ruler, edge->x[0]);
  const i32 last = ruler_pixel(ruler, edge->x[1]);
  float mass = 0; /* Of the row, from its left end up to `left`. */
  float moment = 0;
  float x = edge->x[0];
  float y = edge->y[0];
  for (i32 column = ruler_pixel(ruler, left); column <= last; column++) {
    const float weight = row[column];
    const float right = ruler_steps(ruler, column + 1);
    if (column >= first) {
      const float next_x = column == last ? edge->x[1] : lower_of(higher_of(right, x), edge->x[1]);
      const float next_y =
          column == last ? edge->y[1] : edge->y[0] + (next_x - edge->x[0]) * edge->rise;
      const float height = (next_y - y) * edge->sign;
      const float middle = 0.5F * (x + next_x);
      const float slant = weight * (next_x - x) * (1.0F / 12);
      const float partial = weight * (middle - left);
      sum->mass += height * (mass + partial);
      sum->moment[0] +=
          height * (moment + 0.5F * (partial * (middle + left) + slant * (next_x - x)));
      sum->moment[1] += height * ((mass + partial) * 0.5F * (y + next_y) + slant * (next_y - y));
      x = next_x;
      y = next_y;
    }
    const float whole = weight * (right - left);
    mass += whole;
    moment += whole * 0.5F * (left + right);
    left = right;
  }
}

/* `slopes` has x by y and y by x for the edge that ends at each corner. */
HELPER void weigh_row(const patch *shape, const float *slopes, float bottom, float top,
                      GLOBAL const float *row, const pixel_ruler *ruler, patch_mass *sum) {
  row_edge edges[PATCH_CORNERS];
  u32 count = 0;
  float left = 0x1p30F;
  for (u32 corner = 0, before = shape->count - 1; corner < shape->count; before = corner++) {
    const float *from = shape->at[before];
    const float *to = shape->at[corner];
    const float start_y = lower_of(higher_of(from[1], bottom), top);
    const float end_y = lower_of(higher_of(to[1], bottom), top);
    if (start_y == end_y)
      continue;
    const float start_x = from[0] + (start_y - from[1]) * slopes[2 * corner];
    const float end_x = to[0] + (end_y - to[1]) * slopes[2 * corner];
    const u32 start = end_x < start_x;
    row_edge *edge = &edges[count++];
    edge->x[start] = start_x;
    edge->y[start] = start_y;
    edge->x[1 - start] = end_x;
    edge->y[1 - start] = end_y;
    edge->rise = slopes[2 * corner + 1];
    edge->sign = start ? -1.0F : 1.0F;
    left = lower_of(left, edge->x[0]);
  }
  patch_mass part = {0, {0, 0, 0}};
  for (u32 edge = 0; edge < count; edge++)
    weigh_left_of(&edges[edge], row, ruler, left, &part);
  sum->mass += part.mass;
  sum->moment[0] += part.moment[0];
  sum->moment[1] += part.moment[1];
}

HELPER float slope_of(float rise, float run) {
  return (run < 0 ? -rise : rise) * one_over(magnitude(run) + 0x1p-60F);
}

/* For a patch that is wholly inside the domain. */
RARELY_CALLED void weigh_pixels(const relax_args *args, const relax_ground *ground, const f64 *site,
                                const patch *shape, patch_mass *sum) {
  const field_map *map = &args->weight;
  GLOBAL const float *layer =
      ground->weights + field_index(map, 0, 0, field_pixel(map, 2, site[2]));
  if (map->size[0] == 1 && map->size[1] == 1) {
    weigh_evenly(shape, layer[0], sum);
    return;
  }
  pixel_ruler across;
  pixel_ruler up;
  patch_box box;
  weight_ruler(args, site, 0, &across);
  weight_ruler(args, site, 1, &up);
  patch_bounds(shape, &box);
  float slopes[2 * PATCH_CORNERS];
  for (u32 corner = 0, before = shape->count - 1; corner < shape->count; before = corner++) {
    const float run = shape->at[corner][0] - shape->at[before][0];
    const float rise = shape->at[corner][1] - shape->at[before][1];
    slopes[2 * corner] = slope_of(run, rise);
    slopes[2 * corner + 1] = slope_of(rise, run);
  }
  const i32 last = ruler_pixel(&up, box.high[1]);
  float bottom = box.low[1];
  for (i32 row = ruler_pixel(&up, bottom); row <= last; row++) {
    const float top = row == last ? box.high[1] : higher_of(bottom, ruler_steps(&up, row + 1));
    weigh_row(shape, slopes, bottom, top, layer + field_index(map, 0, (u32)row, 0), &across, sum);
    bottom = top;
  }
}

#endif

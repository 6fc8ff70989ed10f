/* The edges of the box around points in space, which show how it is turned. */
#include "layers.h"

#include <math.h>

typedef struct box {
  size_t width, edge_count;
  strew_box_edge edges[12];
  double thickness;
} box;

static void paint_edge(const box *layer, const strew_box_edge *edge, size_t row,
                       strew_pixel *pixels) {
  const double *from = edge->ends[0], *to = edge->ends[1];
  const double reach = layer->thickness / 2 + 0.5, y = (double)row + 0.5 - from[1];
  const double across = to[0] - from[0], down = to[1] - from[1];
  if (y < fmin(0, down) - reach || y > fmax(0, down) + reach)
    return;
  /* The stretch of the edge that is within reach of this row. */
  double sides[2] = {from[0], to[0]};
  for (int side = 0; side < 2 && down != 0; side++)
    sides[side] = from[0] + across * fmin(fmax((y + (side ? reach : -reach)) / down, 0), 1);
  const double end = fmin(fmax(sides[0], sides[1]) + reach, (double)layer->width);
  for (int column = (int)fmax(fmin(sides[0], sides[1]) - reach, 0); column < end; column++) {
    const double x = column + 0.5 - from[0];
    const double along =
        fmin(fmax((x * across + y * down) / (across * across + down * down + 1e-9), 0), 1);
    const double aside[2] = {x - along * across, y - along * down};
    const float cover = (float)(reach - sqrt(aside[0] * aside[0] + aside[1] * aside[1]));
    pixels[column] = strew_pixel_over(pixels[column], (strew_pixel){0.14F, 0.16F, 0.2F, 0.85F},
                                      strew_clamp(cover, 0, 1));
  }
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const box *layer = state;
  for (size_t edge = 0; edge < layer->edge_count; edge++)
    paint_edge(layer, &layer->edges[edge], row, pixels);
}

strew_layer strew_box_layer(strew_job *job, const strew_scene *scene, bool in_front) {
  box *layer = strew_job_allocate(job, 1, sizeof *layer);
  if (!layer)
    return (strew_layer){0};
  layer->width = scene->width;
  layer->edge_count = strew_scene_box_edges(scene, in_front, layer->edges);
  layer->thickness = fmax((double)(scene->width + scene->height) / 1500, 0.7);
  return (strew_layer){paint, layer};
}

/* Points as antialiased dots. They are sorted by row, so that no canvas is needed. */
#include "scene.h"

#include <math.h>

typedef struct dots {
  const strew_scene *scene;
  float radius, strength;
  size_t reach;       /* How many rows a dot may touch beyond that of its centre. */
  uint32_t *order;    /* The points, by the row of their centre. */
  uint32_t *row_ends; /* In `order`. */
} dots;

static size_t row_of(const strew_scene *scene, size_t vertex) {
  double point[3];
  strew_scene_project(scene, vertex, point);
  return (size_t)strew_clamp((float)point[1], 0, (float)scene->height - 1);
}

static void sort_by_row(const dots *layer) {
  const strew_scene *scene = layer->scene;
  for (size_t vertex = 0; vertex < scene->surface.vertex_count; vertex++)
    layer->row_ends[row_of(scene, vertex) + 1]++;
  for (size_t row = 1; row < scene->height; row++)
    layer->row_ends[row] += layer->row_ends[row - 1];
  for (size_t vertex = 0; vertex < scene->surface.vertex_count; vertex++)
    layer->order[layer->row_ends[row_of(scene, vertex)]++] = (uint32_t)vertex;
}

/* The side of the square that each point has to itself, in the part of the frame that they fill. */
static float usual_spacing(strew_job *job, const strew_scene *scene) {
  size_t count = scene->surface.vertex_count;
  double area = (double)scene->width * (double)scene->height;
  double side = fmax(1, 2 * sqrt(area / (double)(count + 1)));
  size_t columns = (size_t)((double)scene->width / side) + 1;
  size_t rows = (size_t)((double)scene->height / side) + 1;
  bool *is_filled = strew_job_allocate(job, columns * rows, sizeof *is_filled);
  double filled = 0;
  for (size_t vertex = 0; is_filled && vertex < count; vertex++) {
    double point[3];
    strew_scene_project(scene, vertex, point);
    size_t cell = (size_t)strew_clamp((float)(point[1] / side), 0, (float)rows - 1) * columns +
                  (size_t)strew_clamp((float)(point[0] / side), 0, (float)columns - 1);
    filled += !is_filled[cell];
    is_filled[cell] = true;
  }
  return count ? (float)(side * sqrt(filled / (double)count)) : 1;
}

static void paint_dot(const dots *layer, size_t vertex, size_t row, strew_pixel *pixels) {
  double point[3];
  strew_scene_project(layer->scene, vertex, point);
  float x = (float)point[0];
  float down = (float)((double)row + 0.5 - point[1]);
  float outer = layer->radius + 0.5F;
  if (fabsf(down) >= outer)
    return;
  strew_pixel ink =
      strew_scene_color(layer->scene, vertex, (strew_pixel){0.008F, 0.014F, 0.03F, 1});
  float width = (float)layer->scene->width;
  int end = (int)strew_clamp(x + outer + 1, 0, width);
  for (int column = (int)strew_clamp(x - outer, 0, width); column < end; column++) {
    float across = (float)column + 0.5F - x;
    float share = strew_clamp(outer - sqrtf(across * across + down * down), 0, 1);
    pixels[column] = strew_pixel_over(pixels[column], ink, share * layer->strength);
  }
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  const dots *layer = state;
  size_t last_row = layer->scene->height - 1;
  size_t first = row > layer->reach ? layer->row_ends[row - layer->reach - 1] : 0;
  size_t end = layer->row_ends[row + layer->reach < last_row ? row + layer->reach : last_row];
  for (size_t i = first; i < end; i++)
    paint_dot(layer, layer->order[i], row, pixels);
}

strew_layer strew_dots_layer(strew_job *job, const strew_scene *scene) {
  dots *layer = strew_job_allocate(job, 1, sizeof *layer);
  uint32_t *order = strew_job_allocate(job, scene->surface.vertex_count, sizeof *order);
  uint32_t *row_ends = strew_job_allocate(job, scene->height + 1, sizeof *row_ends);
  /* Colours need more ink than black does to be told apart. */
  float wanted = usual_spacing(job, scene) * (scene->surface.colors.data ? 0.36F : 0.22F);
  if (!strew_job_ok(job))
    return (strew_layer){0};

  /* A dot smaller than a pixel is drawn fainter instead. */
  const float smallest = 0.7F;
  float largest = (float)(scene->width > scene->height ? scene->width : scene->height) / 100;
  float radius = fmaxf(smallest, fminf(wanted, largest));
  *layer = (dots){.scene = scene,
                  .radius = radius,
                  .strength = strew_clamp(wanted * wanted / (smallest * smallest), 0.25F, 1),
                  .reach = (size_t)radius + 1,
                  .order = order,
                  .row_ends = row_ends};
  sort_by_row(layer);
  return (strew_layer){paint, layer};
}

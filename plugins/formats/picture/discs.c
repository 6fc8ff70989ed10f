/* Dots and spheres as antialiased discs, a band of rows at a time. They go from front to back, so
 * that a full pixel costs nothing more, and each sphere can dim whatever is behind it. */
#include "../common/sink.h"
#include "dots.h"
#include "layers.h"
#include "picture.h"

#include <math.h>

enum { BAND = 64 };

/* A dot smaller than this is drawn fainter instead. */
#define SMALLEST_RADIUS 0.7F

/* A sphere's soft shadow, in radii: how far it reaches, and how far down and right it is moved. */
#define SHADOW_REACH 1.9F
#define SHADOW_SHIFT 0.25F

typedef struct band_pixel {
  float shadow;  /* The share of the light that nearer spheres take. */
  uint32_t full; /* How many pixels from here on are known to be full. */
} band_pixel;

typedef struct discs {
  strew_job *job;
  const strew_scene *scene;
  strew_dot *dots;
  /* The band. Each row has a spare pixel that is never full. */
  size_t top, stride;
  strew_pixel *colors;
  band_pixel *pixels;
} discs;

static inline int next_open(band_pixel *row, int column) {
  while (row[column].full) {
    band_pixel *pixel = &row[column];
    pixel->full += pixel[pixel->full].full;
    column += (int)pixel->full;
  }
  return column;
}

/* `right` and `down` are in radii from the centre. The lamp is at the upper left. */
static inline strew_pixel light_sphere(strew_pixel color, float right, float down, float light) {
  const float near = sqrtf(strew_greatest(0, 1 - right * right - down * down));
  const float facing = strew_greatest(0, 0.66F * near - 0.45F * right - 0.6F * down);
  float gleam = strew_clamp(0.911F * near - 0.247F * right - 0.329F * down, 0, 1);
  for (int squaring = 0; squaring < 6; squaring++)
    gleam *= gleam;
  const float level = 0.16F + 0.16F * near + 0.95F * facing;
  return (color * level + 0.3F * gleam) * light;
}

static void paint_row_of_dot(const discs *layer, strew_dot *dot, strew_pixel color, size_t row) {
  const bool is_sphere = layer->scene->is_oblique;
  const float radius = strew_greatest(dot->radius, SMALLEST_RADIUS);
  const float reach = 0.5F + radius * (is_sphere ? SHADOW_REACH + 1.5F * SHADOW_SHIFT : 1);
  const float down = (float)row + 0.5F - dot->y;
  const float half = sqrtf(strew_greatest(0, reach * reach - down * down));
  const float width = (float)layer->scene->width, unit = 1 / radius;
  band_pixel *pixels = layer->pixels + (row - layer->top) * layer->stride;
  strew_pixel *colors = layer->colors + (row - layer->top) * layer->stride;
  const int end = (int)strew_clamp(dot->x + half + 1, 0, width);
  for (int column = next_open(pixels, (int)strew_clamp(dot->x - half, 0, width)); column < end;
       column = next_open(pixels, column + 1)) {
    const float right = (float)column + 0.5F - dot->x;
    const float cover = radius + 0.5F - sqrtf(right * right + down * down);
    if (cover > 0) {
      const float share = strew_least(cover, 1) * color[3] * (1 - colors[column][3]);
      const float light = dot->light * (1 - 0.8F * pixels[column].shadow);
      strew_pixel own = is_sphere ? light_sphere(color, right * unit, down * unit, light) : color;
      own[3] = 1;
      colors[column] += own * share;
      pixels[column].full = colors[column][3] > 0.999F;
      dot->seen += share;
      dot->lit += share * light;
    }
    if (is_sphere) {
      const float x = right * unit - SHADOW_SHIFT, y = down * unit - SHADOW_SHIFT;
      const float depth = strew_greatest(0, 1 - (x * x + y * y) / (SHADOW_REACH * SHADOW_REACH));
      pixels[column].shadow += (1 - pixels[column].shadow) * 0.55F * depth * depth * color[3];
    }
  }
}

static void paint_band(discs *layer, size_t top) {
  const strew_scene *scene = layer->scene;
  layer->top = top;
  memset(layer->colors, 0, BAND * layer->stride * sizeof *layer->colors);
  memset(layer->pixels, 0, BAND * layer->stride * sizeof *layer->pixels);
  const size_t count = scene->surface.vertex_count;
  const float reach = scene->is_oblique ? SHADOW_REACH + SHADOW_SHIFT : 1;
  const float first = (float)top, last = strew_least((float)(top + BAND), (float)scene->height);
  const double done =
      STREW_PICTURE_DRAWN + (1 - STREW_PICTURE_DRAWN) * (double)top / (double)scene->height;
  for (size_t i = 0; strew_goes_on(layer->job, i, count, done, done); i++) {
    strew_dot *dot = &layer->dots[count - 1 - i];
    const float radius = strew_greatest(dot->radius, SMALLEST_RADIUS);
    const float upper = dot->y - reach * radius, lower = dot->y + reach * radius + 1;
    if (upper >= last || lower <= first || dot->radius == 0)
      continue;
    strew_pixel color = strew_dot_color(scene, dot);
    color[3] *= strew_greatest(dot->radius * dot->radius / (radius * radius), 0.1F);
    const size_t end = (size_t)strew_least(lower, last);
    for (size_t row = (size_t)strew_greatest(upper, first); row < end; row++)
      paint_row_of_dot(layer, dot, color, row);
  }
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  discs *layer = state;
  if (row % BAND == 0)
    paint_band(layer, row);
  const strew_pixel *colors = layer->colors + row % BAND * layer->stride;
  for (size_t x = 0; x < layer->scene->width; x++)
    pixels[x] = colors[x] + pixels[x] * (1 - colors[x][3]);
}

strew_layer strew_discs_layer(strew_job *job, const strew_scene *scene, strew_dot *dots) {
  const size_t stride = scene->width + 1;
  const discs made = {.job = job,
                      .scene = scene,
                      .dots = dots,
                      .stride = stride,
                      .colors = strew_job_allocate(job, BAND * stride, sizeof(strew_pixel)),
                      .pixels = strew_job_allocate(job, BAND * stride, sizeof(band_pixel))};
  discs *layer = strew_job_allocate(job, 1, sizeof *layer);
  if (!layer)
    return (strew_layer){0};
  *layer = made;
  return (strew_layer){paint, layer};
}

/* Frames a result, stacks its layers and turns their light into sRGB. */
#include "picture.h"

#include "../common/light.h"
#include "scene.h"

#include <math.h>

enum { USUAL_SIDE = 1600, LIGHT_STEPS = 8192 };

typedef int light_steps __attribute__((vector_size(16)));

typedef struct picture {
  strew_scene scene;
  strew_background background;
  strew_layer sea, subject;
  strew_pixel *pixels;
  uint8_t encoded[LIGHT_STEPS + 1];
} picture;

double strew_picture_bytes(const strew_write_params *params, const strew_plan *plan) {
  double side = params->width ? params->width : USUAL_SIDE;
  return 14 * side * side + 40 * plan->count;
}

/* The sampled domain, or else the bounds, with room for the dots of the outermost points. */
static void choose_box(const strew_result *result, const strew_surface *surface, double low[2],
                       double size[2]) {
  const strew_sampling *sampling = strew_result_sampling(result);
  for (int axis = 0; axis < 2; axis++) {
    low[axis] = sampling ? sampling->domain.origin.values[axis] : surface->low[axis];
    size[axis] = sampling ? sampling->domain.size.values[axis] : surface->high[axis] - low[axis];
  }
  double longer = fmax(size[0], size[1]);
  if (sampling || (surface->triangle_count > 0 && size[0] > 0 && size[1] > 0))
    return;
  double margin = longer > 0 ? longer / 40 : fmax(1, fmax(fabs(low[0]), fabs(low[1])) / 1024);
  for (int axis = 0; axis < 2; axis++) {
    low[axis] -= margin;
    size[axis] += 2 * margin;
  }
}

static bool frame(strew_job *job, const strew_result *result, const strew_write_params *params,
                  strew_scene *scene) {
  double low[2];
  double size[2];
  choose_box(result, &scene->surface, low, size);
  double scale = params->width ? params->width / size[0] : USUAL_SIDE / fmax(size[0], size[1]);
  if (!isfinite(scale) || !isfinite(size[0] + size[1]))
    return strew_job_fail(job, STREW_ERROR_INPUT,
                          "cannot draw %s: the extent is too large or too small to compute with",
                          params->path);
  double width = fmax(1, floor(size[0] * scale + 0.5));
  double height = fmax(1, floor(size[1] * scale + 0.5));
  if (height > STREW_PICTURE_MAX_SIDE)
    return strew_job_fail(
        job, STREW_ERROR_INPUT,
        "cannot draw %s: at width %d it would be %.0f pixels high; the limit is %d", params->path,
        params->width, height, STREW_PICTURE_MAX_SIDE);
  scene->width = (size_t)width;
  scene->height = (size_t)height;
  scene->left = low[0];
  scene->top = low[1] + size[1];
  scene->scale[0] = width / size[0];
  scene->scale[1] = height / size[1];
  return true;
}

static void tabulate_srgb(uint8_t encoded[LIGHT_STEPS + 1]) {
  int step = 0;
  for (int level = 0; level <= UINT8_MAX; level++) {
    double end = strew_srgb_to_linear((level + 0.5) / UINT8_MAX) * LIGHT_STEPS;
    for (; step <= LIGHT_STEPS && step < end; step++)
      encoded[step] = (uint8_t)level;
  }
}

static void fill_row(void *user, size_t row, uint8_t *bytes) {
  const picture *whole = user;
  size_t width = whole->scene.width;
  bool is_clear = whole->background == STREW_BACKGROUND_TRANSPARENT;
  float paper = is_clear ? 0 : 1;
  if (whole->sea.paint)
    whole->sea.paint(whole->sea.state, row, whole->pixels);
  else
    for (size_t x = 0; x < width; x++)
      whole->pixels[x] = (strew_pixel){paper, paper, paper, paper};
  whole->subject.paint(whole->subject.state, row, whole->pixels);

  const strew_pixel *pixels = whole->pixels;
  for (size_t x = 0; x < width; x++) {
    float alpha = pixels[x][3];
    strew_pixel light =
        pixels[x] * (is_clear && alpha > 0 ? LIGHT_STEPS / alpha : LIGHT_STEPS) + 0.5F;
    light_steps steps = __builtin_convertvector(light, light_steps);
    for (int channel = 0; channel < 3; channel++)
      *bytes++ =
          whole->encoded[(unsigned)steps[channel] < LIGHT_STEPS ? steps[channel] : LIGHT_STEPS];
    if (is_clear)
      *bytes++ = (uint8_t)(strew_clamp(alpha, 0, 1) * UINT8_MAX + 0.5F);
  }
}

bool strew_picture_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_image *image) {
  picture *whole = strew_job_allocate(job, 1, sizeof *whole);
  if (!whole)
    return false;
  strew_scene *scene = &whole->scene;
  const strew_surface *surface = &scene->surface;
  if (!strew_surface_of(job, result, &scene->surface) || !frame(job, result, params, scene))
    return false;
  scene->linear = strew_linear_levels(job, &surface->colors);
  whole->pixels = strew_job_allocate(job, scene->width, sizeof *whole->pixels);
  tabulate_srgb(whole->encoded);

  bool is_mesh = surface->triangle_count > 0;
  bool is_land = is_mesh && surface->heights.data && surface->colors.data;
  whole->background = params->background;
  if (whole->background == STREW_BACKGROUND_AUTO)
    whole->background = is_land ? STREW_BACKGROUND_SEA : STREW_BACKGROUND_WHITE;

  const struct strew_raster *land = NULL;
  whole->subject = is_mesh ? strew_terrain_layer(job, scene, &land) : strew_dots_layer(job, scene);
  if (whole->background == STREW_BACKGROUND_SEA)
    whole->sea = strew_sea_layer(job, scene, land);

  *image = (strew_image){.width = scene->width,
                         .height = scene->height,
                         .channels = whole->background == STREW_BACKGROUND_TRANSPARENT ? 4 : 3,
                         .depth = 8,
                         .fill_row = fill_row,
                         .user = whole};
  return strew_job_progress(job, STREW_PICTURE_DRAWN);
}

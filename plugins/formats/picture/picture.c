/* Stacks a scene's layers and turns their light into sRGB. */
#include "picture.h"

#include "../common/light.h"
#include "dots.h"
#include "layers.h"

typedef int light_steps __attribute__((vector_size(16)));

enum { SEA, FAR_EDGES, SUBJECT, NEAR_EDGES, LAYER_COUNT };

typedef struct picture {
  strew_scene scene;
  strew_layer layers[LAYER_COUNT];
  strew_pixel *pixels;
  strew_srgb_table srgb;
} picture;

strew_status strew_picture_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan) {
  const strew_numbers *view = &params->view;
  if (view->count > 0 && (view->count != 2 || view->values[1] < -90 || view->values[1] > 90))
    return strew_fail_param(
        context, "view", "view needs two angles: a compass bearing, and a height from -90 to 90");
  const double side = params->width ? params->width : STREW_PICTURE_USUAL_SIDE;
  plan->scratch_bytes = plan->kind == STREW_KIND_POINTS ? 1600 * side + 44 * plan->count
                                                        : 14 * side * side + 64 * plan->count;
  return STREW_OK;
}

static void fill_row(void *user, size_t row, uint8_t *bytes) {
  const picture *whole = user;
  size_t width = whole->scene.width;
  bool is_clear = whole->scene.background == STREW_BACKGROUND_TRANSPARENT;
  float paper = is_clear ? 0 : 1;
  for (size_t x = 0; x < width && !whole->layers[SEA].paint; x++)
    whole->pixels[x] = (strew_pixel){paper, paper, paper, paper};
  for (const strew_layer *layer = whole->layers; layer < whole->layers + LAYER_COUNT; layer++)
    if (layer->paint)
      layer->paint(layer->state, row, whole->pixels);

  const strew_pixel *pixels = whole->pixels;
  for (size_t x = 0; x < width; x++) {
    float alpha = pixels[x][3];
    strew_pixel light =
        pixels[x] * (is_clear && alpha > 0 ? STREW_LIGHT_STEPS / alpha : STREW_LIGHT_STEPS) + 0.5F;
    light_steps steps = __builtin_convertvector(light, light_steps);
    for (int channel = 0; channel < 3; channel++)
      *bytes++ =
          whole->srgb.levels[(unsigned)steps[channel] < STREW_LIGHT_STEPS ? steps[channel]
                                                                          : STREW_LIGHT_STEPS];
    if (is_clear)
      *bytes++ = (uint8_t)(strew_clamp(alpha, 0, 1) * UINT8_MAX + 0.5F);
  }
}

bool strew_picture_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_image *image) {
  picture *whole = strew_job_allocate(job, 1, sizeof *whole);
  if (!whole || !strew_scene_of(job, result, params, &whole->scene))
    return false;
  const strew_scene *scene = &whole->scene;
  whole->pixels = strew_job_allocate(job, scene->width, sizeof *whole->pixels);
  strew_tabulate_srgb(&whole->srgb);

  const struct strew_raster *land = NULL;
  if (!scene->surface.triangle_count)
    whole->layers[SUBJECT] = strew_discs_layer(job, scene, strew_dots_of(job, scene));
  else if (scene->is_oblique)
    whole->layers[SUBJECT] = strew_solid_layer(job, scene);
  else
    whole->layers[SUBJECT] = strew_terrain_layer(job, scene, &land);
  whole->layers[FAR_EDGES] = strew_box_layer(job, scene, false);
  whole->layers[NEAR_EDGES] = strew_box_layer(job, scene, true);
  if (scene->background == STREW_BACKGROUND_SEA && strew_job_ok(job))
    whole->layers[SEA] = strew_sea_layer(job, scene, land);

  *image =
      (strew_image){.width = scene->width,
                    .height = scene->height,
                    .channels = whole->scene.background == STREW_BACKGROUND_TRANSPARENT ? 4 : 3,
                    .depth = 8,
                    .fill_row = fill_row,
                    .user = whole};
  return strew_job_progress(job, STREW_PICTURE_DRAWN);
}

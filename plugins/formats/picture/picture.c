/* Stacks a scene's layers and turns their light into sRGB. */
#include "picture.h"

#include "../scenes/parts.h"
#include "common/frustum.h"
#include "common/light.h"
#include "dots.h"
#include "traced/film.h"

#include <math.h>

typedef int light_steps __attribute__((vector_size(16)));

enum { SEA, FAR_EDGES, SUBJECT, NEAR_EDGES, LAYER_COUNT };

/* Triangles. Tracing more would take gigabytes. */
enum { MOST_TRACED_UNASKED = 1 << 23 };

typedef struct picture {
  strew_scene scene;
  strew_layer layers[LAYER_COUNT];
  strew_pixel *pixels;
  strew_srgb_table srgb;
} picture;

const char *strew_param_for_tracing(const strew_write_params *params) {
  const bool is_flat = params->background <= STREW_BACKGROUND_TRANSPARENT;
  return params->camera          ? "camera"
         : params->with_count    ? "with"
         : !isnan(params->water) ? "water"
         : params->sun.count     ? "sun"
         : is_flat               ? NULL
                                 : "background";
}

static strew_status check_angles(strew_context *context, const char *name,
                                 const strew_numbers *angles) {
  if (angles->count > 0 && fabs(angles->values[1]) > 90)
    return strew_fail_param(
        context, name, "%s needs two angles: a compass bearing, and a height from -90 to 90", name);
  return STREW_OK;
}

strew_status strew_picture_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan) {
  if (check_angles(context, "view", &params->view) != STREW_OK ||
      check_angles(context, "sun", &params->sun) != STREW_OK)
    return STREW_ERROR_INPUT;
  if (params->camera && params->view.count)
    return strew_fail_param(context, "view", "give either a view or a camera, not both");
  if (params->camera && params->camera->eye.count != 3)
    return strew_fail_within(
        context, strew_fail_param(context, "eye", "a camera's eye needs x, y and z"), "camera", 0);
  const double side = params->width ? params->width : STREW_PICTURE_USUAL_SIDE;
  const strew_plan all = strew_scene_plan(params, plan);
  plan->scratch_bytes = plan->kind == STREW_KIND_POINTS ? 1600 * side + 44 * plan->count
                                                        : 14 * side * side + 64 * plan->count;
  const bool is_instanced = !plan->has_unknown_attributes && strew_plan_may_have(plan, "model");
  if (strew_param_for_tracing(params) || is_instanced ||
      (params->view.count && all.triangle_count > 0 && all.triangle_count <= MOST_TRACED_UNASKED))
    plan->scratch_bytes = fmax(220 * all.count, 130 * all.triangle_count);
  return strew_frustum_check(context, "camera", params->camera);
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

/* Seen from the side, land and painted solids want light and shadow. A bare solid shows its edges.
 */
static bool wants_tracing(const strew_scene *scene) {
  const strew_surface *surface = &scene->surface;
  return scene->is_oblique && surface->triangle_count && !surface->is_solid &&
         surface->triangle_count <= MOST_TRACED_UNASKED &&
         (surface->heights.data || surface->colors.data);
}

static void stack_layers(strew_job *job, picture *whole) {
  const strew_scene *scene = &whole->scene;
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
}

bool strew_picture_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_image *image) {
  picture *whole = strew_job_allocate(job, 1, sizeof *whole);
  const bool is_traced = strew_param_for_tracing(params) || strew_is_instanced(result);
  if (!whole || (!is_traced && !strew_scene_of(job, result, params, &whole->scene)))
    return false;
  strew_scene *scene = &whole->scene;
  if (is_traced || wants_tracing(scene)) {
    scene->background = params->background;
    whole->layers[SUBJECT] = strew_traced_layer(job, result, params, &scene->width, &scene->height);
  } else {
    stack_layers(job, whole);
  }
  whole->pixels = strew_job_allocate(job, scene->width, sizeof *whole->pixels);
  strew_tabulate_srgb(&whole->srgb);

  *image =
      (strew_image){.width = scene->width,
                    .height = scene->height,
                    .channels = whole->scene.background == STREW_BACKGROUND_TRANSPARENT ? 4 : 3,
                    .depth = 8,
                    .fill_row = fill_row,
                    .user = whole};
  return strew_job_progress(job, STREW_PICTURE_DRAWN);
}

/* Random points, dart throwing and relaxation dart throwing, as section 3.2 of the paper on Poisson
 * sphere distributions and corner cubes has them. */
#include <math.h>

#include "common/portable_math.h"
#include "crowd.h"
#include "sampling/checks.h"

enum { DARTS_PER_REPORT = 1 << 16 };

typedef struct thrower {
  strew_scene *scene;
  strew_layer *layer;
  strew_crowd crowd;
  u64 stream, thrown;
  size_t first;    /* Of the layer's own points. */
  double expected; /* For progress. */
} thrower;

void strew_place_random(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  u64 stream = layer->key;
  thin_disc disc = {0};
  if (!strew_discs_reserve(scene->job, placed, layer->count))
    return;
  while (placed->count < layer->count && strew_draw_spot(scene, &stream, &disc) &&
         (placed->count % DARTS_PER_REPORT || strew_layer_progress(scene, layer, 0)))
    placed->list[placed->count++] = disc;
}

static thrower thrower_for(strew_scene *scene, strew_layer *layer, const strew_discs *placed) {
  return (thrower){.scene = scene,
                   .layer = layer,
                   .stream = layer->key,
                   .first = placed->count,
                   .expected =
                       layer->count ? (double)layer->count : strew_layer_room(scene, layer) + 1};
}

/* Throws at the layer's stretch. Returns true if it stopped for lack of room. */
static bool throw_darts(thrower *self, strew_discs *placed) {
  const strew_layer *layer = self->layer;
  thin_disc dart = {0};
  if (!strew_crowd_gather(&self->crowd, self->scene, layer, placed))
    return false;
  const int attempts = strew_sample_attempts(self->scene->params);
  for (int misses = 0; misses < attempts; misses++) {
    const size_t count = placed->count - self->first;
    if ((layer->count && count == layer->count) ||
        (++self->thrown % DARTS_PER_REPORT == 0 &&
         !strew_layer_progress(self->scene, layer, (double)count / self->expected)) ||
        !strew_draw_spot(self->scene, &self->stream, &dart))
      return false;
    dart.radius = strew_layer_radius(layer, dart.at);
    if (strew_crowd_blocks(&self->crowd, &dart, 0))
      continue;
    if (!strew_crowd_add(&self->crowd, &dart))
      return false;
    misses = -1;
  }
  return true;
}

void strew_place_darts(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  thrower self = thrower_for(scene, layer, placed);
  throw_darts(&self, placed);
}

void strew_place_relaxed(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  const strew_sample_params *params = scene->params;
  thrower self = thrower_for(scene, layer, placed);
  double stretch = 2 * params->start_radius *
                   strew_side_of(scene->measure, scene->measure_dimensions) /
                   layer->typical_spacing;
  do {
    layer->stretch = fmax(stretch, layer->least_stretch);
    for (size_t index = 0; index < placed->count; index++)
      placed->list[index].radius = strew_layer_radius(layer, placed->list[index].at);
    stretch *= params->shrink;
  } while (throw_darts(&self, placed) && layer->stretch > layer->least_stretch &&
           strew_layer_progress(scene, layer, 0));
}

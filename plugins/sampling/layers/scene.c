#include "scene.h"

#include <math.h>

#include "plan.h"

/* A disc looks through no cells that are finer than this share of its own. */
#define FINEST_SHARE (1.0 / 32)

bool strew_discs_reserve(strew_job *job, strew_discs *discs, size_t extra) {
  if (discs->list && discs->count + extra <= discs->capacity)
    return strew_job_ok(job);
  if ((double)(discs->count + extra) > STREW_MAX_COUNT)
    return strew_job_fail(job, STREW_ERROR_INPUT, "a result holds at most %.0f points",
                          STREW_MAX_COUNT);
  const size_t capacity = discs->count + extra + discs->count / 2 + 16;
  thin_disc *list = strew_job_reallocate(job, discs->list, capacity, sizeof *list);
  if (list)
    *discs = (strew_discs){list, discs->count, capacity};
  return list;
}

int strew_compare_turns(const void *left, const void *right) {
  const thin_disc *a = left;
  const thin_disc *b = right;
  if (a->turn != b->turn)
    return a->turn < b->turn ? -1 : 1;
  return (a->source > b->source) - (a->source < b->source);
}

/* For discs up to `held` that are sought by discs from `least` to `greatest`. */
static bin_map bins_for(const strew_scene *scene, double held, double least, double greatest) {
  /* Fields are rounded up to floats. */
  bin_map map = {.radius = fmax(held, greatest) * (1 + 0x1p-20), .axes = (u32)scene->dimensions};
  /* A disc then reaches two cells along each axis. */
  map.per_cell = 1 / (4 * map.radius);
  map.last_level = (u32)clamped(ilogb(map.radius / fmax(least, greatest * FINEST_SHARE)), 0, 63);
  map.margin = greatest * 0x1p-40;
  for (int axis = 0; axis < 3; axis++) {
    const double period = scene->ground.period[axis];
    map.origin[axis] = period > 0 ? scene->ground.origin[axis] : scene->low[axis];
    map.period[axis] = period;
    map.per_period[axis] = period > 0 ? 1 / period : 0;
    map.wraps |= (u32)(period > 0) << axis;
    map.margin += (fabs(scene->low[axis]) + fabs(scene->high[axis]) + period) * 0x1p-50;
  }
  return map;
}

thin_args strew_layer_rules(const strew_scene *scene, const strew_layer *layer) {
  const double least = layer->spacing.least * layer->stretch / 2;
  const double greatest = layer->spacing.greatest * layer->stretch / 2;
  /* A class's radius is not stretched with its spacing, and rounding must not shrink it. */
  const double share =
      layer->stretch == 1 || !scene->params->class_count ? 1 : (1 + 0x1p-50) / layer->stretch;
  thin_args rules = {.own = bins_for(scene, 0, least, greatest),
                     .other_radius = layer->radius,
                     .other_share = layer->radius > 0 ? 0 : share};
  double held = 0;
  for (size_t index = 0; index < layer->others.count; index++)
    held = fmax(held, layer->others.list[index].radius);
  /* Cells for a tiny radius would be too many to number. */
  const double finest = fmin(least, layer->spacing.least / 2);
  rules.others = bins_for(scene, held, fmax(finest, thin_other_radius(&rules, least)),
                          fmax(finest, thin_other_radius(&rules, greatest)));
  return rules;
}

void strew_bins_size(bin_map *map, size_t count) {
  map->bin_mask = count > 2 ? (u32)(~0UL >> leading_zeros(count - 1)) : 1;
}

double strew_layer_room(const strew_scene *scene, const strew_layer *layer) {
  const double spacing = layer->typical_spacing * layer->stretch;
  return strew_jammed_density(scene->measure_dimensions) * scene->measure /
         (spacing * spacing * (scene->measure_dimensions == 3 ? spacing : 1));
}

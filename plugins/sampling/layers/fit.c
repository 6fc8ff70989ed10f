/* Exactly `count` points: the spacing is tried until a few too many fit, and the latest go. */
#include "fit.h"

#include <math.h>
#include <stdlib.h>

#include "common/portable_math.h"
#include "sampling/checks.h"

/* Dropping more than this share would leave visible holes. */
#define SURPLUS 0.02

/* The relative radius that dart throwing reaches with ease. */
#define DART_RADIUS 0.70

enum { MOST_TRIALS = 80, MOST_REFINEMENTS = 10 };

static strew_placer *placer_for(strew_sample_method method) {
  static strew_placer *const placers[] = {
      [STREW_SAMPLE_MAXIMAL] = strew_place_on_surface,
      [STREW_SAMPLE_PRIORITY] = strew_place_by_priority,
      [STREW_SAMPLE_BRIDSON] = strew_place_bridson,
      [STREW_SAMPLE_DART] = strew_place_darts,
      [STREW_SAMPLE_RELAXATION] = strew_place_relaxed,
      [STREW_SAMPLE_RANDOM] = strew_place_random,
  };
  return placers[method];
}

static void place(strew_scene *scene, strew_layer *layer, const strew_discs *peers,
                  strew_discs *placed) {
  placed->count = 0;
  if (!strew_discs_reserve(scene->job, placed, peers->count))
    return;
  for (; placed->count < peers->count; placed->count++) {
    thin_disc *peer = &placed->list[placed->count];
    *peer = peers->list[placed->count];
    peer->radius = strew_layer_radius(layer, peer->at);
  }
  placer_for(scene->params->method)(scene, layer, placed);
  placed->count -= peers->count;
  memmove(placed->list, placed->list + peers->count, placed->count * sizeof *placed->list);
}

/* Finds about the widest stretch at which the count fits. If none does, it ends on the least. */
static void search(strew_scene *scene, strew_layer *layer, const strew_discs *peers,
                   strew_discs *best) {
  const double wanted = (double)layer->count;
  const bool stops_at_count = scene->params->method == STREW_SAMPLE_DART;
  double fits = 0;
  double too_wide = INFINITY;
  double haste = 0.995;
  strew_discs trial = {0};
  for (int step = 0, refinements = 0; step < MOST_TRIALS && refinements < MOST_REFINEMENTS;
       step++) {
    layer->progress_span /= 2;
    place(scene, layer, peers, &trial);
    layer->progress_from += layer->progress_span;
    const double found = (double)trial.count;
    if (found >= wanted || fits == 0) {
      const strew_discs spare = *best;
      *best = trial;
      trial = spare;
    }
    *(found >= wanted ? &fits : &too_wide) = layer->stretch;
    if (!strew_job_ok(scene->job) || (found >= wanted && found <= wanted * (1 + SURPLUS)) ||
        too_wide <= layer->least_stretch || (stops_at_count && fits > 0))
      break;
    double factor = strew_side_of(found / (wanted * (1 + SURPLUS / 2)), scene->measure_dimensions);
    /* A cloud's count may hardly answer to the spacing, so each miss makes the next step longer. */
    factor = fits == 0 ? fmax(0.5, fmin(factor, haste)) : fmax(factor, 1 / haste);
    haste = fmax(0.5, haste * haste);
    const double next = fmax(layer->least_stretch, layer->stretch * factor);
    const bool is_bracketed = fits > 0 && too_wide < INFINITY;
    layer->stretch = is_bracketed ? sqrt(fits * too_wide) : next;
    refinements += is_bracketed;
  }
  layer->stretch = fits > 0 ? fits : too_wide;
}

/* Keeps the `count` earliest turns, in the order that they have. */
static void drop_latest(strew_job *job, strew_discs *discs, size_t count) {
  strew_buffer *copy = strew_job_buffer_from(job, discs->list, discs->count, sizeof(thin_disc));
  thin_disc *sorted = strew_job_fill(job, copy);
  if (!sorted)
    return;
  qsort(sorted, discs->count, sizeof *sorted, strew_compare_turns);
  size_t kept = 0;
  for (size_t index = 0; index < discs->count && kept < count; index++)
    if (strew_compare_turns(&discs->list[index], &sorted[count - 1]) <= 0)
      discs->list[kept++] = discs->list[index];
  discs->count = kept;
  strew_job_release(job, copy);
}

static void fail_count(const strew_scene *scene, const strew_layer *layer, size_t found,
                       const char *name) {
  char spacing[48] = "at any spacing";
  if (layer->spacing.least != layer->spacing.greatest)
    snprintf(spacing, sizeof spacing, "at this min_distance");
  else if (layer->least_stretch == 1)
    snprintf(spacing, sizeof spacing, "at a spacing of %.4g", layer->spacing.least);
  strew_job_check(scene->job,
                  strew_fail_param(strew_job_context(scene->job),
                                   scene->params->class_count ? "classes" : "count",
                                   "%zu points%s%s do not fit %s: only %zu do", layer->count,
                                   name ? " of " : "", name ? name : "", spacing, found));
}

strew_discs strew_fill_layer(strew_scene *scene, strew_layer *layer, const strew_discs *peers,
                             const char *name) {
  const strew_sample_params *params = scene->params;
  const strew_sample_method method = params->method;
  const bool is_spacing_free = layer->least_stretch < 1;
  /* These two have no order in which a part of their points would cover the whole. */
  const bool must_fill = method == STREW_SAMPLE_BRIDSON || method == STREW_SAMPLE_MAXIMAL;
  strew_discs placed = {0};
  if (layer->count && params->relative_radius == 0 && method != STREW_SAMPLE_RELAXATION &&
      method != STREW_SAMPLE_RANDOM && (is_spacing_free || must_fill)) {
    const double yield = method == STREW_SAMPLE_MAXIMAL ? 0.99 : 0.87;
    const double guess = strew_side_of(
        yield * strew_layer_room(scene, layer) / (double)layer->count, scene->measure_dimensions);
    layer->stretch = fmax(layer->least_stretch, method == STREW_SAMPLE_DART ? DART_RADIUS : guess);
    search(scene, layer, peers, &placed);
  } else {
    place(scene, layer, peers, &placed);
  }
  if (strew_job_ok(scene->job) && placed.count < layer->count)
    fail_count(scene, layer, placed.count, name);
  if (layer->count && placed.count > layer->count)
    drop_latest(scene->job, &placed, layer->count);
  return placed;
}

/* What the methods other than `maximal` share. A sample is placed layer by layer, one for each
 * class, and a method only has to fill one layer at one spacing. */
#ifndef STREW_SAMPLE_SCENE_H
#define STREW_SAMPLE_SCENE_H

#include <strew/sample.h>
#include <strew/step.h>

#include "common/fields.h"
#include "common/ground.h"
#include "surface/args.h"

/* No coordinate may be more spacings than this from the origin, so that it rounds by under a
 * ten-thousandth of one. */
#define STREW_FARTHEST_SPACINGS 0x1p38

typedef struct strew_discs {
  thin_disc *list;
  size_t count, capacity;
} strew_discs;

/* Makes room for `extra` more. Returns false once the job has failed. */
bool strew_discs_reserve(strew_job *job, strew_discs *discs, size_t extra);

static inline bool strew_discs_add(strew_job *job, strew_discs *discs, const thin_disc *disc) {
  if (discs->count == discs->capacity && !strew_discs_reserve(job, discs, 1))
    return false;
  discs->list[discs->count++] = *disc;
  return true;
}

/* For qsort(): by turn, then by source. */
int strew_compare_turns(const void *left, const void *right);

typedef struct strew_scene {
  strew_job *job;
  const strew_sample_params *params;
  strew_domain domain;        /* Without a size of its own, the box around `source`. */
  const strew_result *source; /* The surface, the candidates, or NULL. */
  int dimensions;
  strew_ground ground;
  double low[3], high[3]; /* Hold every possible point. */
  double measure;         /* The area or volume to fill. */
  int measure_dimensions;
  /* On a surface. */
  strew_buffer *wedge_buffer;
  const surface_wedge *wedges;
  size_t wedge_count;
  const double *areas; /* Of the wedges up to and including each. */
  /* Elsewhere, once a random spot was asked for: boxes of one size that hold all the ground. */
  const struct strew_ground_tile *tiles;
  size_t tile_count;
  double tile_size[3];
} strew_scene;

typedef struct strew_layer {
  strew_field_values spacing;
  /* The spacing within the layer is this many times `spacing`, to suit a count. */
  double stretch, least_stretch;
  double typical_spacing; /* A constant one that would give as many points, before stretching. */
  double radius;          /* Towards other layers; 0 for half of `spacing`. */
  size_t count;           /* 0 for as many as fit. */
  u64 key;
  strew_discs others; /* Earlier layers, and fixed points with a radius. */
  double progress_from, progress_span;
} strew_layer;

/* Appends a layer's points to `placed`, which starts with the fixed points that have no radius.
 * Beyond the layer's count, those with the latest turns are dropped afterwards. */
typedef void strew_placer(strew_scene *scene, strew_layer *layer, strew_discs *placed);

strew_placer strew_place_random, strew_place_darts, strew_place_relaxed, strew_place_bridson,
    strew_place_by_priority, strew_place_on_surface;

static inline double strew_layer_radius(const strew_layer *layer, const double at[3]) {
  const double scale = layer->spacing.scale * layer->stretch / 2;
  return layer->spacing.least == layer->spacing.greatest
             ? scale * layer->spacing.values[0]
             : scale * field_at(&layer->spacing.map, layer->spacing.values, at);
}

/* How the layer's discs keep clear of each other, and of others. No level is in use yet, and there
 * is one bin. */
thin_args strew_layer_rules(const strew_scene *scene, const strew_layer *layer);

/* Gives a map enough bins for `count` discs. */
void strew_bins_size(bin_map *map, size_t count);

/* About how many points fit the layer at its stretch. */
double strew_layer_room(const strew_scene *scene, const strew_layer *layer);

static inline bool strew_layer_progress(const strew_scene *scene, const strew_layer *layer,
                                        double done) {
  return strew_job_progress(scene->job,
                            layer->progress_from + layer->progress_span * (done < 1 ? done : 1));
}

/* Host methods draw their random numbers from one stream. */
static inline u64 strew_draw(u64 *stream) {
  *stream += 0x9E3779B97F4A7C15UL;
  return hash_with(*stream, 0);
}

/* A whole number under `limit`, which fits 32 bits. */
static inline size_t strew_draw_below(u64 *stream, size_t limit) {
  return (size_t)((strew_draw(stream) >> 32) * limit >> 32);
}

/* Sets a disc's position and source to a uniform random spot of the ground or the surface.
 * The job fails if there seems to be none. */
bool strew_draw_spot(strew_scene *scene, u64 *stream, thin_disc *disc);

#endif

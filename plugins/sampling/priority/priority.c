/* The method `priority`, after section III-A of "Simplified 3D terrain meshes using Poisson Disk
 * Sampling and Perlin Noise on GPU" by Cayro Cuadros and others.
 *
 * The earliest turns are settled first. They cover most of the cloud, so nearly all later
 * candidates fall to one look at the points placed, and are never sorted. */
#include <math.h>
#include <stdlib.h>

#include "common/portable_math.h"
#include "common/values.h"
#include "sampling/layers/plan.h"
#include "thinner.h"

enum { OFFER_SIZE = 1 << 17, BLOCK_SIZE = 512, PROBES = 4096, FIRST_STAGE = 2048 };

/* The input's points, or the middles of pixels. */
typedef struct cloud {
  size_t count;
  const double *positions;
  strew_values priorities;
  size_t pixels[3];
  double pixel_size[3];
  u64 key;
} cloud;

/* A higher priority has an earlier turn, and NaN the last. */
static inline u64 turn_of(const cloud *self, size_t index) {
  if (!self->priorities.data)
    return hash_with(self->key, index);
  if (self->priorities.type == STREW_U64)
    return ~((const u64 *)self->priorities.data)[index];
  const double priority = strew_value_at(&self->priorities, index, 0) + 0.0;
  const u64 bits = bits_of_double(priority);
  return isnan(priority) ? ~0UL : bits >> 63 ? bits : ~bits ^ DOUBLE_SIGN;
}

static inline void locate(const strew_scene *scene, const cloud *self, u32 index, double at[3]) {
  if (!self->pixels[0]) {
    const double *position = self->positions + (size_t)index * (size_t)scene->dimensions;
    at[0] = position[0];
    at[1] = position[1];
    at[2] = scene->dimensions == 3 ? position[2] : 0;
    return;
  }
  const u32 line = index / (u32)self->pixels[0];
  const u32 layer = scene->dimensions == 3 ? line / (u32)self->pixels[1] : 0;
  const u32 pixel[3] = {index % (u32)self->pixels[0], line - layer * (u32)self->pixels[1], layer};
  for (int axis = 0; axis < 3; axis++)
    at[axis] = scene->ground.origin[axis] + (pixel[axis] + 0.5) * self->pixel_size[axis];
}

static void lay_pixels(const strew_scene *scene, const strew_layer *layer, cloud *self) {
  const land_map *land = &scene->ground.map.land;
  const double *size = scene->domain.size.values;
  const double side = land->size[0] ? size[0] / land->size[0]
                                    : strew_priority_pixel(layer->spacing.least * layer->stretch,
                                                           scene->dimensions);
  double count = 1;
  for (int axis = 0; axis < scene->dimensions; axis++) {
    const double pixels =
        axis < 2 && land->size[0] ? land->size[axis] : fmax(1, round(size[axis] / side));
    count *= pixels;
    self->pixels[axis] = (size_t)fmin(pixels, UINT32_MAX);
    self->pixel_size[axis] = size[axis] / pixels;
  }
  if (count > UINT32_MAX)
    strew_job_fail(scene->job, STREW_ERROR_INPUT,
                   "this makes %.3g candidates, but the limit is %.3g: a domain %.2g times as wide "
                   "would do, and so would method: maximal",
                   count, (double)UINT32_MAX,
                   0.95 * strew_side_of(UINT32_MAX / count, scene->dimensions));
  else
    self->count = (size_t)count;
}

static cloud cloud_of(const strew_scene *scene, const strew_layer *layer) {
  cloud self = {.key = layer->key};
  if (!scene->source) {
    lay_pixels(scene, layer, &self);
    return self;
  }
  self.count = strew_result_count(scene->source);
  self.positions = strew_job_view(scene->job, strew_result_position_buffer(scene->source));
  self.priorities = strew_values_of(scene->job, scene->source, "priority");
  if (self.priorities.data && self.priorities.components != 1)
    strew_job_fail(scene->job, STREW_ERROR_INPUT, "a priority must be one number, not %zu",
                   self.priorities.components);
  return self;
}

/* Appends those of a block of candidates that are on the ground, with turns from `first` to `last`.
 * Returns how many. */
static size_t pick_block(const strew_scene *scene, const strew_layer *layer, const cloud *self,
                         size_t start, u64 first, u64 last, thin_disc *discs) {
  const size_t end = self->count - start < BLOCK_SIZE ? self->count : start + BLOCK_SIZE;
  u64 turns[BLOCK_SIZE];
  u32 sources[BLOCK_SIZE];
  size_t picked = 0;
  /* Turns are random, so a branch on them could not be foreseen. */
  for (size_t index = start; index < end; index++) {
    turns[picked] = turn_of(self, index);
    sources[picked] = (u32)index;
    picked += turns[picked] - first <= last - first;
  }
  thin_disc *disc = discs;
  for (size_t index = 0; index < picked; index++) {
    *disc = (thin_disc){.turn = turns[index], .source = sources[index]};
    locate(scene, self, disc->source, disc->at);
    if (strew_ground_holds(&scene->ground, disc->at)) {
      disc->radius = strew_layer_radius(layer, disc->at);
      disc++;
    }
  }
  return (size_t)(disc - discs);
}

static void offer_stage(const strew_scene *scene, const strew_layer *layer, const cloud *self,
                        strew_thinner *thinner, u64 first, u64 last, const double progress[2]) {
  strew_job *job = scene->job;
  const size_t room = self->count < OFFER_SIZE ? self->count : OFFER_SIZE;
  for (size_t start = 0; start < self->count && strew_job_ok(job);) {
    strew_buffer *buffer = strew_job_buffer(job, room + BLOCK_SIZE, sizeof(thin_disc));
    thin_disc *discs = strew_job_fill(job, buffer);
    const size_t end = self->count - start < 64 * room ? self->count : start + 64 * room;
    size_t count = 0;
    for (; discs && start < end && count < room; start += BLOCK_SIZE)
      count += pick_block(scene, layer, self, start, first, last, discs + count);
    strew_thinner_offer(thinner, buffer, count);
    strew_job_release(job, buffer);
    const double done = fmin(1, (double)start / (double)self->count);
    strew_layer_progress(scene, layer, progress[0] + (progress[1] - progress[0]) * done);
  }
}

static int compare_words(const void *left, const void *right) {
  return (*(const u64 *)left > *(const u64 *)right) - (*(const u64 *)left < *(const u64 *)right);
}

/* Puts the new points back in the cloud's order, by sorting on one digit of the source at a time.
 */
static void restore_order(strew_job *job, thin_disc *discs, size_t count, size_t sources) {
  enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };
  strew_buffer *buffer = strew_job_buffer(job, count + 1, sizeof *discs);
  thin_disc *from = discs;
  thin_disc *to = strew_job_fill(job, buffer);
  for (int shift = 0; to && sources >> shift; shift += DIGIT_BITS) {
    u32 starts[DIGITS + 1] = {0};
    for (size_t index = 0; index < count; index++)
      starts[(from[index].source >> shift) % DIGITS + 1]++;
    for (int digit = 1; digit < DIGITS; digit++)
      starts[digit] += starts[digit - 1];
    for (size_t index = 0; index < count; index++)
      to[starts[(from[index].source >> shift) % DIGITS]++] = from[index];
    thin_disc *spare = from;
    from = to;
    to = spare;
  }
  if (from != discs)
    memcpy(discs, from, count * sizeof *discs);
  strew_job_release(job, buffer);
}

void strew_place_by_priority(strew_scene *scene, strew_layer *layer, strew_discs *placed) {
  const cloud self = cloud_of(scene, layer);
  if (strew_job_ok(scene->job) && layer->count > self.count &&
      (scene->source || scene->domain.mask))
    strew_job_check(scene->job, strew_fail_param(strew_job_context(scene->job),
                                                 scene->params->class_count ? "classes" : "count",
                                                 "count is %zu, but there are only %zu candidates",
                                                 layer->count, self.count));
  if (!strew_job_ok(scene->job) || !self.count)
    return;
  u64 probes[PROBES];
  const size_t probe_count = self.count < PROBES ? self.count : PROBES;
  for (size_t probe = 0; probe < probe_count; probe++)
    probes[probe] = turn_of(&self, probe * self.count / probe_count);
  qsort(probes, probe_count, sizeof *probes, compare_words);

  /* Each stage brings the candidates so far to four times as many. A cloud's points may huddle, so
   * the room says nothing about them. */
  const double fewest =
      fmax(FIRST_STAGE, scene->source ? (double)self.count / 256 : strew_layer_room(scene, layer));
  double progress[2] = {0, 1};
  while (progress[1] * (double)self.count >= 4 * fewest && progress[1] * PROBES > 4)
    progress[1] /= 4;
  const size_t first_new = placed->count;
  strew_thinner thinner = strew_thinner_begin(scene, layer, placed);
  for (u64 first = 0; strew_job_ok(scene->job); progress[0] = progress[1], progress[1] *= 4) {
    const u64 last = progress[1] < 1 ? probes[(size_t)(progress[1] * (double)probe_count)] : ~0UL;
    if (last < first)
      continue;
    offer_stage(scene, layer, &self, &thinner, first, last, progress);
    strew_thinner_settle(&thinner);
    if (last == ~0UL ||
        (layer->count && layer->least_stretch == 1 && placed->count - first_new >= layer->count))
      break;
    first = last + 1;
  }
  strew_thinner_end(&thinner);
  restore_order(scene->job, placed->list + first_new, placed->count - first_new, self.count);
}

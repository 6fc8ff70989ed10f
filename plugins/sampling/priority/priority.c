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

enum { OFFER_SIZE = 1 << 17, BLOCK_SIZE = 512, WINDOW_SIZE = 1 << 22, BLOCKS_PER_GRAIN = 8 };
enum { PROBES = 4096, FIRST_STAGE = 2048 };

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

/* The candidates of a block that are on the ground and whose turn it is. */
typedef struct block_picks {
  u64 bits[BLOCK_SIZE / 64];
  size_t count, place; /* The second in the offer. */
} block_picks;

/* A window of blocks, in the stage with turns from `first` to `last`. */
typedef struct picking {
  const strew_scene *scene;
  const strew_layer *layer;
  const cloud *candidates;
  u64 first, last;
  size_t start; /* The candidate that `blocks` begin with. */
  block_picks *blocks;
  thin_disc *discs;
} picking;

static void pick_blocks(void *user, size_t first, size_t end) {
  const picking own = *(const picking *)user;
  const cloud self = *own.candidates;
  for (size_t block = first; block < end; block++) {
    block_picks picks = {0};
    for (size_t word = 0; word < BLOCK_SIZE / 64; word++) {
      const size_t start = own.start + block * BLOCK_SIZE + 64 * word;
      u64 bits = 0;
      /* Turns are random, so a branch on them could not be foreseen. */
      for (size_t bit = 0; bit < 64 && start + bit < self.count; bit++)
        bits |= (u64)(turn_of(&self, start + bit) - own.first <= own.last - own.first) << bit;
      for (; bits; bits &= bits - 1) {
        double at[3];
        locate(own.scene, &self, (u32)start + lowest_one(bits), at);
        const bool is_held = strew_ground_holds(&own.scene->ground, at);
        picks.bits[word] |= (u64)is_held << lowest_one(bits);
        picks.count += is_held;
      }
    }
    own.blocks[block] = picks;
  }
}

static void write_picks(void *user, size_t first, size_t end) {
  const picking own = *(const picking *)user;
  const cloud self = *own.candidates;
  thin_disc *disc = own.discs + own.blocks[first].place;
  for (size_t word = first * (BLOCK_SIZE / 64); word < end * (BLOCK_SIZE / 64); word++) {
    u64 bits = own.blocks[word / (BLOCK_SIZE / 64)].bits[word % (BLOCK_SIZE / 64)];
    for (; bits; bits &= bits - 1, disc++) {
      const u32 source = (u32)(own.start + 64 * word) + lowest_one(bits);
      *disc = (thin_disc){.turn = turn_of(&self, source), .source = source};
      locate(own.scene, &self, source, disc->at);
      disc->radius = strew_layer_radius(own.layer, disc->at);
    }
  }
}

static void offer_blocks(picking work, size_t block_count, strew_thinner *thinner) {
  strew_job *job = work.scene->job;
  while (block_count && strew_job_ok(job)) {
    size_t taken = 0, count = 0;
    for (; taken < block_count && count < OFFER_SIZE; count += work.blocks[taken++].count)
      work.blocks[taken].place = count;
    strew_buffer *buffer = strew_job_buffer(job, count + 1, sizeof(thin_disc));
    work.discs = strew_job_fill(job, buffer);
    strew_job_split(job, taken, BLOCKS_PER_GRAIN, write_picks, &work);
    strew_thinner_offer(thinner, buffer, count);
    strew_job_release(job, buffer);
    work.start += taken * BLOCK_SIZE;
    work.blocks += taken;
    block_count -= taken;
  }
}

static void offer_stage(picking work, strew_thinner *thinner, const double progress[2]) {
  strew_job *job = work.scene->job;
  const size_t total = work.candidates->count;
  const size_t window = total < WINDOW_SIZE ? total : WINDOW_SIZE;
  work.blocks = strew_job_reallocate(job, NULL, window / BLOCK_SIZE + 1, sizeof *work.blocks);
  for (; work.start < total && strew_job_ok(job); work.start += window) {
    const size_t count = total - work.start < window ? total - work.start : window;
    const size_t block_count = (count + BLOCK_SIZE - 1) / BLOCK_SIZE;
    strew_job_split(job, block_count, BLOCKS_PER_GRAIN, pick_blocks, &work);
    offer_blocks(work, block_count, thinner);
    const double done = (double)(work.start + count) / (double)total;
    strew_layer_progress(work.scene, work.layer, progress[0] + (progress[1] - progress[0]) * done);
  }
  strew_job_free(job, work.blocks);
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
    offer_stage((picking){scene, layer, &self, .first = first, .last = last}, &thinner, progress);
    strew_thinner_settle(&thinner);
    if (last == ~0UL ||
        (layer->count && layer->least_stretch == 1 && placed->count - first_new >= layer->count))
      break;
    first = last + 1;
  }
  strew_thinner_end(&thinner);
  restore_order(scene->job, placed->list + first_new, placed->count - first_new, self.count);
}

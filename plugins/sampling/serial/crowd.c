#include "crowd.h"

#include <math.h>

enum { BLOCK_DISCS = 4 };

/* Laid out so that the compiler tests a block's discs at once. An empty place has no reach. */
typedef struct strew_chain_block {
  double at[3][BLOCK_DISCS];
  double radius[BLOCK_DISCS];
  u32 next, count;
} chain_block;

static bool chains_add(strew_job *job, strew_chains *chains, const double at[3], double radius) {
  u32 *head = &chains->heads[bins_home(&chains->map, at, radius)];
  if (!*head || chains->blocks[*head].count == BLOCK_DISCS) {
    if (chains->block_count >= chains->block_capacity) {
      const size_t capacity = chains->block_count * 3 / 2 + 64;
      chain_block *blocks = strew_job_reallocate(job, chains->blocks, capacity, sizeof *blocks);
      if (!blocks)
        return false;
      chains->blocks = blocks;
      chains->block_capacity = capacity;
    }
    chains->blocks[chains->block_count] =
        (chain_block){.radius = {-INFINITY, -INFINITY, -INFINITY, -INFINITY}, .next = *head};
    *head = (u32)chains->block_count++;
  }
  chain_block *block = &chains->blocks[*head];
  for (int axis = 0; axis < 3; axis++)
    block->at[axis][block->count] = at[axis];
  block->radius[block->count++] = radius;
  chains->map.levels |= 1UL << bins_level(&chains->map, radius);
  return true;
}

/* Starts anew with `discs`, and with bins for `room` of them. */
static bool chains_fill(strew_job *job, strew_chains *chains, const bin_map *map,
                        const strew_discs *discs, size_t room) {
  chains->map = *map;
  chains->block_count = 1;
  strew_bins_size(&chains->map, room);
  const size_t bins = (size_t)chains->map.bin_mask + 1;
  u32 *heads = strew_job_reallocate(job, chains->heads, bins, sizeof *heads);
  if (!heads)
    return false;
  chains->heads = memset(heads, 0, bins * sizeof *heads);
  for (size_t index = 0; index < discs->count; index++)
    if (!chains_add(job, chains, discs->list[index].at, discs->list[index].radius))
      return false;
  return true;
}

typedef double two_doubles __attribute__((vector_size(16), aligned(8), may_alias));
typedef i64 two_words __attribute__((vector_size(16)));

HELPER two_doubles magnitudes(two_doubles value) {
  return (two_doubles)((two_words)value & INT64_MAX);
}

/* The same sums as bins_clash(), but a radius may be negative. */
HELPER bool chain_clashes(const strew_chains *chains, u32 bin, const double at[3], double radius,
                          int axes, bool wraps) {
  for (u32 link = chains->heads[bin]; link; link = chains->blocks[link].next) {
    const chain_block *block = &chains->blocks[link];
    two_words clashes = {0, 0};
    UNROLL
    for (int first = 0; first < BLOCK_DISCS; first += 2) {
      two_doubles sum = {0, 0};
      UNROLL
      for (int axis = 0; axis < axes; axis++) {
        two_doubles apart = at[axis] - *(const two_doubles *)&block->at[axis][first];
        if (wraps && chains->map.wraps >> axis & 1) {
          apart = magnitudes(apart);
          const two_doubles around = chains->map.period[axis] - apart;
          const two_words is_nearer = (two_words)(around < apart);
          apart = (two_doubles)(((two_words)around & is_nearer) | ((two_words)apart & ~is_nearer));
        }
        sum = axis ? sum + apart * apart : apart * apart;
      }
      const two_doubles reach = radius + *(const two_doubles *)&block->radius[first];
      clashes |= (two_words)(sum < reach * magnitudes(reach));
    }
    if (clashes[0] | clashes[1])
      return true;
  }
  return false;
}

HELPER bool chains_clash_as(const strew_chains *chains, const double at[3], double radius,
                            double allowance, int axes, bool wraps) {
  bin_map map = chains->map;
  map.axes = (u32)axes;
  map.wraps = wraps ? map.wraps : 0;
  const u32 home = bins_home(&map, at, radius);
  radius -= allowance;
  if (chain_clashes(chains, home, at, radius, axes, wraps))
    return true;
  bin_walk walk;
  bins_begin(&map, &walk);
  for (u32 bin = 0; bins_next(&map, at, radius > 0 ? radius : 0, &walk, &bin);)
    if (bin != home && chain_clashes(chains, bin, at, radius, axes, wraps))
      return true;
  return false;
}

/* Each call with constants becomes code of its own. */
static bool chains_clash(const strew_chains *chains, const double at[3], double radius,
                         double allowance) {
  if (chains->map.axes == 2)
    return chains->map.wraps ? chains_clash_as(chains, at, radius, allowance, 2, true)
                             : chains_clash_as(chains, at, radius, allowance, 2, false);
  return chains->map.wraps ? chains_clash_as(chains, at, radius, allowance, 3, true)
                           : chains_clash_as(chains, at, radius, allowance, 3, false);
}

bool strew_crowd_gather(strew_crowd *crowd, const strew_scene *scene, const strew_layer *layer,
                        strew_discs *placed) {
  const double room = strew_layer_room(scene, layer);
  const double expected = layer->count ? fmin(room, (double)layer->count) : room;
  crowd->job = scene->job;
  crowd->placed = placed;
  crowd->rules = strew_layer_rules(scene, layer);
  return chains_fill(scene->job, &crowd->own, &crowd->rules.own, placed,
                     (size_t)fmax(fmin(expected, 1 << 26), (double)placed->count)) &&
         (crowd->others.heads || chains_fill(scene->job, &crowd->others, &crowd->rules.others,
                                             &layer->others, layer->others.count));
}

bool strew_crowd_blocks(const strew_crowd *crowd, const thin_disc *disc, double allowance) {
  return chains_clash(&crowd->own, disc->at, disc->radius, allowance) ||
         (crowd->others.map.levels &&
          chains_clash(&crowd->others, disc->at, thin_other_radius(&crowd->rules, disc->radius),
                       allowance));
}

bool strew_crowd_add(strew_crowd *crowd, const thin_disc *disc) {
  strew_discs *placed = crowd->placed;
  if (!strew_discs_add(crowd->job, placed, disc))
    return false;
  if (placed->count / 2 > crowd->own.map.bin_mask)
    return chains_fill(crowd->job, &crowd->own, &crowd->rules.own, placed, 2 * placed->count);
  return chains_add(crowd->job, &crowd->own, disc->at, disc->radius);
}

void strew_crowd_huddle(const strew_crowd *crowd, const thin_disc *centre, strew_huddle *huddle) {
  const strew_chains *chains = &crowd->own;
  const double scale = 0.5 / centre->radius;
  size_t count = 0;
  bin_walk walk;
  bins_begin(&chains->map, &walk);
  /* The farthest discs block the least, and are not worth more cells. */
  for (u32 bin = 0; bins_next(&chains->map, centre->at, 3.5 * centre->radius, &walk, &bin);)
    for (u32 link = chains->heads[bin]; link && count + 2 * BLOCK_DISCS <= STREW_HUDDLE_SIZE;
         link = chains->blocks[link].next) {
      const chain_block *block = &chains->blocks[link];
      UNROLL
      for (u32 place = 0; place < BLOCK_DISCS; place++) {
        double squared = 0;
        UNROLL
        for (int axis = 0; axis < 3; axis++) {
          const double offset = (block->at[axis][place] - centre->at[axis]) * scale;
          huddle->at[axis][count] = (float)offset;
          squared += offset * offset;
        }
        count += (size_t)(squared < 8) & (size_t)(place < block->count);
      }
    }
  for (; count % 4; count++)
    huddle->at[0][count] = huddle->at[1][count] = huddle->at[2][count] = 100;
  huddle->count = count;
}

double strew_closest_pair(const strew_scene *scene, const strew_layer *layer,
                          const strew_discs *discs) {
  const bin_map map = strew_layer_rules(scene, layer).own;
  strew_chains chains = {0};
  chains_fill(scene->job, &chains, &map, &(strew_discs){0}, discs->count);
  double closest = INFINITY;
  for (size_t index = 0; index < discs->count && strew_job_ok(scene->job); index++) {
    const double *at = discs->list[index].at;
    /* In a random order, few points are nearer to an earlier one than any before them. */
    if (closest > 4 * map.radius || chains_clash(&chains, at, closest, 0))
      for (size_t other = 0; other < index; other++)
        closest = fmin(closest, sqrt(bins_squared_distance(&map, at, discs->list[other].at)));
    chains_add(scene->job, &chains, at, 0);
    if (index % 65536 == 0)
      strew_layer_progress(scene, layer, (double)index / (double)discs->count);
  }
  return closest;
}

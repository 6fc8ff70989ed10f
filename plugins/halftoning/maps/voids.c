/* Void and cluster: the stages, their stamps, and the rounds of kernels/halftone/voids.h.
 *
 * Ulichney starts from a relaxed pattern and ranks it both ways, with one Gaussian. Here the map
 * fills from empty, which leaves less error. While few pixels have had their turn, or few are left,
 * that Gaussian cannot reach from one to the next, so those stages use wider ones. */
#include <math.h>

#include "catalog.h"
#include "halftone/args.h"
#include "maps.h"

enum { PEAK = 1 << 15, MOST_WIDENINGS = 3, ROUNDS_PER_LOOK = 16 };

/* Noise breaks ties. Early on it must do more: the exact middles of voids make a lattice. */
enum { NOISE = 16, EARLY_NOISE = PEAK / 8 };

/* From one stage's sigma to the next. */
#define WIDENING 2.5

/* In sigmas. The stamp is lowered to meet 0 a pixel farther out. */
#define REACH 3.5

/* In peaks: an early stage ends when no void has less energy than the first, and a late one when no
 * waiting pixel has more than the second from others. */
#define FILLED 1.5
#define THINNED 0.15

typedef struct engine {
  strew_job *job;
  const strew_map_task *task;
  voids_args args;
  strew_buffer *turns, *keys, *tiles, *notes;
  double rounds; /* For progress. */
} engine;

static u32 bits_for(u32 count) { return count > 1 ? 64 - leading_zeros(count - 1) : 0; }

static u32 around(u32 value, const voids_axis *axis) {
  return axis->size > 1 ? value % axis->size : 0;
}

static bool is_volume(const strew_map_task *task) { return task->size[2] > 1 && !task->is_in_time; }

static void lay_out_tiles(engine *run) {
  const u32 shifts[3] = {4, is_volume(run->task) ? 2 : 4, is_volume(run->task) ? 2 : 0};
  u32 place_shift = 0;
  run->args.tile_count = 1;
  for (int index = 0; index < 3; index++) {
    const u32 size = run->task->size[index], tiles = ((size - 1) >> shifts[index]) + 1;
    const u32 bits = bits_for(tiles) + shifts[index];
    run->args.axes[index] = (voids_axis){.size = size,
                                         .tiles = tiles,
                                         .tile_shift = shifts[index],
                                         .place_shift = place_shift,
                                         .place_mask = (1U << bits) - 1,
                                         .tile_stride = run->args.tile_count};
    place_shift += bits;
    run->args.tile_count *= tiles;
  }
}

/* The part of a pixel's index in the tiled arrays that one of its coordinates gives. */
static size_t tiled_part(const voids_args *args, int index, u32 at) {
  const voids_axis *axis = &args->axes[index];
  const u32 inner_shift = index == 0 ? 0 : index == 1 ? 4 : 4 + args->axes[1].tile_shift;
  return (size_t)(at >> axis->tile_shift) * axis->tile_stride * VOIDS_TILE +
         ((at & ((1U << axis->tile_shift) - 1)) << inner_shift);
}

/* Copies between the grid's order and the tiles'. */
static void reorder(const voids_args *args, const u32 *from, u32 *to, bool is_into_tiles) {
  size_t plain = 0;
  for (u32 z = 0; z < args->axes[2].size; z++) {
    for (u32 y = 0; y < args->axes[1].size; y++) {
      const size_t line = tiled_part(args, 2, z) + tiled_part(args, 1, y);
      for (u32 x = 0; x < args->axes[0].size; x++, plain++) {
        const size_t tiled = line + tiled_part(args, 0, x);
        to[is_into_tiles ? tiled : plain] = from[is_into_tiles ? plain : tiled];
      }
    }
  }
}

/* Sets how far the stamp reaches, and from that the mailboxes. Returns the size of its table. */
static size_t lay_out_stamp(voids_args *args, const double sigmas[3], u32 extents[3]) {
  u32 slots[3];
  size_t stride = 1;
  for (int index = 0; index < 3; index++) {
    voids_axis *axis = &args->axes[index];
    const u32 tile = 1U << axis->tile_shift;
    axis->reach = lesser((u32)ceil(REACH * sigmas[index]), axis->size / 2);
    /* A stamp crosses more tiles where one of them is cut short. */
    const u32 gap = axis->tiles * tile - axis->size;
    axis->span = lesser((axis->reach + gap + tile - 1) / tile, axis->tiles - 1);
    slots[index] = lesser(2 * axis->span + 1, axis->tiles);
    axis->stamp_bias = around(axis->reach + tile - 1, axis);
    axis->stamp_stride = (u32)stride;
    extents[index] = lesser(2 * axis->reach + tile, axis->size) + tile - 1;
    stride *= extents[index];
  }
  const u32 flat = slots[0] * slots[1];
  args->axes[1].slot_stride = slots[0];
  args->axes[2].slot_stride = args->is_cross ? 1 : flat;
  args->slot_count = ((args->is_cross ? flat + slots[2] : flat * slots[2]) + 15) / 16 * 16;
  return stride;
}

/* The shortest way around, from the stamp's centre to an entry of its table. */
static u32 distance_at(const voids_axis *axis, u32 entry) {
  const u32 ahead = around(entry + axis->size - axis->stamp_bias, axis);
  return lesser(ahead, axis->size - ahead);
}

/* Makes the stage's stamp, and the same with the other sign. Returns the sum of its weights. */
static u32 make_stamps(engine *run, double sigma, strew_buffer *stamps[2]) {
  double sigmas[3] = {sigma, sigma, run->args.is_cross ? run->task->sigma : sigma};
  /* A Gaussian that is cut off where a short axis wraps would draw pixels into sheets. */
  for (int index = 0; index < 3; index++)
    sigmas[index] = fmin(sigmas[index], run->task->size[index] / 5.0);
  u32 extents[3];
  const size_t count = lay_out_stamp(&run->args, sigmas, extents);
  const voids_axis *axes = run->args.axes;
  double *factors[3];
  for (int index = 0; index < 3; index++) {
    factors[index] = strew_job_allocate(run->job, extents[index], sizeof(double));
    if (!factors[index])
      return 0;
    for (u32 entry = 0; entry < extents[index]; entry++) {
      const u32 distance = distance_at(&axes[index], entry);
      const double spread = distance / sigmas[index];
      factors[index][entry] = distance <= axes[index].reach ? strew_gaussian(spread * spread) : 0;
    }
  }
  stamps[0] = strew_job_buffer(run->job, count, sizeof(u32));
  stamps[1] = strew_job_buffer(run->job, count, sizeof(u32));
  u32 *stamp = strew_job_fill(run->job, stamps[0]), *negated = strew_job_fill(run->job, stamps[1]);
  const double edge = (ceil(REACH * sigma) + 1) / sigma, rim = strew_gaussian(edge * edge);
  u32 sum = 0;
  for (u32 z = 0; negated && z < extents[2]; z++) {
    for (u32 y = 0; y < extents[1]; y++) {
      for (u32 x = 0; x < extents[0]; x++) {
        const double flat = factors[0][x] * factors[1][y], whole = flat * factors[2][z];
        const bool is_covered = whole > rim && (!run->args.is_cross || flat == 1 || whole == flat);
        *stamp = is_covered ? (u32)(PEAK * (whole - rim)) << VOIDS_SCORE_SHIFT : 0;
        const bool is_repeat = x >= axes[0].size || y >= axes[1].size || z >= axes[2].size;
        sum += is_repeat ? 0 : *stamp >> VOIDS_SCORE_SHIFT;
        *negated++ = 0 - *stamp++;
      }
    }
  }
  return sum;
}

static bool has_offers(const engine *run) {
  const voids_note *notes = run->args.is_entering ? strew_job_view(run->job, run->notes) : NULL;
  const voids_tile *tiles = run->args.is_entering ? NULL : strew_job_view(run->job, run->tiles);
  for (u32 tile = 0; (notes || tiles) && tile < run->args.tile_count; tile++)
    if (notes ? notes[tile].cursor < VOIDS_TILE : tiles[tile].key >= run->args.least_key)
      return true;
  return false;
}

static void run_rounds(engine *run, strew_buffer *stamp, strew_buffer *mail, bool is_entering) {
  const strew_map_task *task = run->task;
  const double usual_rounds = task->size[2] > 1 ? 10000 : 2000;
  voids_args *args = &run->args;
  args->is_entering = is_entering;
  while (has_offers(run)) {
    for (int round = 0; round < ROUNDS_PER_LOOK; round++, run->rounds++) {
      const double share =
          run->rounds / sqrt(run->rounds * run->rounds + usual_rounds * usual_rounds / 4);
      strew_job_expect(run->job, task->done_from + (task->done_to - task->done_from) * share);
      strew_job_launch(run->job, &strew_kernel_voids_offer, args, args->tile_count, 1,
                       STREW_BUFFERS(run->tiles, run->turns, run->keys, run->notes, mail));
      strew_job_launch(run->job, &strew_kernel_voids_stamp, args, args->tile_count, 1,
                       STREW_BUFFERS(stamp, run->keys, run->tiles, mail));
    }
  }
}

typedef enum phase { EARLY, MIDDLE, LATE } phase;

/* With all pixels in it, the sum of stamps is the same everywhere. So the emptiest void is also the
 * tightest cluster of waiting pixels, and the middle stage can end as a late one does. */
static double least_score(phase part, u32 stamp_sum) {
  if (part == EARLY)
    return VOIDS_TOP_SCORE - FILLED * PEAK;
  return (1 + THINNED) * PEAK + (part == MIDDLE ? VOIDS_TOP_SCORE - stamp_sum : 0);
}

static void run_stage(engine *run, double sigma, phase part, bool is_last) {
  strew_job *job = run->job;
  voids_args *args = &run->args;
  strew_buffer *stamps[2] = {NULL, NULL};
  const u32 stamp_sum = make_stamps(run, sigma, stamps);
  args->is_late = part == LATE;
  args->least_key = (is_last ? 1 : (u32)least_score(part, stamp_sum)) << VOIDS_SCORE_SHIFT;
  args->noise_mask = (part == EARLY ? EARLY_NOISE : NOISE) - 1;
  args->noise_key = (u32)hash_with(run->task->key, args->stage);
  strew_buffer *mail = strew_job_buffer(job, args->tile_count, args->slot_count * sizeof(u32));
  strew_job_launch(job, &strew_kernel_voids_begin, args, args->tile_count, 1,
                   STREW_BUFFERS(run->turns, run->keys, run->tiles, run->notes, mail));
  if (args->stage > 0)
    run_rounds(run, stamps[part == LATE], mail, true);
  run_rounds(run, stamps[0], mail, false);
  args->stage++;
  strew_job_release(job, stamps[0]);
  strew_job_release(job, stamps[1]);
  strew_job_release(job, mail);
}

/* A stamp much wider than the map tells no pixel from another. */
static int count_widenings(const strew_map_task *task, double sigmas[MOST_WIDENINGS + 1]) {
  const double longest = fmax(task->size[0], fmax(task->size[1], is_volume(task) * task->size[2]));
  int count = 0;
  sigmas[0] = task->sigma;
  for (; count < (is_volume(task) ? 2 : MOST_WIDENINGS) && 6 * WIDENING * sigmas[count] < longest;
       count++)
    sigmas[count + 1] = WIDENING * sigmas[count];
  return count;
}

u32 *strew_void_keys(strew_job *job, const strew_map_task *task) {
  engine run = {.job = job, .task = task, .args.is_cross = task->is_in_time};
  lay_out_tiles(&run);
  const size_t count = strew_map_count(task), padded = (size_t)run.args.tile_count * VOIDS_TILE;
  run.turns = strew_job_buffer(job, padded, sizeof(u32));
  run.keys = strew_job_buffer(job, padded, sizeof(u32));
  run.tiles = strew_job_buffer(job, run.args.tile_count, sizeof(voids_tile));
  run.notes = strew_job_buffer(job, run.args.tile_count, sizeof(voids_note));
  u32 *waiting = strew_job_fill(job, run.turns);
  u32 *keys = strew_job_allocate(job, count, sizeof *keys);
  if (!keys)
    return NULL;
  for (size_t index = 0; index < padded; index++)
    waiting[index] = VOIDS_OUTSIDE;
  memset(keys, 0xFF, count * sizeof *keys);
  reorder(&run.args, keys, waiting, true);

  double sigmas[MOST_WIDENINGS + 1];
  const int widest = count_widenings(task, sigmas);
  for (int width = widest; width >= (widest > 0); width--)
    run_stage(&run, sigmas[width], EARLY, false);
  for (int width = 0; width <= widest; width++)
    run_stage(&run, sigmas[width], width ? LATE : MIDDLE, width == widest);

  const u32 *turns = strew_job_view(job, run.turns);
  if (turns)
    reorder(&run.args, turns, keys, false);
  strew_job_release(job, run.turns);
  strew_job_release(job, run.keys);
  strew_job_release(job, run.tiles);
  strew_job_release(job, run.notes);
  return turns ? keys : NULL;
}

/* Greedy insertion in rounds. A round takes the triangles whose errors are close to the largest,
 * and adds the worst site of each that an earlier one of the round has not replaced. */
#include <math.h>

#include "stages.h"

/* A round takes errors down to this share of the largest. */
#define BAND 0.8F

enum {
  BLOCK = 32,    /* Triangles per peak. */
  BINS = 256,    /* For choosing the largest errors without sorting them. */
  TILE_BITS = 5, /* A round goes through tiles of at least this many bits a side, for the cache. */
  GROWTH = 64,   /* A small mesh gets one vertex a round for this many that it has. */
  PER_REPORT = 1 << 14,
};

typedef struct refinement {
  strew_tin *tin;
  const strew_ground *ground;
  const tin_goal *goal;
  tin_mender mender;
  tin_bands bands;
  /* The bits of errors, which are ordered as they are. No error in a block passes its peak. */
  tin_list peaks;
  tin_list chosen, ordered, starts;
} refinement;

/* Of a triangle that has been searched. */
static u32 rank_of(const strew_tin *tin, u32 triangle) {
  return bits_of_float(tin->errors[triangle]);
}

/* Renews the peaks of the blocks that have changed, and returns the highest. */
static u32 renew_peaks(refinement *work) {
  const strew_tin *tin = work->tin;
  tin_list *peaks = &work->peaks;
  const size_t count = (tin->count + BLOCK - 1) / BLOCK;
  if (!tin_list_reserve(tin->job, peaks, count - peaks->count) || !peaks->items)
    return 0;
  for (; peaks->count < count; peaks->count++)
    peaks->items[peaks->count] = 0;
  for (size_t index = 0; index < tin->changed.count; index++)
    peaks->items[tin->changed.items[index] / BLOCK] = bits_of_float(UNSEARCHED);
  u32 highest = 0;
  for (u32 block = 0; block < count; block++) {
    if (peaks->items[block] == bits_of_float(UNSEARCHED)) {
      i32 peak = 0;
      for (u32 at = block * BLOCK, end = lesser(at + BLOCK, tin->count); at < end; at++)
        peak = (i32)rank_of(tin, at) > peak ? (i32)rank_of(tin, at) : peak;
      peaks->items[block] = (u32)peak;
    }
    highest = peaks->items[block] > highest ? peaks->items[block] : highest;
  }
  return highest;
}

static void choose_from(refinement *work, u32 least) {
  const strew_tin *tin = work->tin;
  tin_list *chosen = &work->chosen;
  chosen->count = 0;
  for (u32 block = 0; block < work->peaks.count; block++) {
    if (work->peaks.items[block] < least || !tin_list_reserve(tin->job, chosen, BLOCK))
      continue;
    size_t count = chosen->count;
    for (u32 at = block * BLOCK, end = lesser(at + BLOCK, tin->count); at < end; at++) {
      chosen->items[count] = at;
      count += rank_of(tin, at) >= least;
    }
    chosen->count = count;
  }
}

/* Keeps `wanted` of the chosen, with about the largest errors. Returns the least rank kept. */
static u32 keep_largest(refinement *work, u32 least, u32 highest, size_t wanted) {
  tin_list *chosen = &work->chosen;
  const u32 bin_width = (highest - least) / BINS + 1;
  size_t counts[BINS] = {0};
  for (size_t index = 0; index < chosen->count; index++)
    counts[(rank_of(work->tin, chosen->items[index]) - least) / bin_width]++;
  u32 last = BINS - 1;
  for (; counts[last] < wanted; last--)
    wanted -= counts[last];
  /* Those of the last bin are picked at even steps, since all of a cliff's errors are equal. */
  size_t kept = 0;
  size_t credit = 0;
  for (size_t index = 0; index < chosen->count; index++) {
    const u32 bin = (rank_of(work->tin, chosen->items[index]) - least) / bin_width;
    credit += bin == last ? wanted : 0;
    if (bin > last || credit >= counts[last])
      chosen->items[kept++] = chosen->items[index];
    credit -= credit >= counts[last] ? counts[last] : 0;
  }
  chosen->count = kept;
  return least + last * bin_width;
}

/* Sorts the chosen by tile, in the order of the strips that the kernel reads. */
static bool order_by_place(refinement *work, tin_round *round) {
  const strew_tin *tin = work->tin;
  const size_t count = work->chosen.count;
  const u32 width = (u32)work->ground->shape->columns;
  const u32 height = (u32)work->ground->shape->rows;
  u32 bits = TILE_BITS;
  while ((size_t)(width >> bits) * (height >> bits) > count)
    bits++;
  const u32 per_column = (height >> bits) + 1;
  const u32 tile_count = ((width >> bits) + 1) * per_column;
  if (!tin_list_reserve(tin->job, &work->starts, tile_count + 1 + count) ||
      !tin_list_reserve(tin->job, &work->ordered, count))
    return false;
  u32 *starts = memset(work->starts.items, 0, (tile_count + 1) * sizeof(u32));
  u32 *tiles = starts + tile_count + 1;
  for (size_t index = 0; index < count; index++) {
    const u32 site = tin->triangles[work->chosen.items[index]].worst;
    tiles[index] = ((u32)site_x(site) >> bits) * per_column + ((u32)site_y(site) >> bits);
    starts[tiles[index] + 1]++;
  }
  for (u32 tile = 0; tile < tile_count; tile++)
    starts[tile + 1] += starts[tile];
  for (size_t index = 0; index < count; index++)
    work->ordered.items[starts[tiles[index]]++] = work->chosen.items[index];
  *round = (tin_round){work->ordered.items, count, bits};
  return true;
}

/* Returns false once the budget has no room for a site. */
static bool add_chosen(refinement *work) {
  strew_tin *tin = work->tin;
  tin_round round;
  if (!order_by_place(work, &round) ||
      (work->goal->least_sine == 0 && !strew_tin_add_in_bands(tin, &work->bands, &round)))
    return false;
  const u32 *list = round.list;
  for (size_t index = 0; index < round.count; index++) {
    if (index + TIN_LOOK_AHEAD < round.count)
      tin_fetch_ahead(tin, list + index);
    if ((index + 1) % PER_REPORT == 0 && !strew_job_progress(tin->job, 0))
      return false;
    const u32 triangle = list[index];
    if (tin->errors[triangle] < 0)
      continue;
    const bool is_added =
        work->goal->least_sine > 0
            ? strew_tin_add_neatly(&work->mender, triangle)
            : strew_tin_dig(tin, triangle, tin->triangles[triangle].worst) && strew_tin_fill(tin);
    if (!is_added)
      return false;
  }
  return true;
}

/* Each vertex matters in a small mesh and at the end of a budget, so rounds are small there. */
static size_t round_size(const strew_tin *tin, const tin_goal *goal) {
  const u64 share = tin->vertex_count / GROWTH;
  const u64 wanted = 1 + share + share * share / GROWTH;
  const u64 room = (goal->most_vertices - tin->vertex_count + 3ULL) / 4;
  return wanted < room ? wanted : room;
}

/* The number of vertices that a terrain needs goes roughly with one over the error. */
static double share_done(const refinement *work, u32 highest) {
  const double samples = (double)(work->ground->shape->columns * work->ground->shape->rows);
  return fmax(work->tin->vertex_count / fmin(work->goal->most_vertices, samples),
              0.9 * work->goal->max_error / float_of_bits(highest));
}

bool strew_tin_refine(strew_tin *tin, const strew_ground *ground, const tin_goal *goal) {
  refinement work = {tin, ground, goal, .mender = {.tin = tin, .ground = ground, .goal = goal}};
  if (goal->least_sine > 0)
    strew_tin_mend_all(&work.mender);
  u32 least = ~0U;
  bool has_room = true;
  while (strew_tin_search(tin, ground, goal->max_error) && has_room &&
         tin->vertex_count < goal->most_vertices) {
    const u32 highest = renew_peaks(&work);
    tin->changed.count = 0;
    if (!highest || !strew_job_progress(tin->job, share_done(&work, highest)))
      break;
    /* A new triangle may err more than the old ones. It must not narrow the round to itself. */
    least = lesser(least, bits_of_float(float_of_bits(highest) * BAND));
    choose_from(&work, least);
    const size_t wanted = round_size(tin, goal);
    if (work.chosen.count > wanted)
      least = keep_largest(&work, least, highest, wanted);
    has_room = add_chosen(&work);
  }
  if (strew_job_ok(tin->job))
    strew_tin_close_up(tin, &work.bands);
  const tin_list lists[] = {work.bands.vacant,    work.bands.left,    work.peaks,
                            work.chosen,          work.ordered,       work.starts,
                            work.mender.suspects, work.mender.journal};
  for (size_t index = 0; index < sizeof lists / sizeof *lists; index++)
    strew_job_free(tin->job, lists[index].items);
  return strew_job_ok(tin->job);
}

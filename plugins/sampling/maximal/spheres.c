/* Drives the rounds of kernels/spheres/. */
#include "spheres.h"

#include "built_in.h"
#include "catalog.h"
#include "common/frames.h"
#include "common/regions.h"
#include "obstacles.h"

/* These times are part of every result. Darts of one window are settled as if they fell at once, so
 * the early ones are short: else the cells would show in the spectrum. */
static const float windows[] = {0.4F, 0.9F, 1.7F, 3, 6, 12, 64, 1024};
enum { WINDOW_COUNT = sizeof windows / sizeof *windows, USUAL_ROUNDS = WINDOW_COUNT + 3 };

typedef struct point_store {
  strew_buffer *starts, *points;
  u32 stride;
} point_store;

typedef struct sampler {
  spheres_args args;
  strew_buffer *buckets, *land, *region, *field;
  strew_obstacles obstacles;
  strew_buffer *cells, *wins, *shifts, *last_open;
  point_store now, next;
  u32 count;
} sampler;

static void make_room(strew_job *job, point_store *store, u32 count, u32 likely) {
  if (store->points && count + 16 <= store->stride)
    return;
  strew_job_release(job, store->points);
  /* An odd number of cache lines, so that the planes do not evict each other. */
  store->stride = ((count > likely ? count + count / 4 : likely) / 32 + 2) * 32 + 16;
  store->points = strew_job_buffer(job, store->stride, POINT_PLANES * sizeof(u32));
}

/* Returns whether it added a point. */
static bool run_round(strew_job *job, sampler *state) {
  spheres_args *args = &state->args;
  const size_t spans = args->cell_count / MERGE_SPAN + 1;
  args->point_stride = state->now.stride;
  strew_job_launch(job, strew_kernel_for(&strew_kernel_spheres_offer, &args->region), args,
                   args->cell_count, 1,
                   STREW_BUFFERS(state->buckets, state->land, state->region, state->field,
                                 state->obstacles.starts, state->obstacles.list, state->now.starts,
                                 state->now.points, state->cells));
  strew_job_launch(job, &strew_kernel_spheres_accept, args, spans * MERGE_SPAN, 1,
                   STREW_BUFFERS(state->buckets, state->cells, state->wins, state->last_open));
  strew_job_launch(job, &strew_kernel_spheres_tally, args, spans, 1,
                   STREW_BUFFERS(state->wins, state->shifts));
  const u32 added = strew_job_scan(job, state->shifts, spans);
  if (!added)
    return false;
  state->count += added;
  if (state->count > STREW_MAX_COUNT)
    return strew_job_fail(job, STREW_ERROR_INPUT, "a result holds at most %.0f points",
                          STREW_MAX_COUNT);
  make_room(job, &state->next, state->count, args->cell_count / 8 * 7);
  args->next_point_stride = state->next.stride;
  strew_job_launch(job, &strew_kernel_spheres_merge, args, spans, 1,
                   STREW_BUFFERS(state->cells, state->wins, state->shifts, state->now.starts,
                                 state->now.points, state->next.starts, state->next.points));
  const point_store spent = state->now;
  state->now = state->next;
  state->next = spent;
  args->point_stride = state->now.stride;
  return true;
}

static sampler start(strew_job *job, const strew_spheres_task *task) {
  const strew_buckets grid = strew_lay_buckets(job, task);
  sampler state = {.args = grid.args, .buckets = grid.table, .field = task->spacing.buffer};
  spheres_args *args = &state.args;
  strew_mask mask;
  args->land = strew_job_land(job, task->domain, &mask);
  state.land = mask.bits;
  args->region = strew_job_region(job, task->domain, &state.region);
  args->has_obstacles = task->placed.count > 0;
  state.obstacles = strew_list_obstacles(job, task, &grid);
  const size_t stride = args->cell_stride;
  state.cells =
      strew_job_buffer(job, stride, (args->has_field ? CELL_PLANES : PLANE_BUCKET) * sizeof(u32));
  state.wins = strew_job_buffer(job, stride, sizeof(u32));
  state.shifts = strew_job_buffer(job, stride / MERGE_SPAN + 1, sizeof(u32));
  state.last_open = strew_job_buffer_from(job, &(u32){UINT32_MAX}, 1, sizeof(u32));
  state.now.starts = strew_job_buffer(job, stride, sizeof(u32));
  state.next.starts = strew_job_buffer(job, stride, sizeof(u32));
  make_room(job, &state.now, 0, 0);
  strew_job_launch(job, strew_kernel_for(&strew_kernel_spheres_start, &args->region), args, stride,
                   1,
                   STREW_BUFFERS(state.buckets, state.land, state.region, state.field,
                                 state.now.starts, state.cells));
  return state;
}

static void release_all(strew_job *job, strew_buffers spent) {
  for (size_t index = 0; spent.list[index]; index++)
    strew_job_release(job, spent.list[index]);
}

/* Whether a part has had its last round. Each costs two buckets of the margin: an offer depends on
 * the points of the buckets around, and a winner on their offers. */
static bool ends_part(strew_job *job, const strew_spheres_task *task, sampler *state) {
  u32 last_open = state->args.margin;
  if (state->args.window == END_OF_TIME)
    strew_job_peek(job, state->last_open, 0, &last_open, sizeof last_open);
  if (last_open != state->args.margin)
    return true;
  if (!state->args.margin)
    return *task->fell_short = true;
  state->args.margin -= 2;
  return false;
}

strew_spheres strew_throw_spheres(strew_job *job, const strew_spheres_task *task) {
  sampler state = start(job, task);
  /* The earliest offer always wins, so a round without a winner had no offer. */
  for (u32 round = 0; strew_job_ok(job) && !(task->enough && state.count >= task->enough);
       round++) {
    state.args.window = round < WINDOW_COUNT ? bits_of_float(windows[round]) : END_OF_TIME;
    strew_job_expect(job, task->done_from + (task->done_to - task->done_from) *
                                                lesser(round + 1, USUAL_ROUNDS) / USUAL_ROUNDS);
    const bool has_grown = run_round(job, &state);
    if (state.args.is_part ? ends_part(job, task, &state) : !has_grown && round >= WINDOW_COUNT)
      break;
  }
  release_all(job, STREW_BUFFERS(state.obstacles.starts, state.obstacles.list, state.wins,
                                 state.shifts, state.next.starts, state.next.points));
  const strew_spheres made = {
      state.count, strew_job_buffer(job, state.count, state.args.dimensions * sizeof(f64)),
      strew_job_buffer(job, state.count, sizeof(u32))};
  strew_job_launch(job, &strew_kernel_spheres_collect, &state.args, state.args.cell_count, 1,
                   STREW_BUFFERS(state.buckets, state.cells, state.now.starts, state.now.points,
                                 made.positions, made.times));
  release_all(job, STREW_BUFFERS(state.buckets, state.cells, state.now.starts, state.now.points));
  return strew_job_ok(job) ? made : (strew_spheres){0};
}

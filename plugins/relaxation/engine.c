#include "engine.h"

#include <math.h>

#include "catalog.h"
#include "common/regions.h"

/* Cells cost far more than most kernels' items, so they go in batches between which Ctrl-C works.
 */
enum { BATCH = 1 << 15 };

/* How far cells look for neighbours, in local spacings: from what suits even points to what suits
 * random ones, and on a second try. */
typedef struct reach_range {
  float least, most, retry;
} reach_range;

static reach_range reaches_for(const relax_args *args) {
  return args->dimensions == 2 ? (reach_range){1.8F, 2.8F, 4.1F} : (reach_range){1.9F, 2.4F, 3};
}

static void launch_batches(relax_engine *engine, const strew_kernel *kernel, u32 items,
                           strew_buffers buffers, const double *progress) {
  relax_args *args = &engine->args;
  for (args->first = 0; args->first < items && strew_job_ok(engine->job); args->first += BATCH) {
    args->end = lesser(args->first + BATCH, items);
    if (progress)
      strew_job_expect(engine->job, progress[0] + (progress[1] - progress[0]) * args->end / items);
    strew_job_launch(engine->job, strew_kernel_for(kernel, &args->region), args,
                     args->end - args->first, 1, buffers);
  }
}

marks_summary strew_relax_summary(relax_engine *engine, size_t count) {
  relax_args args = engine->args;
  args.count = (u32)count;
  const size_t blocks = (count + MARKS_BLOCK - 1) / MARKS_BLOCK;
  strew_job_launch(engine->job, &strew_kernel_relax_summarize, &args, blocks, 1,
                   STREW_BUFFERS(engine->marks, engine->summaries));
  const marks_summary *parts = strew_job_view(engine->job, engine->summaries);
  marks_summary all = {UINT32_MAX, 0};
  for (size_t block = 0; parts && block < blocks; block++) {
    all.least = parts[block].least < all.least ? parts[block].least : all.least;
    all.sum += parts[block].sum;
  }
  return all;
}

void strew_relax_begin(relax_engine *engine, const strew_relaxation *task) {
  strew_job *job = engine->job;
  const relax_args *args = &engine->args;
  strew_buffer *fixed = strew_relax_frame(engine, task);
  const size_t bytes = args->dimensions * sizeof(double);
  engine->cell_reach = reaches_for(args).most;
  engine->positions = strew_job_buffer(job, args->count, bytes);
  engine->moved = strew_job_buffer(job, args->count, bytes);
  engine->shifts = strew_job_buffer(job, args->moving, bytes);
  engine->marks = strew_job_buffer(job, (size_t)args->count + 1, sizeof(u32));
  engine->summaries = strew_job_buffer(job, args->count / MARKS_BLOCK + 1, sizeof(marks_summary));
  strew_relax_make_index(engine);
  launch_batches(engine, &strew_kernel_relax_enter, args->count,
                 STREW_BUFFERS(task->positions, fixed, engine->land, engine->region,
                               engine->positions, engine->marks),
                 NULL);
  if (args->is_shaped && strew_relax_summary(engine, args->count).sum)
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "some points are outside the domain, and it has no room to move them into");
  strew_job_release(job, fixed);
}

strew_buffer *strew_relax_end(relax_engine *engine) {
  strew_job *job = engine->job;
  relax_args *args = &engine->args;
  strew_buffer *const done[] = {engine->moved,        engine->shifts,   engine->order,
                                engine->spare_order,  engine->tree,     engine->marks,
                                engine->digit_counts, engine->summaries};
  for (size_t index = 0; index < sizeof done / sizeof(strew_buffer *); index++)
    strew_job_release(job, done[index]);
  if (args->count == args->moving)
    return engine->positions;
  /* With no point moving, the kernel only copies. */
  const size_t count = args->moving;
  strew_buffer *kept = strew_job_buffer(job, count, args->dimensions * sizeof(double));
  args->moving = 0;
  strew_job_launch(
      job, strew_kernel_for(&strew_kernel_relax_move, &args->region), args, count, 1,
      STREW_BUFFERS(engine->positions, engine->positions, engine->land, engine->region, kept));
  strew_job_release(job, engine->positions);
  return kept;
}

void strew_relax_find_centroids(relax_engine *engine, double done_before, double done_after) {
  strew_job *job = engine->job;
  relax_args *args = &engine->args;
  const reach_range reaches = reaches_for(args);
  const strew_kernel *quick =
      args->dimensions == 2 ? &strew_kernel_relax_plane : &strew_kernel_relax_space;
  strew_buffer *slots = engine->spare_order;
  const strew_buffers buffers =
      STREW_BUFFERS(engine->positions, engine->order, engine->tree, engine->land, engine->region,
                    engine->weights, slots, engine->shifts, engine->marks);
  const double middle = done_before + 0.8 * (done_after - done_before);
  args->reach = engine->cell_reach;
  args->is_retry = false;
  launch_batches(engine, quick, args->count, buffers, (double[]){done_before, middle});
  const u32 left = strew_job_scan(job, engine->marks, args->count);
  /* Fewer neighbours are quicker, until too many cells need a second try. */
  const float change = left < args->moving / 25 ? 0.88F : left > args->moving / 7 ? 1.1F : 1;
  engine->cell_reach = fminf(fmaxf(engine->cell_reach * change, reaches.least), reaches.most);
  if (!left)
    return;
  strew_job_launch(job, &strew_kernel_relax_list, args, args->count, 1,
                   STREW_BUFFERS(engine->marks, slots));
  args->reach = reaches.retry;
  args->is_retry = true;
  launch_batches(engine, quick, left, buffers, NULL);
  if (strew_relax_summary(engine, left).sum)
    launch_batches(engine, &strew_kernel_relax_careful, left,
                   STREW_BUFFERS(engine->positions, engine->order, engine->tree, engine->land,
                                 engine->region, engine->weights, slots, engine->marks,
                                 engine->shifts),
                   (double[]){middle, done_after});
}

relax_pressure strew_relax_find_pushes(relax_engine *engine, double distance, bool has_momentum) {
  relax_args *args = &engine->args;
  /* No two points are 2^25 steps apart. */
  args->reach = (float)fmin(fmax(distance * args->steps_per_unit, 0x1p-20), 0x1p25);
  args->has_momentum = has_momentum;
  launch_batches(engine, &strew_kernel_relax_push, args->count,
                 STREW_BUFFERS(engine->order, engine->tree, engine->shifts, engine->marks), NULL);
  const marks_summary clearance = strew_relax_summary(engine, args->count);
  const double share = ldexp((double)clearance.least, -CLEARANCE_BITS);
  return (relax_pressure){share < 1 ? share * args->reach * args->units_per_step : distance,
                          args->count - ldexp((double)clearance.sum, -CLEARANCE_BITS)};
}

void strew_relax_move(relax_engine *engine) {
  strew_buffer *moved = engine->moved;
  strew_job_launch(
      engine->job, strew_kernel_for(&strew_kernel_relax_move, &engine->args.region), &engine->args,
      engine->args.count, 1,
      STREW_BUFFERS(engine->positions, engine->shifts, engine->land, engine->region, moved));
  engine->moved = engine->positions;
  engine->positions = moved;
}

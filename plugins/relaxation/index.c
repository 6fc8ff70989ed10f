/* Sorts the points along a Hilbert curve, and builds the tree of boxes over them. */
#include "catalog.h"
#include "engine.h"

static size_t shares(size_t amount, size_t share) { return (amount + share - 1) / share; }

static size_t nodes_at(const relax_args *args, u32 level) {
  return shares(args->count, (size_t)TREE_WIDTH << 4 * level);
}

void strew_relax_make_index(relax_engine *engine) {
  strew_job *job = engine->job;
  relax_args *args = &engine->args;
  size_t lines = 0;
  for (u32 level = 0; level < 2 || nodes_at(args, level - 1) > 1; level++) {
    args->top = level;
    args->level_start[level] = (u32)lines;
    lines += nodes_at(args, level) * args->dimensions * (level ? 4 : 2);
  }
  args->spacing_start = (u32)lines;
  engine->tree = strew_job_buffer(job, lines + nodes_at(args, 1), TREE_WIDTH * sizeof(float));
  engine->order = strew_job_buffer(job, args->count, sizeof(u64));
  engine->spare_order = strew_job_buffer(job, args->count, sizeof(u64));
  engine->digit_counts = strew_job_buffer(
      job, (shares(args->count, CURVE_SORT_BLOCK) << CURVE_DIGIT_BITS) + 1, sizeof(u32));
}

/* Sorts by `levels` bits of each coordinate, after the first `skip`. Ties keep their order. */
static void sort_by_curve(relax_engine *engine, u32 skip, u32 levels, bool has_order) {
  strew_job *job = engine->job;
  relax_args *args = &engine->args;
  args->curve_skip = skip;
  args->curve_levels = levels;
  args->has_order = has_order;
  strew_job_launch(job, &strew_kernel_relax_keys, args, args->count, 1,
                   STREW_BUFFERS(engine->positions, engine->order));
  const u32 bits = levels * args->dimensions;
  curve_sort_args pass = {.count = args->count,
                          .blocks = (u32)shares(args->count, CURVE_SORT_BLOCK),
                          .bits = (u32)shares(bits, shares(bits, CURVE_DIGIT_BITS))};
  for (; pass.shift < bits; pass.shift += pass.bits) {
    strew_job_launch(job, &strew_kernel_relax_tally, &pass, pass.blocks, 1,
                     STREW_BUFFERS(engine->order, engine->digit_counts));
    strew_job_scan_only(job, engine->digit_counts, (size_t)pass.blocks << pass.bits);
    strew_buffer *sorted = engine->spare_order;
    strew_job_launch(job, &strew_kernel_relax_deal, &pass, pass.blocks, 1,
                     STREW_BUFFERS(engine->order, engine->digit_counts, sorted));
    engine->spare_order = engine->order;
    engine->order = sorted;
  }
}

static void build_tree(relax_engine *engine) {
  strew_job *job = engine->job;
  relax_args *args = &engine->args;
  strew_job_launch(job, &strew_kernel_relax_leaves, args, nodes_at(args, 0), 1,
                   STREW_BUFFERS(engine->positions, engine->order, engine->tree));
  for (args->level = 1; args->level <= args->top; args->level++)
    strew_job_launch(job, &strew_kernel_relax_boxes, args, nodes_at(args, args->level) * TREE_WIDTH,
                     1, STREW_BUFFERS(engine->tree));
  strew_job_launch(job, &strew_kernel_relax_spacings, args, nodes_at(args, 0), 1,
                   STREW_BUFFERS(engine->order, engine->tree, engine->marks));
}

void strew_relax_index(relax_engine *engine) {
  const relax_args *args = &engine->args;
  const u32 most_levels = 32 / args->dimensions;
  /* Even points are told apart by a few keys each. */
  u32 levels = 1;
  while (levels < most_levels && (u64)1 << levels * args->dimensions < (u64)args->count * 4)
    levels++;
  sort_by_curve(engine, 0, levels, false);
  build_tree(engine);
  if (!strew_relax_summary(engine, nodes_at(args, 0)).sum)
    return;
  /* Clusters take every bit, finest first. */
  for (u32 word = (u32)shares(FRAME_WHOLE_BITS + FRAME_FRACTION_BITS, most_levels); word--;)
    sort_by_curve(engine, word * most_levels, most_levels, true);
  build_tree(engine);
}

/* Diamond-square and the cellular automaton. For each strip of samples this picks the cheaper of
 * two ways to the same heights: a table of all the nodes under them, or each sample on its own. */
#include <math.h>

#include "catalog.h"
#include "heights.h"
#include "params.h"

/* A grid is cut into strips of about STRIP_NODES, so that its tables stay in the cache. */
enum { STRIP_NODES = 1 << 18, MOST_TABLE_NODES = 1 << 25 };

/* The patches of one launch: enough to share out, and few enough that it soon ends. */
enum { PATCH_BATCH_NODES = 1 << 22 };

/* The time that a sample takes for a level, in that of a table's node. */
enum { DESCENT_COST = 8 };

/* Nodes from `low` to `high`, both included. */
typedef struct window {
  i64 low[2], high[2];
} window;

typedef struct lattice_work {
  strew_job *job;
  const strew_noise_work *noise;
  bool is_cellular;
  strew_octaves octaves;
  strew_buffer *list;
  strew_buffer *tables[2]; /* Each step reads one and writes the other. */
  size_t room[2];
  lattice_args args;
  double done, next; /* The job's share before and after the strip. */
} lattice_work;

/* The nodes that one sample's patch has, over all its generations. */
static double patch_cost(int generations) {
  const double steps = generations + 1;
  return 2 * steps * (steps + 1) * (2 * steps + 1) / 3;
}

void strew_lattice_plan(const strew_noise_params *params, strew_plan *plan) {
  const double octaves = strew_noise_octave_count(params);
  const double steps =
      params->kind == STREW_NOISE_CELLULAR ? octaves * (params->generations + 2) : 3;
  plan->scalar_seconds = plan->count * steps * 1e-8;
  plan->scratch_bytes =
      2 * sizeof(u32) *
      fmin(plan->kind == STREW_KIND_GRID ? STRIP_NODES : MOST_TABLE_NODES, 64 * plan->count);
}

static size_t whole_groups(size_t count) {
  return (count + NODE_GROUP - 1) / NODE_GROUP * NODE_GROUP;
}

static size_t side_of(const window *nodes, int axis) {
  return (size_t)(nodes->high[axis] - nodes->low[axis] + 1);
}

static window widened(window nodes, i64 rim) {
  return (window){{nodes.low[0] - rim, nodes.low[1] - rim},
                  {nodes.high[0] + rim, nodes.high[1] + rim}};
}

static double node_count(window nodes) {
  return (double)whole_groups(side_of(&nodes, 0)) * (double)side_of(&nodes, 1);
}

/* The corners of every cell that holds a sample of the strip. */
static window window_under(const lattice_work *work) {
  const noise_args *args = &work->args.noise;
  const noise_octave *octave = &work->octaves.list[work->args.octave];
  double low[2] = {work->noise->low[0], work->noise->low[1]};
  double high[2] = {work->noise->high[0], work->noise->high[1]};
  if (args->is_grid) {
    const size_t north = args->rows - 1 - work->args.top;
    low[1] = args->origin[1] + (double)(north + 1 - work->args.strip_rows) * args->spacing[1];
    high[1] = args->origin[1] + (double)north * args->spacing[1];
  }
  window nodes;
  for (int axis = 0; axis < 2; axis++) {
    /* The kernel rounds a position just short of a node up to it, hence the second node. */
    nodes.low[axis] = (i64)floor((low[axis] - args->centre[axis]) * octave->frequency[axis]);
    nodes.high[axis] = (i64)floor((high[axis] - args->centre[axis]) * octave->frequency[axis]) + 2;
    if (args->is_periodic)
      nodes.high[axis] = lesser_wide(nodes.high[axis], nodes.low[axis] + octave->period[axis]);
  }
  return nodes;
}

static strew_buffer *table_for(lattice_work *work, size_t turn, size_t nodes) {
  if (nodes > work->room[turn % 2]) {
    if (work->tables[turn % 2])
      strew_job_release(work->job, work->tables[turn % 2]);
    work->tables[turn % 2] = strew_job_buffer(work->job, nodes, sizeof(u32));
    work->room[turn % 2] = nodes;
  }
  return work->tables[turn % 2];
}

static void start_at(lattice_work *work, const window *nodes) {
  for (int axis = 0; axis < 2; axis++) {
    const i64 period = work->octaves.list[work->args.octave].period[axis];
    const i64 node = nodes->low[axis];
    work->args.first[axis] = (u32)(period ? (node % period + period) % period : node);
  }
}

static strew_buffer *random_table(lattice_work *work, const window *nodes) {
  start_at(work, nodes);
  work->args.stride = (u32)whole_groups(side_of(nodes, 0));
  strew_buffer *table = table_for(work, 0, work->args.stride * side_of(nodes, 1));
  strew_job_launch(work->job, &strew_kernel_lattice_start, &work->args, side_of(nodes, 0),
                   side_of(nodes, 1), STREW_BUFFERS(work->list, table));
  return table;
}

static void look_up(lattice_work *work, const window *nodes, strew_buffer *table) {
  start_at(work, nodes);
  work->args.last_cell = (u32)((side_of(nodes, 1) - 2) * work->args.stride + side_of(nodes, 0) - 2);
  strew_job_expect(work->job, work->next);
  strew_job_launch(work->job, &strew_kernel_lattice_lookup, &work->args, work->args.noise.columns,
                   whole_groups(work->args.strip_rows) / NODE_GROUP,
                   STREW_BUFFERS(work->list, work->noise->points, table, work->noise->heights));
}

static i64 halved(i64 node) { return (node - (node & 1)) / 2; }

static void diamond_by_table(lattice_work *work, window wanted) {
  lattice_args *args = &work->args;
  const u32 last = args->octave;
  window items[STREW_MAX_OCTAVES]; /* The coarse nodes that each level is launched on. */
  for (u32 level = last; level > 0; level--) {
    items[level] = (window){{halved(wanted.low[0]), halved(wanted.low[1])},
                            {halved(wanted.high[0]), halved(wanted.high[1])}};
    wanted = widened(items[level], 1);
  }
  args->octave = 0;
  window nodes = wanted;
  strew_buffer *table = random_table(work, &nodes);
  for (u32 level = 1; level <= last; level++) {
    const window *coarse = &items[level];
    args->octave = level;
    args->from_stride = args->stride;
    args->from_start =
        (u32)((coarse->low[1] - nodes.low[1]) * args->stride + coarse->low[0] - nodes.low[0]);
    nodes = (window){{2 * coarse->low[0], 2 * coarse->low[1]},
                     {2 * coarse->high[0] + 1, 2 * coarse->high[1] + 1}};
    start_at(work, &nodes);
    args->stride = (u32)(2 * whole_groups(side_of(coarse, 0)));
    strew_buffer *fine = table_for(work, level, args->stride * side_of(&nodes, 1));
    strew_job_launch(work->job, &strew_kernel_diamond_level, args, side_of(coarse, 0),
                     side_of(coarse, 1), STREW_BUFFERS(work->list, table, fine));
    table = fine;
  }
  look_up(work, &nodes, table);
}

static void diamond_by_sample(lattice_work *work) {
  strew_job_expect(work->job, work->next);
  strew_job_launch(work->job, &strew_kernel_diamond_descent, &work->args, work->args.noise.columns,
                   work->args.strip_rows,
                   STREW_BUFFERS(work->list, work->noise->points, work->noise->heights));
}

static void cellular_by_table(lattice_work *work, window wanted) {
  window nodes = widened(wanted, work->args.generations);
  strew_buffer *table = random_table(work, &nodes);
  for (u32 generation = 1; generation <= work->args.generations; generation++) {
    nodes = widened(nodes, -1);
    strew_buffer *after = table_for(work, generation, work->args.stride * side_of(&nodes, 1));
    strew_job_launch(work->job, &strew_kernel_cellular_generation, &work->args, side_of(&nodes, 0),
                     side_of(&nodes, 1), STREW_BUFFERS(table, after));
    table = after;
  }
  look_up(work, &nodes, table);
}

static void cellular_by_sample(lattice_work *work) {
  lattice_args args = work->args;
  const u32 columns = args.noise.columns;
  const u32 rows = work->args.strip_rows;
  const size_t patch = (size_t)(2 * args.generations + 2) * (2 * args.generations + 2);
  const u32 batch = (u32)whole_groups(PATCH_BATCH_NODES / patch);
  args.stride = lesser((u32)whole_groups(columns), batch);
  const u32 height = lesser(batch / args.stride, rows);
  strew_buffer *patches = table_for(work, 0, patch * args.stride * height);
  for (u32 row = 0; row < rows && strew_job_ok(work->job); row += height) {
    args.top = work->args.top + row;
    for (args.left = 0; args.left < columns; args.left += args.stride) {
      const double share = (row + (double)args.left / columns) / rows;
      strew_job_expect(work->job, work->done + (work->next - work->done) * share);
      strew_job_launch(
          work->job, &strew_kernel_cellular_patch, &args, lesser(args.stride, columns - args.left),
          lesser(height, rows - row),
          STREW_BUFFERS(work->list, work->noise->points, patches, work->noise->heights));
    }
  }
}

static bool is_table_cheaper(const lattice_work *work) {
  const u32 generations = work->args.generations;
  const double nodes = node_count(widened(window_under(work), work->is_cellular ? generations : 1));
  const double samples = (double)work->args.noise.columns * work->args.strip_rows;
  const double nodes_per_sample = work->is_cellular
                                      ? patch_cost((int)generations) / (generations + 1)
                                      : DESCENT_COST * work->args.noise.octave_count;
  return nodes <= fmin(samples * nodes_per_sample, MOST_TABLE_NODES);
}

static void make_strip(lattice_work *work) {
  if (is_table_cheaper(work))
    (work->is_cellular ? cellular_by_table : diamond_by_table)(work, window_under(work));
  else
    (work->is_cellular ? cellular_by_sample : diamond_by_sample)(work);
}

static u32 rows_per_strip(lattice_work *work) {
  const u32 rows = work->args.noise.rows;
  work->args.top = 0;
  work->args.strip_rows = rows;
  const window all = window_under(work);
  /* A strip is at least four rims high, or its rims would be most of the work. */
  const double wanted =
      fmax(STRIP_NODES / (double)side_of(&all, 0), 4.0 * work->args.generations + 4);
  work->args.strip_rows = (u32)ceil(fmin(rows, rows * wanted / (double)side_of(&all, 1)));
  return is_table_cheaper(work) ? work->args.strip_rows : rows;
}

double strew_lattice_heights(strew_job *job, const strew_noise_work *noise) {
  const strew_noise_params *params = &noise->params;
  const bool is_cellular = params->kind == STREW_NOISE_CELLULAR;
  lattice_work work = {
      .job = job,
      .noise = noise,
      .is_cellular = is_cellular,
      .octaves =
          (is_cellular ? strew_cellular_octaves : strew_diamond_octaves)(params, noise->domain),
      .args = {.noise = noise->args, .generations = is_cellular ? (u32)params->generations : 0}};
  if (!noise->args.columns ||
      !strew_noise_check_reach(job, noise, "octaves", work.octaves.most_cells, 0))
    return work.octaves.deviation;
  const u32 count = noise->args.octave_count;
  const u32 rows = noise->args.rows;
  work.list = strew_job_buffer_from(job, work.octaves.list, count, sizeof(noise_octave));
  /* The automaton's octaves add up. Diamond-square's last holds all the others. */
  const u32 first = is_cellular ? 0 : count - 1;
  for (u32 octave = first; octave < count; octave++) {
    work.args.octave = octave;
    work.args.adds = octave > first;
    const u32 height = rows_per_strip(&work);
    for (u32 top = 0; top < rows && strew_job_ok(job); top += height) {
      work.args.top = top;
      work.args.strip_rows = lesser(height, rows - top);
      work.done = work.next;
      work.next = noise->share * (octave - first + (double)(top + work.args.strip_rows) / rows) /
                  (count - first);
      make_strip(&work);
    }
  }
  return work.octaves.deviation;
}

#include "obstacles.h"

#include <math.h>

/* A bucket that one obstacle covers lists only that. */
#define COVERED 0xFFFFFFFFU

/* Of an obstacle's distance and radius, for their rounding to floats. */
#define FLOAT_SLACK 5e-7

typedef struct lister {
  const strew_spheres_task *task;
  const strew_buckets *grid;
  u32 *counts;
  u32 *ends; /* NULL in the first pass, which counts. */
  obstacle *list;
} lister;

/* A placed point, relative to the box, and its clearance from the narrowest and the widest dart. */
typedef struct blocker {
  double position[3];
  double least, greatest;
  double radius; /* As an obstacle holds it. */
} blocker;

static blocker blocker_of(const lister *state, strew_placed_point placed) {
  const strew_spheres_task *task = state->task;
  const spheres_args *args = &state->grid->args;
  blocker made = {0};
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    made.position[axis] = placed.position[axis] - args->low[axis];
    if (args->is_periodic) {
      const double size = task->domain->size.values[axis];
      const double rest = fmod(made.position[axis], size);
      made.position[axis] = rest < 0 ? rest + size : rest;
      placed.position[axis] = args->low[axis] + made.position[axis];
    } else if (!task->domain->unbounded) {
      /* Its spacing is the field's at the nearest wall. */
      const double origin = task->domain->origin.values[axis];
      placed.position[axis] =
          fmin(fmax(placed.position[axis], origin), origin + task->domain->size.values[axis]);
    }
  }
  made.least = strew_task_clearance(task, &placed, task->spacing.least * task->widening);
  made.greatest = strew_task_clearance(task, &placed, task->spacing.greatest * task->widening);
  const bool ignores_spacing = placed.radius >= 0 && task->radius > 0;
  made.radius = strew_task_clearance(task, &placed, 0) * (ignores_spacing ? -1 : 1);
  return made;
}

/* `at` may lie beyond a periodic wall. */
static void meet_bucket(const lister *state, const blocker *one, const i64 at[3]) {
  const strew_buckets *grid = state->grid;
  double offset[3];
  double nearest = 0;
  double farthest = 0;
  size_t index = 0;
  for (int axis = 2; axis >= 0; axis--) {
    const i64 count = grid->args.buckets[axis];
    const double half = grid->side[axis] / 2;
    offset[axis] =
        one->position[axis] - (double)(grid->args.first_bucket[axis] + at[axis]) * grid->side[axis];
    const double from_middle = fabs(offset[axis] - half);
    nearest += from_middle > half ? (from_middle - half) * (from_middle - half) : 0;
    farthest += (from_middle + half) * (from_middle + half);
    const i64 wrapped = at[axis] + (at[axis] < 0 ? count : at[axis] >= count ? -count : 0);
    index = index * (size_t)count + (size_t)wrapped;
  }
  const double reach = one->greatest * STREW_SPHERES_SLACK;
  if (nearest >= reach * reach || state->counts[index] == COVERED)
    return;
  if (!state->ends) {
    state->counts[index] = farthest < one->least * one->least ? COVERED : state->counts[index] + 1;
    return;
  }
  const double slack = (STREW_SPHERES_SLACK - 1) * fabs(one->radius) + FLOAT_SLACK * sqrt(farthest);
  state->list[state->ends[index]++] =
      (obstacle){{(float)(offset[0] / grid->length), (float)(offset[1] / grid->length),
                  (float)(offset[2] / grid->length)},
                 (float)(copysign(fabs(one->radius) + slack, one->radius) / grid->length)};
}

static void meet_buckets(const lister *state, const blocker *one) {
  const spheres_args *args = &state->grid->args;
  i64 from[3] = {0};
  i64 to[3] = {0};
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const double count = args->buckets[axis];
    const double middle = one->position[axis] / state->grid->side[axis];
    const double first = (double)args->first_bucket[axis];
    double reach = one->greatest * STREW_SPHERES_SLACK / state->grid->side[axis];
    /* The nearest image is the only one that matters. */
    reach = args->is_periodic ? fmin(reach, count * 0.501) : reach;
    const double beyond = args->is_periodic ? count : 0;
    from[axis] = (i64)fmin(fmax(floor(middle - reach) - first, -beyond), count + beyond);
    to[axis] = (i64)fmax(fmin(floor(middle + reach) - first, count + beyond - 1), -beyond - 1);
  }
  i64 at[3];
  for (at[2] = from[2]; at[2] <= to[2]; at[2]++)
    for (at[1] = from[1]; at[1] <= to[1]; at[1]++)
      for (at[0] = from[0]; at[0] <= to[0]; at[0]++)
        meet_bucket(state, one, at);
}

static bool meet_all(strew_job *job, const lister *state) {
  const strew_placed_points *placed = &state->task->placed;
  for (size_t index = 0; index < placed->count; index++) {
    if (index % 64 == 0 && !strew_job_progress(job, state->task->done_from))
      return false;
    const blocker one = blocker_of(state, placed->list[index]);
    meet_buckets(state, &one);
  }
  return true;
}

strew_obstacles strew_list_obstacles(strew_job *job, const strew_spheres_task *task,
                                     const strew_buckets *grid) {
  const size_t count = task->placed.count ? grid->count : 0;
  strew_obstacles made = {.starts = strew_job_buffer(job, count + 1, sizeof(u32))};
  lister state = {task, grid, strew_job_allocate(job, count, sizeof(u32)), NULL, NULL};
  u32 *starts = strew_job_fill(job, made.starts);
  if (!starts || !state.counts || !meet_all(job, &state))
    return made;
  /* Filling moves each start up to the next bucket's. */
  u64 total = 0;
  starts[0] = 0;
  for (size_t index = 0; index < count; index++) {
    starts[index + 1] = (u32)total;
    total += state.counts[index] == COVERED ? 1 : state.counts[index];
  }
  if (total > INT32_MAX)
    strew_job_check(job, strew_fail_param(strew_job_context(job), "fixed",
                                          "the fixed points overlap too much to keep track of"));
  made.list = strew_job_buffer(job, total + 1, sizeof(obstacle));
  state.list = strew_job_fill(job, made.list);
  state.ends = starts + 1;
  for (size_t index = 0; state.list && index < count; index++)
    if (state.counts[index] == COVERED)
      state.list[state.ends[index]++] = (obstacle){.radius = 1e14F};
  if (state.list)
    meet_all(job, &state);
  return made;
}

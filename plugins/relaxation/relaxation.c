/* The iterations. Lloyd's method is that of "Poisson Sphere Distributions" by Lagae and Dutré,
 * section 3.2. It stalls short of a high relative radius, and turns 2D points into a honeycomb, so
 * on the way to a distance it soon hands over to pushing close pairs apart. */
#include <math.h>

#include "dialect/hash.h"
#include "engine.h"

enum {
  LLOYD_FIRST = 16, /* Iterations before pushing. */
  PATIENCE = 250,   /* Pushing gives up after this many without progress. */
};

/* Distances are measured in floats, so a target counts as met a little above it. */
#define SURE_MARGIN (1 + 2e-6)

/* Overlaps only shrink towards 0, so pushes aim past the target. */
#define OVERSHOOT 1.012

/* Balls that are far too large overlap more than need be. So from this relative radius on they grow
 * with the best distance so far, and a target out of reach still finds the best. */
#define EASY_RELATIVE_RADIUS 0.86
#define GROWTH 1.02

typedef struct campaign {
  relax_engine engine;
  const strew_relaxation *task;
  strew_relaxed *outcome;
  double densest;
  double *history;
  /* At the last progress. */
  int progress_iteration;
  double progress_distance, progress_overlap;
} campaign;

/* The distance of the closest pair, which is known to be at least `least`. */
static double closest_beyond(relax_engine *engine, double least) {
  for (double distance = 1.25 * least; strew_job_ok(engine->job); distance *= 2) {
    const double closest = strew_relax_find_pushes(engine, distance, false).closest;
    if (closest < distance)
      return closest;
    if (distance * engine->args.steps_per_unit > 0x1p25)
      break;
  }
  return INFINITY;
}

static double aim_of(const campaign *run) {
  if (run->task->min_distance == 0)
    return 0.9 * run->densest;
  return fmin(OVERSHOOT * run->task->min_distance,
              fmax(EASY_RELATIVE_RADIUS * run->densest, GROWTH * run->outcome->best));
}

static void record(campaign *run, double closest) {
  strew_relaxed *outcome = run->outcome;
  const size_t known = (size_t)outcome->iterations;
  outcome->closest = closest;
  outcome->best = fmax(outcome->best, closest);
  if (!run->task->keeps_history)
    return;
  if (!(known & (known - 1)))
    run->history =
        strew_job_reallocate(run->engine.job, run->history, 2 * known + 1, sizeof closest);
  if (run->history)
    run->history[known] = closest;
  outcome->history = run->history;
}

static bool is_stalled(campaign *run, double overlap) {
  const strew_relaxed *outcome = run->outcome;
  if (outcome->iterations <= outcome->lloyd_iterations ||
      outcome->best > 1.001 * run->progress_distance || overlap < 0.97 * run->progress_overlap) {
    run->progress_iteration = outcome->iterations;
    run->progress_distance = outcome->best;
    run->progress_overlap = overlap;
  }
  return outcome->iterations - run->progress_iteration >= PATIENCE;
}

/* Measures the points, which also prepares a push. Returns whether to go on. */
static bool take_stock(campaign *run) {
  const strew_relaxed *outcome = run->outcome;
  const double target = run->task->min_distance;
  const double aim = aim_of(run);
  const relax_pressure pressure =
      strew_relax_find_pushes(&run->engine, aim, outcome->iterations > outcome->lloyd_iterations);
  const bool is_clear = pressure.closest >= aim;
  const double closest = is_clear ? closest_beyond(&run->engine, aim) : pressure.closest;
  record(run, closest / SURE_MARGIN);
  if (target == 0)
    return true;
  if (outcome->closest >= target)
    return false;
  if (is_clear)
    strew_relax_find_pushes(&run->engine, aim_of(run), false);
  return !is_stalled(run, pressure.overlap);
}

/* With a target the end is not known, so the share done only nears 1. */
static double done_after(const strew_relaxation *task, int iterations) {
  const double share = fmax((double)iterations / task->iterations,
                            task->min_distance > 0 ? iterations / (iterations + 50.0) : 0);
  return task->progress[0] + (task->progress[1] - task->progress[0]) * share;
}

strew_relaxed strew_job_relax(strew_job *job, const strew_relaxation *task) {
  strew_relaxed outcome = {.lloyd_iterations = task->iterations};
  campaign run = {.engine.job = job, .task = task, .outcome = &outcome};
  const bool measures = task->min_distance > 0 || task->keeps_history;
  if (!task->count) {
    record(&run, INFINITY);
    outcome.positions = strew_job_buffer(job, 0, sizeof(double));
    return outcome;
  }
  if (task->min_distance > 0)
    outcome.lloyd_iterations =
        task->iterations < 2 * LLOYD_FIRST ? task->iterations / 2 : LLOYD_FIRST;
  if (measures)
    run.densest = strew_relaxation_densest(job, task);
  strew_relax_begin(&run.engine, task);
  for (; strew_job_ok(job); outcome.iterations++) {
    const bool is_last = outcome.iterations == task->iterations;
    run.engine.args.key = hash_with(key_for(task->seed, PURPOSE_RELAX), (u64)outcome.iterations);
    if (measures || !is_last)
      strew_relax_index(&run.engine);
    if ((measures && !take_stock(&run)) || is_last)
      break;
    const double done = done_after(task, outcome.iterations + 1);
    if (outcome.iterations < outcome.lloyd_iterations)
      strew_relax_find_centroids(&run.engine, done_after(task, outcome.iterations), done);
    strew_job_expect(job, done);
    strew_relax_move(&run.engine);
  }
  if (outcome.lloyd_iterations > outcome.iterations)
    outcome.lloyd_iterations = outcome.iterations;
  outcome.positions = strew_relax_end(&run.engine);
  return outcome;
}

/* An exact count comes from a maximal sample with a few points too many, less its latest points:
 * that is dart throwing stopped just before the end, so the gaps that it leaves are the smallest.
 */
#include "layer.h"

#include <math.h>
#include <string.h>

#include "border.h"
#include "buckets.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "estimate.h"
#include "spheres.h"

enum { PATIENT_TRIES = 12, MOST_TRIES = 40 };

typedef struct attempt {
  double widening;
  strew_placed_points outline;
  strew_spheres inside;
} attempt;

static size_t count_of(const attempt *made) { return made->outline.count + made->inside.count; }

static attempt try_spacing(strew_job *job, strew_spheres_task task, bool has_outline) {
  attempt made = {.widening = task.widening};
  if (has_outline && strew_job_ok(job) &&
      strew_job_check(job, strew_buckets_check(strew_job_context(job), task.domain,
                                               task.spacing.least * task.widening,
                                               task.spacing.greatest * task.widening)))
    made.outline = strew_trace_border(job, &task);
  /* The outline's list goes on from the task's. */
  if (made.outline.list)
    task.placed = (strew_placed_points){made.outline.list - task.placed.count,
                                        task.placed.count + made.outline.count};
  made.inside = strew_throw_spheres(job, &task);
  return made;
}

static void discard(strew_job *job, const attempt *made) {
  strew_job_release(job, made->inside.positions);
  strew_job_release(job, made->inside.times);
}

/* The one spacing that would give as many points as the field. */
static double even_spacing(const strew_spheres_task *task) {
  const u32 *size = task->spacing.map.size;
  const size_t pixels = (size_t)size[0] * size[1] * size[2];
  const int dimensions = task->domain->size.count;
  double density = 0;
  for (size_t pixel = 0; pixel < pixels; pixel++) {
    const double value = task->spacing.values[pixel];
    density += 1 / (value * value * (dimensions == 3 ? value : 1));
  }
  return task->spacing.scale * strew_side_of((double)pixels / density, dimensions);
}

/* Returns the attempt with the widest spacing that had enough points, or else the last. */
static attempt fit_count(strew_job *job, strew_spheres_task task, const strew_layer_order *order,
                         double share) {
  const double count = (double)order->count;
  /* A sample's count strays by about a fifth of its root. */
  const double aim = 1.003 * count + 0.6 * sqrt(count);
  const double most = 1.01 * count + 1.5 * sqrt(count);
  const double even = even_spacing(&task);
  const double narrowest = order->may_narrow ? 0 : 1;
  attempt best = {0};
  double too_wide = INFINITY;
  task.widening = fmax(narrowest, strew_maximal_spacing(task.domain, share, aim) / even);
  for (int tries = 1; strew_job_ok(job); tries++) {
    const attempt made = try_spacing(job, task, order->has_outline);
    const double found = (double)count_of(&made);
    const bool is_enough = found >= count;
    if (!is_enough && best.widening == 0 &&
        (task.widening <= narrowest || found == 0 || tries == MOST_TRIES))
      return made;
    discard(job, is_enough ? &best : &made);
    best = is_enough ? made : best;
    too_wide = is_enough ? too_wide : task.widening;
    if (best.widening > 0 && ((double)count_of(&best) <= most || tries >= PATIENT_TRIES))
      break;
    const double expected = strew_maximal_count(task.domain, share, task.widening * even);
    const double next =
        strew_maximal_spacing(task.domain, share, expected * aim / fmax(found, 1)) / even;
    task.widening = next > best.widening && next < too_wide ? fmax(next, narrowest)
                    : best.widening == 0                    ? fmax(too_wide / 2, narrowest)
                    : isinf(too_wide)                       ? best.widening * 2
                                                            : sqrt(best.widening * too_wide);
    task.done_from = (task.done_from + task.done_to) / 2;
  }
  return best;
}

/* The time of the `wanted`th point, from 1. `earlier` becomes the number of those before it. */
static u32 time_of_rank(const u32 *times, size_t count, size_t wanted, size_t *earlier) {
  u32 time = 0;
  *earlier = 0;
  for (int shift = 24; shift >= 0; shift -= 8) {
    size_t tally[256] = {0};
    for (size_t index = 0; index < count; index++)
      tally[times[index] >> shift & 255] += (times[index] ^ time) >> shift >> 8 == 0;
    u32 digit = 0;
    for (; digit < 255 && *earlier + tally[digit] < wanted; digit++)
      *earlier += tally[digit];
    time |= digit << shift;
  }
  return time;
}

/* The outline, and then the earliest of the rest in their own order. */
static strew_layer keep_first(strew_job *job, const attempt *made, size_t count,
                              size_t dimensions) {
  const strew_layer layer = {count, strew_job_buffer(job, count, dimensions * sizeof(double))};
  double *to = strew_job_fill(job, layer.positions);
  const double *from = strew_job_view(job, made->inside.positions);
  const u32 *times = strew_job_view(job, made->inside.times);
  if (!to || !from || !times)
    return (strew_layer){0};
  const size_t on_outline = made->outline.count < count ? made->outline.count : count;
  for (size_t index = 0; index < on_outline; index++, to += dimensions)
    memcpy(to, made->outline.list[index].position, dimensions * sizeof *to);
  size_t earlier = 0;
  const u32 last = time_of_rank(times, made->inside.count, count - on_outline, &earlier);
  size_t ties = count - on_outline - earlier;
  for (size_t index = 0; index < made->inside.count; index++) {
    if (times[index] > last || (times[index] == last && !ties))
      continue;
    ties -= times[index] == last;
    memcpy(to, from + index * dimensions, dimensions * sizeof *to);
    to += dimensions;
  }
  discard(job, made);
  return layer;
}

strew_status strew_refuse_count(strew_context *context, const strew_layer_order *order,
                                int dimensions, double fitting, bool is_exact, double spacing) {
  if (order->relative_radius > 0)
    return strew_fail_param(
        context, "relative_radius",
        "sampling reaches a relative_radius of about %.2f, not %g; relax goes further",
        order->relative_radius * strew_side_of(fitting / (double)order->count, dimensions) - 0.015,
        order->relative_radius);
  return strew_fail_param(context, order->param,
                          "%s asks for %zu points, but only %s%.0f fit at a spacing of %g",
                          order->subject, order->count, is_exact ? "" : "about ", fitting, spacing);
}

strew_layer strew_make_layer(strew_job *job, strew_spheres_task *task,
                             const strew_layer_order *order) {
  const strew_domain *domain = task->domain;
  const bool is_fitted = order->count && order->may_widen;
  double share = is_fitted ? strew_job_domain_measure(job, domain) : 1;
  for (int axis = 0; axis < domain->size.count; axis++)
    share /= domain->size.values[axis];
  if (!strew_job_ok(job))
    return (strew_layer){0};
  task->enough = is_fitted ? 0 : order->count;
  const attempt made =
      is_fitted ? fit_count(job, *task, order, share) : try_spacing(job, *task, order->has_outline);
  if (strew_job_ok(job) && count_of(&made) < order->count)
    strew_job_check(job, strew_refuse_count(strew_job_context(job), order, domain->size.count,
                                            (double)count_of(&made), true,
                                            task->spacing.least * made.widening));
  if (!strew_job_ok(job))
    return (strew_layer){0};
  task->widening = made.widening;
  if (order->count || made.outline.count)
    return keep_first(job, &made, order->count ? order->count : count_of(&made),
                      (size_t)domain->size.count);
  strew_job_release(job, made.inside.times);
  return (strew_layer){made.inside.count, made.inside.positions};
}

/* Farthest-point order, in passes. Each pass takes points that are nearly as far from those taken
 * as any is. It goes through space in order, which suits the cache, and is then shuffled. */
#include "progressive.h"

#include <math.h>

#include "common/gather.h"
#include "common/values.h"
#include "sampling/layers/scene.h"
#include "tree.h"

/* Of the square of the gap that a pass asks for, from one to the next. */
#define PASS_FACTOR 0.9

/* A wall has no points beyond it, so the farthest spots are along walls, and would crowd them.
 * So a gap counts for at most WALL_SHARE of itself plus the distance to a wall. */
#define WALL_SHARE 0.64

typedef struct orderer {
  strew_job *job;
  strew_ground ground;
  u64 stream;
  size_t done, total; /* For progress. */
} orderer;

/* Whether a wall or coast is too near for the point's gap to count as `wanted`. */
static bool is_held_back(const strew_ground *ground, const strew_gap_point *point, double wanted) {
  const double clearance = (wanted - WALL_SHARE * sqrt(point->gap)) * 2 * point->radius;
  for (u32 probe = 0; clearance > 0 && probe < 2 * ground->map.axes; probe++) {
    double at[3] = {point->at[0], point->at[1], point->at[2]};
    at[probe / 2] += probe % 2 ? clearance : -clearance;
    if (ground->period[0] > 0)
      strew_ground_wrap(ground, at);
    if (!strew_ground_holds(ground, at))
      return true;
  }
  return false;
}

static void shuffle(u64 *stream, u32 *values, size_t count) {
  for (; count > 1; count--) {
    const size_t pick = strew_draw_below(stream, count);
    const u32 last = values[count - 1];
    values[count - 1] = values[pick];
    values[pick] = last;
  }
}

/* Takes the points whose gaps count as at least `gap`, and returns how many. */
static size_t run_pass(orderer *self, strew_gap_tree *tree, double gap, u32 *order) {
  const double wanted = sqrt(gap);
  size_t count = 0;
  for (size_t leaf = 0; leaf < tree->leaf_count; leaf++) {
    const strew_gap_node *node = &tree->nodes[tree->leaf_count + leaf];
    const size_t end = strew_gap_leaf_start(tree, leaf + 1);
    for (size_t place = strew_gap_leaf_start(tree, leaf); place < end && node->gap >= gap;
         place++) {
      strew_gap_point *point = &tree->points[place];
      if (point->gap < gap || is_held_back(&self->ground, point, wanted))
        continue;
      order[count++] = point->index;
      /* Only duplicates are left for the last pass. */
      if (gap > 0)
        strew_gap_tree_take(tree, point);
    }
  }
  shuffle(&self->stream, order, count);
  return count;
}

static void order_group(orderer *self, strew_gap_point *points, size_t count, u32 *order) {
  strew_gap_tree tree = strew_gap_tree_build(self->job, points, count, self->ground.period);
  if (!strew_job_ok(self->job))
    return;
  strew_gap_point *first = &points[strew_draw_below(&self->stream, count)];
  order[0] = first->index;
  strew_gap_tree_take(&tree, first);
  double gap = INFINITY;
  for (size_t done = 1; done < count;) {
    gap = fmin(gap, tree.nodes[1].gap) * PASS_FACTOR;
    gap = gap > 1e-280 && gap < INFINITY ? gap : 0;
    done += run_pass(self, &tree, gap, order + done);
    if (!strew_job_progress(self->job,
                            0.5 + 0.5 * (double)(self->done + done) / (double)self->total))
      return;
  }
  self->done += count;
}

/* Deals the groups' orders into one, each at a pace that suits its size. */
static void interleave(const u32 *orders, const size_t *starts, size_t *dealt, size_t groups,
                       u32 *order) {
  for (size_t place = 0; place < starts[groups]; place++) {
    size_t due = 0;
    double earliest = INFINITY;
    for (size_t group = 0; group < groups; group++) {
      const size_t size = starts[group + 1] - starts[group];
      const double when = dealt[group] < size ? ((double)dealt[group] + 0.5) / (double)size : 2;
      due = when < earliest ? group : due;
      earliest = when < earliest ? when : earliest;
    }
    order[place] = orders[starts[due] + dealt[due]++];
  }
}

/* The points, class by class. Sets where each of `groups` starts. */
static strew_gap_point *group_points(strew_job *job, const strew_sample_params *params,
                                     const strew_points *points, size_t groups, size_t *starts) {
  const size_t count = strew_result_count(points);
  const size_t width = (size_t)strew_result_dimensions(points);
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  const strew_values none = {0};
  const strew_values classes = groups > 1 ? strew_values_of(job, points, "class") : none;
  const strew_values radii = params->class_count || params->min_distance_field.grid
                                 ? strew_values_of(job, points, "radius")
                                 : none;
  strew_gap_point *grouped = strew_job_allocate(job, count, sizeof *grouped);
  for (size_t group = 0, place = 0; grouped && group < groups; starts[++group] = place) {
    for (size_t index = 0; index < count; index++) {
      if (classes.data && strew_value_at(&classes, index, 0) != (double)group)
        continue;
      grouped[place] =
          (strew_gap_point){.radius = radii.data ? strew_value_at(&radii, index, 0) : 1,
                            .gap = INFINITY,
                            .index = (u32)index};
      memcpy(grouped[place++].at, positions + index * width, width * sizeof *positions);
    }
  }
  return grouped;
}

strew_points *strew_order_progressively(strew_job *job, const strew_request *request,
                                        const strew_points *points) {
  if (!strew_job_ok(job))
    return NULL;
  const strew_sample_params *params = request->params;
  const size_t groups = params->class_count ? params->class_count : 1;
  orderer self = {.job = job,
                  .ground = strew_job_ground(job, request->domain),
                  .stream = key_for(params->seed, PURPOSE_SAMPLE_ORDER),
                  .total = strew_result_count(points)};
  /* A cloud's walls are those of its box. */
  if (!self.ground.map.axes && params->method == STREW_SAMPLE_PRIORITY && self.total &&
      strew_job_bounds(job, points, self.ground.map.low, self.ground.map.high))
    self.ground.map.axes = (u32)strew_result_dimensions(points);
  size_t *starts = strew_job_allocate(job, 2 * groups + 1, sizeof *starts);
  u32 *orders = strew_job_allocate(job, 2 * self.total, sizeof *orders);
  strew_gap_point *grouped = orders ? group_points(job, params, points, groups, starts) : NULL;
  for (size_t group = 0; grouped && group < groups; group++)
    if (starts[group + 1] > starts[group])
      order_group(&self, grouped + starts[group], starts[group + 1] - starts[group],
                  orders + starts[group]);
  if (!grouped || !strew_job_ok(job))
    return NULL;
  interleave(orders, starts, starts + groups + 1, groups, orders + self.total);
  return strew_job_gather(job, points, orders + self.total, self.total);
}

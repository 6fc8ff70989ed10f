#include "general.h"

#include <math.h>
#include <string.h>

#include "common/distance.h"
#include "common/fields.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "common/values.h"
#include "dialect/hash.h"
#include "layer.h"
#include "part.h"

/* Returns the room for `added` more, or NULL. */
static strew_placed_point *extend(strew_job *job, strew_placed_points *placed, size_t added) {
  strew_placed_point *list =
      strew_job_reallocate(job, placed->list, placed->count + added, sizeof *list);
  if (!list)
    return NULL;
  *placed = (strew_placed_points){list, placed->count + added};
  return memset(list + placed->count - added, 0, added * sizeof *list);
}

static strew_placed_points place_fixed(strew_job *job, const strew_points *fixed) {
  strew_placed_points placed = {0};
  if (!fixed)
    return placed;
  const size_t dimensions = (size_t)strew_result_dimensions(fixed);
  const double *positions = strew_job_view(job, strew_result_position_buffer(fixed));
  const strew_values radii = strew_values_of(job, fixed, "radius");
  strew_placed_point *list = extend(job, &placed, strew_result_count(fixed));
  for (size_t index = 0; list && positions && index < placed.count && strew_job_ok(job); index++) {
    memcpy(list[index].position, positions + index * dimensions, dimensions * sizeof *positions);
    list[index].radius = radii.data ? strew_value_at(&radii, index, 0) : -1;
    if (radii.data && !(list[index].radius >= 0 && list[index].radius < INFINITY))
      strew_job_check(
          job, strew_fail_param(strew_job_context(job), "fixed",
                                "fixed point %zu has the radius %g, but needs one of at least 0",
                                index + 1, list[index].radius));
  }
  return placed;
}

/* Adds a layer's points to the placed ones. */
static void place_layer(strew_job *job, const strew_spheres_task *task, strew_layer layer,
                        strew_placed_points *placed) {
  const size_t dimensions = (size_t)task->domain->size.count;
  const double *positions = strew_job_view(job, layer.positions);
  strew_placed_point *list = extend(job, placed, layer.count);
  for (size_t index = 0; list && positions && index < layer.count; index++) {
    memcpy(list[index].position, positions + index * dimensions, dimensions * sizeof *positions);
    list[index].radius =
        task->radius > 0 ? task->radius : strew_task_spacing(task, list[index].position) / 2;
  }
  strew_job_release(job, layer.positions);
}

static strew_points *points_with_radii(strew_job *job, const strew_placed_point *list, size_t count,
                                       size_t dimensions) {
  strew_buffer *positions = strew_job_buffer(job, count, dimensions * sizeof(double));
  strew_buffer *radii = strew_job_buffer(job, count, sizeof(double));
  double *position = strew_job_fill(job, positions);
  double *radius = strew_job_fill(job, radii);
  for (size_t index = 0; position && radius && index < count; index++) {
    memcpy(position + index * dimensions, list[index].position, dimensions * sizeof *position);
    radius[index] = list[index].radius;
  }
  strew_points *points = strew_job_points(job, (int)dimensions, count, positions);
  strew_job_set_attribute(job, points, (strew_attribute){"radius", STREW_F64, 1}, radii);
  return points;
}

/* In an unbounded domain a field covers what the task looks at, and the points that reach into
 * that. */
static strew_field_values spacing_for(strew_job *job, const strew_spheres_task *task,
                                      const char *param, const strew_field *field, double spacing) {
  if (!field->grid || !task->domain->unbounded)
    return strew_job_field(job, param, field, spacing, task->domain, false);
  strew_domain around = *task->domain;
  around.part = strew_part_grown(
      task->part, strew_part_reach(&around, strew_greatest_spacing(0, field), task->rounds + 1));
  return strew_job_part_field(job, param, *field, spacing, &around, false,
                              strew_least_spacing(0, field) * (around.size.count == 3 ? 1 : 0.5));
}

static strew_points *sample_one_class(strew_job *job, strew_spheres_task task,
                                      const strew_sample_params *params) {
  const int dimensions = task.domain->size.count;
  double spacing = params->min_distance > 0 ? params->min_distance : 1;
  if (params->relative_radius > 0) {
    const double densest = strew_densest_spacing(strew_job_domain_measure(job, task.domain),
                                                 params->count, dimensions);
    spacing = params->relative_radius * densest;
    task.least_cell = densest / 2;
  }
  task.spacing = spacing_for(job, &task, "min_distance", &params->min_distance_field, spacing);
  const strew_layer_order order = {.count = (size_t)params->count,
                                   .may_widen = params->relative_radius == 0,
                                   .may_narrow = params->min_distance == 0 &&
                                                 !params->min_distance_field.grid,
                                   .has_outline = params->outline,
                                   .subject = "count",
                                   .relative_radius = params->relative_radius,
                                   .param = "count"};
  const strew_layer layer = strew_make_layer(job, &task, &order);
  if (params->count)
    strew_job_figure(job, "min_distance", task.spacing.least * task.widening);
  if (!params->min_distance_field.grid) {
    strew_points *points = strew_job_points(job, dimensions, layer.count, layer.positions);
    strew_job_note_distance(job, points, task.spacing.least * task.widening);
    return points;
  }
  strew_placed_points placed = {0};
  place_layer(job, &task, layer, &placed);
  return points_with_radii(job, placed.list, placed.count, (size_t)dimensions);
}

/* A class's place in the order of placing. */
typedef struct class_turn {
  size_t index;
  double greatest; /* Spacing. */
  strew_part part; /* Where its points must be right, for those of the classes after it. */
  strew_field_values spacing;
} class_turn;

/* The widest spacing comes first; of equals, the first written. An endless field is made later. */
static class_turn *order_classes(strew_job *job, const strew_spheres_task *task,
                                 const strew_sample_params *params) {
  const size_t count = params->class_count;
  class_turn *turns = strew_job_allocate(job, count, sizeof *turns);
  double widest_radius = 0;
  for (size_t index = 0; turns && index < count; index++) {
    const strew_sample_class *kind = &params->classes[index];
    class_turn own = {index,
                      strew_greatest_spacing(kind->min_distance, &kind->min_distance_field),
                      {0},
                      {.scale = 0}};
    if (!task->domain->unbounded) {
      own.spacing =
          spacing_for(job, task, "classes", &kind->min_distance_field, kind->min_distance);
      own.greatest = own.spacing.greatest;
    }
    widest_radius = fmax(widest_radius, kind->radius > 0 ? kind->radius : own.greatest / 2);
    size_t place = index;
    for (; place && turns[place - 1].greatest < own.greatest; place--)
      turns[place] = turns[place - 1];
    turns[place] = own;
  }
  strew_part part = task->part;
  for (size_t turn = count; turns && turn--;) {
    turns[turn].part = part;
    part =
        strew_part_grown(part, strew_part_reach(task->domain, turns[turn].greatest, task->rounds) +
                                   2.01 * widest_radius);
  }
  return turns;
}

static void place_class(strew_job *job, strew_spheres_task task, const strew_sample_params *params,
                        size_t index, strew_placed_points *placed) {
  const strew_sample_class *kind = &params->classes[index];
  char subject[96];
  if (kind->name)
    snprintf(subject, sizeof subject, "the class '%.64s'", kind->name);
  else
    snprintf(subject, sizeof subject, "class %zu", index);
  task.key = hash_with(task.key, index);
  task.radius =
      kind->radius > 0 || kind->min_distance_field.grid ? kind->radius : kind->min_distance / 2;
  const strew_layer_order order = {.count = (size_t)kind->count,
                                   .may_widen = true,
                                   .has_outline = params->outline && task.done_from == 0,
                                   .subject = subject,
                                   .param = "classes"};
  const strew_layer layer = strew_make_layer(job, &task, &order);
  if (strew_job_ok(job) && !layer.count && !task.part.is_set)
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "no room is left for %s; give the wider classes a smaller radius, or a count",
              subject);
  place_layer(job, &task, layer, placed);
}

static strew_points *sample_classes(strew_job *job, strew_spheres_task task,
                                    const strew_sample_params *params) {
  const size_t count = params->class_count;
  const size_t fixed_count = task.placed.count;
  const class_turn *turns = order_classes(job, &task, params);
  u32 *labels = NULL;
  for (size_t turn = 0; turns && turn < count && strew_job_ok(job); turn++) {
    const size_t index = turns[turn].index;
    const strew_sample_class *kind = &params->classes[index];
    const size_t first = task.placed.count - fixed_count;
    task.part = turns[turn].part;
    task.spacing =
        task.domain->unbounded
            ? spacing_for(job, &task, "classes", &kind->min_distance_field, kind->min_distance)
            : turns[turn].spacing;
    task.done_from = (double)turn / (double)count;
    task.done_to = (double)(turn + 1) / (double)count;
    place_class(job, task, params, index, &task.placed);
    labels = strew_job_reallocate(job, labels, task.placed.count - fixed_count, sizeof *labels);
    for (size_t point = first; labels && point < task.placed.count - fixed_count; point++)
      labels[point] = (u32)index;
  }
  if (!strew_job_ok(job))
    return NULL;
  const size_t total = task.placed.count - fixed_count;
  strew_points *points = points_with_radii(job, task.placed.list + fixed_count, total,
                                           (size_t)task.domain->size.count);
  strew_job_set_attribute(job, points, (strew_attribute){"class", STREW_U32, 1},
                          strew_job_buffer_from(job, labels, total, sizeof *labels));
  return points;
}

strew_points *strew_sample_general(strew_job *job, const strew_domain *domain,
                                   const strew_sample_params *params) {
  for (u32 rounds = strew_part_rounds(domain, params);; rounds += STREW_PART_MORE_ROUNDS) {
    bool fell_short = false;
    const strew_spheres_task task = {.domain = domain,
                                     .widening = 1,
                                     .placed = place_fixed(job, params->fixed),
                                     .key = key_for(params->seed, PURPOSE_SAMPLE),
                                     .part = domain->part,
                                     .rounds = rounds,
                                     .fell_short = &fell_short,
                                     .done_to = 1};
    strew_points *points = params->class_count ? sample_classes(job, task, params)
                                               : sample_one_class(job, task, params);
    if (!fell_short || !strew_job_ok(job))
      return points;
    if (rounds == strew_part_rounds(domain, params))
      strew_job_figure(job, "restarted", 1);
  }
}

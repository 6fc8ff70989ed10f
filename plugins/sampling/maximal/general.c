#include "general.h"

#include <math.h>
#include <string.h>

#include "common/distance.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "dialect/hash.h"
#include "formats/common/values.h"
#include "layer.h"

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
  task.spacing = strew_job_field(job, "min_distance", &params->min_distance_field, spacing,
                                 task.domain, false);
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

/* The class not yet placed with the widest spacing; of equals, the first. */
static size_t next_class(const strew_field_values *spacings, size_t count) {
  size_t widest = 0;
  for (size_t index = 1; index < count; index++)
    if (spacings[index].greatest > spacings[widest].greatest)
      widest = index;
  return widest;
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
  if (strew_job_ok(job) && !layer.count)
    strew_log(strew_job_context(job), STREW_LOG_WARNING,
              "no room is left for %s; give the wider classes a smaller radius, or a count",
              subject);
  place_layer(job, &task, layer, placed);
}

static strew_points *sample_classes(strew_job *job, strew_spheres_task task,
                                    const strew_sample_params *params) {
  const size_t count = params->class_count;
  const size_t fixed_count = task.placed.count;
  strew_field_values *spacings = strew_job_allocate(job, count, sizeof *spacings);
  for (size_t index = 0; spacings && index < count; index++)
    spacings[index] = strew_job_field(job, "classes", &params->classes[index].min_distance_field,
                                      params->classes[index].min_distance, task.domain, false);
  u32 *labels = NULL;
  for (size_t turn = 0; spacings && turn < count && strew_job_ok(job); turn++) {
    const size_t index = next_class(spacings, count);
    const size_t first = task.placed.count - fixed_count;
    task.spacing = spacings[index];
    spacings[index].greatest = 0;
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
  const strew_spheres_task task = {.domain = domain,
                                   .widening = 1,
                                   .placed = place_fixed(job, params->fixed),
                                   .key = key_for(params->seed, PURPOSE_SAMPLE),
                                   .done_to = 1};
  return params->class_count ? sample_classes(job, task, params)
                             : sample_one_class(job, task, params);
}

/* Sets the scene, fills its layers in turn, and makes the result. */
#include <math.h>

#include "common/distance.h"
#include "common/gather.h"
#include "common/portable_math.h"
#include "common/regions.h"
#include "common/values.h"
#include "fit.h"
#include "plan.h"
#include "sampling/checks.h"
#include "sampling/serial/crowd.h"
#include "sampling/surface/wedges.h"

/* Any wider spacing gives the same single point, and squares of this one are finite. */
#define WIDEST_SPACING 1e40

/* Gives a scene without a domain the box around its source, for fields to be stretched over. */
static void adopt_bounds(strew_scene *scene) {
  double longest = 0;
  for (int axis = 0; axis < 3; axis++)
    longest = fmax(longest, scene->high[axis] - scene->low[axis]);
  scene->domain.size.count = scene->domain.origin.count = scene->dimensions;
  double measure = 1;
  for (int axis = 0; axis < scene->dimensions; axis++) {
    const double size = scene->high[axis] - scene->low[axis];
    scene->domain.origin.values[axis] = scene->low[axis];
    scene->domain.size.values[axis] = size > 0 ? size : longest > 0 ? longest : 1;
    measure *= scene->domain.size.values[axis];
  }
  scene->measure = scene->wedges ? scene->measure : measure;
}

static bool set_scene(strew_job *job, const strew_request *request, strew_scene *scene) {
  const strew_sample_params *params = request->params;
  const strew_kind input = request->input ? strew_result_kind(request->input) : STREW_KIND_NONE;
  const int axes = request->domain->size.count;
  *scene = (strew_scene){.job = job, .params = params, .domain = *request->domain};
  scene->ground = strew_job_ground(job, request->domain);
  scene->dimensions = scene->measure_dimensions = axes;
  if (!strew_job_ok(job))
    return false;
  if (strew_sample_is_on_surface(request, input)) {
    scene->source = params->surface ? params->surface : request->input;
    strew_set_surface(scene);
  } else if (strew_sample_thins_input(request, input)) {
    scene->source = request->input;
    scene->dimensions = strew_result_dimensions(scene->source);
    scene->measure_dimensions = axes ? axes : scene->dimensions;
    if (strew_result_count(scene->source))
      strew_job_bounds(job, scene->source, scene->low, scene->high);
    if (scene->dimensions == 2)
      scene->low[2] = scene->high[2] = 0;
  }
  if (!axes) {
    adopt_bounds(scene);
    return strew_job_ok(job);
  }
  double low[3];
  double high[3];
  if (!strew_job_ok(job) ||
      !strew_job_check(job, strew_domain_bounds(strew_job_context(job), &scene->domain, low, high)))
    return false;
  for (int axis = 0; axis < axes; axis++) {
    scene->low[axis] = low[axis];
    scene->high[axis] = fmin(high[axis], scene->ground.map.high[axis]);
  }
  if (!scene->wedges)
    scene->measure = strew_job_domain_measure(job, &scene->domain);
  return strew_job_ok(job);
}

static double typical_spacing(const strew_field_values *field, int dimensions) {
  const size_t count = (size_t)field->map.size[0] * field->map.size[1] * field->map.size[2];
  double sum = 0;
  for (size_t pixel = 0; pixel < count; pixel++) {
    const double value = field->values[pixel];
    sum += 1 / (value * value * (dimensions == 3 ? value : 1));
  }
  return field->scale / strew_side_of(sum / (double)count, dimensions);
}

static strew_layer layer_for(const strew_scene *scene, const strew_sample_class *kind, u64 index) {
  const strew_sample_params *params = scene->params;
  const int dimensions = scene->measure_dimensions;
  const bool is_given = kind->min_distance > 0 || kind->min_distance_field.grid;
  double spacing = fmin(kind->min_distance, WIDEST_SPACING);
  if (!is_given)
    spacing = strew_densest_spacing(scene->measure, kind->count, dimensions) *
              (params->relative_radius > 0 ? params->relative_radius : 1);
  strew_layer layer = {
      .spacing = strew_job_field(scene->job, params->class_count ? "classes" : "min_distance",
                                 &kind->min_distance_field, spacing, &scene->domain, false),
      .stretch = 1,
      .least_stretch = 1,
      .radius = fmin(kind->radius, WIDEST_SPACING),
      .count = (size_t)kind->count,
      .key = hash_with(key_for(params->seed, PURPOSE_SAMPLE_LAYERS), index),
  };
  strew_context *context = strew_job_context(scene->job);
  if (!strew_job_ok(scene->job) ||
      !strew_job_check(scene->job, strew_layers_check_precision(context, scene->low, scene->high,
                                                                layer.spacing.least)))
    return layer;
  if (layer.spacing.greatest > WIDEST_SPACING || layer.spacing.greatest > layer.spacing.least * 1e9)
    strew_job_fail(scene->job, STREW_ERROR_INPUT,
                   "a field of spacings may span a factor of 1e9, up to 1e40, not %g to %g",
                   layer.spacing.least, layer.spacing.greatest);
  layer.typical_spacing = typical_spacing(&layer.spacing, dimensions);
  if (!is_given && params->relative_radius == 0)
    for (int axis = 0; axis < 3; axis++) {
      const double farthest = fmax(fabs(scene->low[axis]), fabs(scene->high[axis]));
      layer.least_stretch =
          fmax(axis ? layer.least_stretch : 0x1p-40, farthest / STREW_FARTHEST_SPACINGS / spacing);
    }
  if (!layer.count && (!scene->source || scene->wedges) && strew_job_ok(scene->job))
    strew_job_check(scene->job, strew_layers_check_size(context, params, scene->wedges,
                                                        strew_layer_room(scene, &layer),
                                                        layer.spacing.least, dimensions));
  return layer;
}

/* The fixed points that can matter at spacings up to `reach`. Returns whether they have radii. */
static bool read_fixed(const strew_scene *scene, double reach, strew_discs *fixed) {
  strew_job *job = scene->job;
  const strew_points *points = scene->params->fixed;
  if (!points || !strew_result_count(points))
    return false;
  const size_t width = (size_t)strew_result_dimensions(points);
  const double *positions = strew_job_view(job, strew_result_position_buffer(points));
  const strew_values radii = strew_values_of(job, points, "radius");
  const strew_values heights = strew_values_of(job, points, "height");
  for (size_t index = 0; index < strew_result_count(points) && strew_job_ok(job); index++) {
    thin_disc disc = {.radius = radii.data ? strew_value_at(&radii, index, 0) + 0.0 : 0};
    memcpy(disc.at, positions + index * width, width * sizeof *positions);
    if (width < (size_t)scene->dimensions && heights.data)
      disc.at[2] = strew_value_at(&heights, index, 0);
    if (!(disc.radius >= 0 && disc.radius <= WIDEST_SPACING))
      strew_job_check(job, strew_fail_param(strew_job_context(job), "fixed",
                                            "fixed point %zu has a radius of %g", index + 1,
                                            disc.radius));
    strew_ground_wrap(&scene->ground, disc.at);
    bool is_near = true;
    for (int axis = 0; axis < 3; axis++)
      is_near &= scene->ground.period[axis] > 0 ||
                 (disc.at[axis] >= scene->low[axis] - disc.radius - reach &&
                  disc.at[axis] <= scene->high[axis] + disc.radius + reach);
    if (is_near)
      strew_discs_add(job, fixed, &disc);
  }
  return radii.data;
}

static strew_points *make_result(const strew_scene *scene, const thin_disc *discs, size_t count) {
  strew_job *job = scene->job;
  const size_t width = (size_t)scene->dimensions;
  strew_points *points = NULL;
  if (scene->source && !scene->wedges) {
    u32 *sources = strew_job_allocate(job, count, sizeof *sources);
    for (size_t index = 0; sources && index < count; index++)
      sources[index] = discs[index].source;
    points = strew_job_gather(job, scene->source, sources, count);
  } else {
    strew_buffer *buffer = strew_job_buffer(job, count, width * sizeof(double));
    double *positions = strew_job_fill(job, buffer);
    for (size_t index = 0; positions && index < count; index++)
      memcpy(positions + index * width, discs[index].at, width * sizeof *positions);
    points = strew_job_points(job, scene->dimensions, count, buffer);
  }
  if (scene->params->class_count || scene->params->min_distance_field.grid) {
    strew_buffer *buffer = strew_job_buffer(job, count, sizeof(double));
    double *radii = strew_job_fill(job, buffer);
    for (size_t index = 0; radii && index < count; index++)
      radii[index] = discs[index].radius;
    strew_job_set_attribute(job, points, (strew_attribute){"radius", STREW_F64, 1}, buffer);
  }
  if (scene->params->class_count) {
    strew_buffer *buffer = strew_job_buffer(job, count, sizeof(u32));
    u32 *classes = strew_job_fill(job, buffer);
    for (size_t index = 0; classes && index < count; index++)
      classes[index] = discs[index].layer;
    strew_job_set_attribute(job, points, (strew_attribute){"class", STREW_U32, 1}, buffer);
  }
  if (scene->wedges)
    strew_add_normals(scene, discs, points);
  return points;
}

/* Of the layers that are not done, the one with the widest spacing. */
static size_t widest_layer(const strew_layer *layers, const bool *is_done, size_t count) {
  size_t widest = count;
  for (size_t index = 0; index < count; index++)
    if (!is_done[index] &&
        (widest == count || layers[index].spacing.greatest > layers[widest].spacing.greatest))
      widest = index;
  return widest;
}

/* Adds a layer's points to `all`, with the radii that later layers see. */
static void hand_over(strew_job *job, strew_layer layer, size_t index, bool has_classes,
                      strew_discs *placed, strew_discs *all) {
  layer.stretch = has_classes ? 1 : layer.stretch;
  for (thin_disc *disc = placed->list; disc < placed->list + placed->count; disc++) {
    disc->radius = layer.radius > 0 ? layer.radius : strew_layer_radius(&layer, disc->at);
    disc->layer = (u32)index;
    if (all->count)
      strew_discs_add(job, all, disc);
  }
  if (!all->count)
    *all = *placed;
}

strew_result *strew_layers_run(strew_job *job, const strew_request *request) {
  const strew_sample_params *params = request->params;
  const strew_sample_class only = strew_sample_only_class(params);
  const strew_sample_class *classes = params->class_count ? params->classes : &only;
  const size_t count = params->class_count ? params->class_count : 1;
  strew_layer *layers = strew_job_allocate(job, count, sizeof *layers);
  bool *is_done = strew_job_allocate(job, count, sizeof *is_done);
  strew_scene scene;
  if (!is_done || !set_scene(job, request, &scene))
    return NULL;
  /* No count stretches a spacing far beyond the scene. */
  double reach = 0;
  for (int axis = 0; axis < 3; axis++)
    reach += 16 * (scene.high[axis] - scene.low[axis]);
  for (size_t index = 0; index < count && strew_job_ok(job); index++) {
    layers[index] = layer_for(&scene, &classes[index], index);
    reach = fmax(reach, layers[index].spacing.greatest + layers[index].radius);
  }
  strew_discs fixed = {0};
  const bool has_radii = read_fixed(&scene, reach, &fixed);
  const strew_discs peers = has_radii ? (strew_discs){0} : fixed;
  strew_discs all = has_radii ? fixed : (strew_discs){0};
  const size_t first = all.count;
  double spacing = INFINITY;
  for (size_t done = 0; done < count && strew_job_ok(job); done++) {
    const size_t index = widest_layer(layers, is_done, count);
    strew_layer *layer = &layers[index];
    is_done[index] = true;
    layer->others = all;
    layer->progress_span = (params->order == STREW_ORDER_PROGRESSIVE ? 0.5 : 1) / (double)count;
    layer->progress_from = (double)done * layer->progress_span;
    strew_discs placed = strew_fill_layer(&scene, layer, &peers, classes[index].name);
    if (!strew_job_ok(job))
      return NULL;
    if (!placed.count && params->class_count)
      strew_log(
          strew_job_context(job), STREW_LOG_WARNING,
          "no room is left for class %zu; give the wider classes a smaller radius, or a count",
          index);
    spacing = fmin(spacing, params->method == STREW_SAMPLE_RANDOM
                                ? strew_closest_pair(&scene, layer, &placed)
                                : layer->spacing.least * layer->stretch);
    hand_over(job, *layer, index, params->class_count, &placed, &all);
  }
  if (!strew_job_ok(job))
    return NULL;
  if (spacing < INFINITY)
    strew_job_figure(job, "min_distance", spacing);
  strew_points *points = make_result(&scene, all.list + first, all.count - first);
  /* With a count alone, only now is the spacing known. */
  if (points && params->count && !(params->min_distance > 0) && !params->min_distance_field.grid &&
      params->method != STREW_SAMPLE_RANDOM && params->method != STREW_SAMPLE_RELAXATION &&
      spacing < INFINITY)
    strew_job_note_distance(job, points, spacing);
  return points;
}

/* The step `instance`. */
#include "instance.h"

#include "catalog.h"
#include "common/distance.h"
#include "common/keep.h"
#include "common/point_tree.h"
#include "common/readings.h"
#include "common/vertex_normals.h"
#include "models/built_in.h"

static bool has_variants(const strew_instance_params *params) {
  for (size_t index = 0; index < params->model_count; index++)
    if (strew_variant_count(params->models[index].shape) > 1)
      return true;
  return false;
}

static strew_status plan_instance(strew_context *context, const strew_request *request,
                                  strew_plan *plan) {
  const strew_instance_params *params = request->params;
  if (params->at) {
    const strew_plan *awaited = strew_result_stands_in_for(params->at);
    *plan = awaited ? *awaited : strew_plan_of(params->at);
    plan->is_on_host = false;
    plan->repeating_param = NULL;
  }
  plan->ignores_input = params->at != NULL;
  const strew_status status = strew_instance_check(context, params, plan);
  if (status != STREW_OK)
    return status;
  if (plan->kind != STREW_KIND_POINTS && strew_may_have_normals(plan))
    strew_plan_add(plan, "normal", 3 * sizeof(float));
  if (plan->kind == STREW_KIND_GRID)
    plan->result_bytes += plan->count * plan->dimensions * (double)sizeof(double);
  strew_plan_add(plan, "model", sizeof(u32));
  if (has_variants(params))
    strew_plan_add(plan, "variant", sizeof(u32));
  strew_plan_add(plan, "scale", sizeof(double));
  strew_plan_add(plan, "rotation", 4 * sizeof(float));
  plan->scratch_bytes = plan->count * 3 * sizeof(u32);
  plan->scalar_seconds = plan->count * 8e-8;
  const bool knows_room = plan->has_spacing || plan->widest_gap > 0 || params->scale.count ||
                          strew_plan_may_have(plan, "radius");
  strew_plan_local_unless(plan, knows_room ? NULL
                                           : "it needs a scale, since the room of these points "
                                             "depends on neighbours at any distance");
  plan->ignores_domain = params->at != NULL;
  strew_plan_take_points(plan);
  return STREW_OK;
}

/* Half the way to each point's nearest neighbour. Of points in one place, the first gets the room.
 * A point that is alone gets 1. */
static strew_buffer *measure_radii(strew_job *job, const strew_result *input) {
  const size_t count = strew_result_count(input);
  const strew_places places = strew_places_of(job, input);
  strew_tree tree = {.points = strew_job_allocate(job, count, sizeof *tree.points), .count = count};
  uint32_t *copies = strew_job_allocate(job, count, sizeof *copies);
  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(double));
  double *radii = strew_job_fill(job, buffer);
  for (size_t index = 0; radii && index < count; index++) {
    tree.points[index].index = index;
    strew_place_at(&places, index, tree.points[index].where.at);
    radii[index] = 0;
  }
  if (!radii || !strew_tree_build(job, &tree, copies))
    return NULL;
  for (size_t node = 0; node < tree.node_count && (node % 1024 || strew_job_progress(job, 0.3));
       node++)
    if (!tree.nodes[node].children)
      strew_tree_spacings(&tree, &tree.nodes[node], radii);
  for (size_t index = 0; index < count; index++)
    radii[index] = isinf(radii[index]) ? 1 : radii[index] / 2;
  strew_job_free(job, tree.points);
  strew_job_free(job, tree.nodes);
  return buffer;
}

/* The input with all that the kernels read. `radius` is for points without one of their own. */
static strew_result *prepare(strew_job *job, const strew_result *given, bool is_fitted,
                             double *radius) {
  strew_result *input = strew_job_derive(job, strew_job_with_normals(job, given));
  const strew_attribute *normal = strew_result_attribute(given, "normal");
  if (normal && normal->components != 3)
    strew_job_fail(job, STREW_ERROR_INPUT, "the attribute normal needs three numbers, not %d",
                   normal->components);
  *radius = strew_job_known_distance(job, given) / 2;
  if (*radius > 0)
    strew_job_note_distance(job, input, 2 * *radius);
  else if (is_fitted && !strew_result_attribute(given, "radius") && strew_result_count(given))
    strew_job_set_attribute(job, input, (strew_attribute){"radius", STREW_F64, 1},
                            measure_radii(job, given));
  return strew_job_ok(job) ? input : NULL;
}

typedef struct task {
  strew_job *job;
  instance_args args;
  strew_buffer *table;
  double radius;
} task;

static strew_points *pick_models(task *own, const strew_instance_params *params,
                                 strew_result *input) {
  strew_job *job = own->job;
  const size_t count = strew_result_count(input);
  const strew_choices choices = strew_job_choices(job, params, input);
  const strew_spot_reading spots = strew_job_spot_reading(job, input);
  const strew_reading classes = strew_job_attribute_reading(job, input, "class", 0, 0);
  const strew_reading radii = strew_job_attribute_reading(job, input, "radius", 0, own->radius);
  own->args.spots = spots.map;
  own->args.classes = classes.map;
  own->args.radii = radii.map;
  own->args.class_end = choices.class_end;
  strew_buffer *models = strew_job_buffer(job, count, sizeof(u32));
  strew_buffer *flags = strew_job_buffer(job, count + 1, sizeof(u32));
  strew_job_expect(job, 0.5);
  strew_job_share_by_items(job, STREW_BUFFERS(spots.positions, spots.heights, spots.ids,
                                              classes.buffer, radii.buffer, models, flags));
  strew_job_launch(job, &strew_kernel_instance_pick, &own->args, count, 1,
                   STREW_BUFFERS(spots.positions, spots.heights, spots.ids, classes.buffer,
                                 radii.buffer, choices.firsts, choices.list, own->table, models,
                                 flags));
  strew_job_set_attribute(job, input, (strew_attribute){"model", STREW_U32, 1}, models);
  return strew_job_keep(job, input, flags);
}

/* The points' arrays are new, so a z in space is lowered where it is. */
static void pose_models(task *own, bool wants_variants, strew_points *points) {
  strew_job *job = own->job;
  instance_args *args = &own->args;
  const size_t count = strew_result_count(points);
  const strew_spot_reading spots = strew_job_spot_reading(job, points);
  const strew_reading radii = strew_job_attribute_reading(job, points, "radius", 0, own->radius);
  const strew_reading normals = strew_job_attribute_reading(job, points, "normal", 0, 0);
  const strew_attribute *height = strew_result_attribute(points, "height");
  const bool is_in_space = spots.map.dimensions == 3;
  const bool has_normals = strew_result_attribute(points, "normal") != NULL;
  args->spots = spots.map;
  for (u32 axis = 0; axis < 3; axis++) {
    args->normals[axis] = normals.map;
    args->normals[axis].offset = has_normals ? axis : 0;
  }
  args->sinks = has_normals && (is_in_space || height);
  args->level_stride = is_in_space ? 3 : 1;
  args->levels_are_floats = !is_in_space && height && height->type == STREW_F32;
  const strew_type level_type = args->levels_are_floats ? STREW_F32 : STREW_F64;
  strew_buffer *levels = is_in_space && args->sinks ? spots.heights
                                                    : strew_job_buffer(job, args->sinks ? count : 1,
                                                                       strew_type_size(level_type));
  strew_buffer *models = strew_result_attribute_buffer(points, "model");
  strew_buffer *variants = strew_job_buffer(job, count, sizeof(u32));
  strew_buffer *scales = strew_job_buffer(job, count, sizeof(double));
  strew_buffer *rotations = strew_job_buffer(job, count, 4 * sizeof(float));
  strew_job_expect(job, 1);
  strew_job_share_by_items(job, STREW_BUFFERS(spots.positions, spots.heights, spots.ids,
                                              radii.buffer, normals.buffer, models, variants,
                                              scales, rotations, levels));
  strew_job_launch(job, &strew_kernel_instance_pose, args, count, 1,
                   STREW_BUFFERS(spots.positions, spots.heights, spots.ids, radii.buffer,
                                 normals.buffer, own->table, models, variants, scales, rotations,
                                 levels));
  if (args->sinks && !is_in_space) {
    const double *usual = strew_result_usual_range(points, "height");
    const double range[2] = {usual ? usual[0] : 0, usual ? usual[1] : 0};
    strew_job_set_attribute(job, points, (strew_attribute){"height", level_type, 1}, levels);
    if (usual)
      strew_result_set_usual_range(points, "height", range[0], range[1]);
  }
  if (args->sinks && is_in_space)
    strew_job_set_extra(job, points, STREW_DISTANCE_EXTRA, NULL);
  if (wants_variants || strew_result_attribute(points, "variant"))
    strew_job_set_attribute(job, points, (strew_attribute){"variant", STREW_U32, 1}, variants);
  strew_job_set_attribute(job, points, (strew_attribute){"scale", STREW_F64, 1}, scales);
  strew_job_set_attribute(job, points, (strew_attribute){"rotation", STREW_F32, 4}, rotations);
}

static strew_result *run_instance(strew_job *job, const strew_request *request) {
  const strew_instance_params params = strew_instance_with_models(request->params);
  const strew_result *given = params.at ? params.at : request->input;
  const strew_plan plan = strew_plan_of(given);
  const strew_gallery gallery = strew_job_gallery(job, &params, &plan);
  if (!strew_job_ok(job))
    return NULL;
  bool is_fitted = false;
  for (size_t index = 0; index < params.model_count; index++)
    is_fitted |= gallery.models[index].is_fitted;
  task own = {.job = job,
              .args.key = key_for(params.seed, PURPOSE_INSTANCE),
              .table = strew_job_buffer_from(job, gallery.models, params.model_count,
                                             sizeof *gallery.models)};
  strew_result *input = prepare(job, given, is_fitted, &own.radius);
  strew_points *points = input ? pick_models(&own, &params, input) : NULL;
  if (!points)
    return NULL;
  pose_models(&own, has_variants(&params), points);
  strew_job_set_shapes(job, points, gallery.shapes, gallery.shape_count);
  if (strew_result_count(points) < strew_result_count(given))
    strew_job_figure(job, "left_out",
                     (double)(strew_result_count(given) - strew_result_count(points)));
  return points;
}

const strew_step strew_instance_step = {
    .table = {"instance", "Gives each point a model, a scale and a rotation.", strew_instance_table,
              &strew_instance_usual, sizeof strew_instance_usual},
    .plan = plan_instance,
    .run = run_instance,
};

void strew_instance_init(strew_instance_params *params, size_t struct_size) {
  strew_params_init(&strew_instance_step.table, params, struct_size);
}

strew_status strew_instance(strew_context *context, const strew_result *input,
                            const strew_instance_params *params, strew_points **points) {
  return strew_step_call(context, &strew_instance_step, NULL, input, params, points);
}

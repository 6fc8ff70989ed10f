/* The step `objects`. */
#include "objects.h"

#include "catalog.h"
#include "common/grids.h"
#include "common/readings.h"

#include <math.h>

static const char *const shapes[] = {"ball", "box", "diamond", NULL};

static const char *const shape_synonyms[] = {"disc", "ball",   "disk", "ball",   "circle",
                                             "ball", "sphere", "ball", "square", "box",
                                             "cube", "box",    NULL};

static const strew_param param_table[] = {
    TILING_PARAMS(strew_objects_params),
    {.name = "scale",
     .help = "Enlarges the whole pattern about the world's origin.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_objects_params, scale),
     .maximum = INFINITY},
    {.name = "size",
     .help = "An object's radius, as a share of half the spacing. At 1 the closest nearly touch.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_objects_params, size),
     .minimum = 0.001,
     .maximum = 1},
    {.name = "min_size",
     .help = "Gives each object a size of its own, from this up to size.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_objects_params, min_size),
     .minimum = 0.001,
     .maximum = 1},
    {.name = "rotate",
     .help = "Turns each object its own way, which shows in its shape and in the attribute local.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_objects_params, rotate)},
    {.name = "shape",
     .help = "What counts as inside. A box's or a diamond's corners touch the ball.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_objects_params, shape),
     .choices = shapes,
     .synonyms = shape_synonyms},
    {.name = "slice",
     .help = "The z at which 2D positions cut a 3D pattern. By default their height, or 0.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_objects_params, slice),
     .minimum = -1e100,
     .maximum = 1e100},
    {.name = "resolution",
     .help = "Makes a grid over the domain, with this many samples per axis, or along the longest. "
             "Its height is the distance.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_objects_params, resolution),
     .minimum = 1,
     .maximum = STREW_MAX_COUNT},
    {0},
};

static const strew_objects_params defaults = {
    .struct_size = sizeof defaults, .scale = 1, .size = 1, .slice = NAN};

tiling_wish strew_objects_wish(const strew_request *request, int dimensions) {
  const strew_objects_params *params = request->params;
  return (tiling_wish){.domain = request->domain,
                       .tileset = params->tileset,
                       .input = request->input,
                       .seed = params->seed,
                       .tile_size = params->tile_size,
                       .min_distance = params->min_distance,
                       .scale = params->scale,
                       .default_axes = dimensions == 3 || !isnan(params->slice) ? 3 : 2};
}

static bool has_local(const strew_objects_params *params) {
  return params->rotate || params->min_size > 0 || params->shape != STREW_OBJECT_BALL;
}

strew_status strew_objects_check(strew_context *context, const strew_objects_params *params) {
  if (params->min_size > params->size)
    return strew_fail_param(context, "min_size", "min_size is %g, which is above the size of %g",
                            params->min_size, params->size);
  return STREW_OK;
}

objects_map strew_objects_map(const strew_objects_params *params, const laid_tiling *tiling,
                              row_layout layout) {
  const double least = params->min_size > 0 ? params->min_size : params->size;
  return (objects_map){.tiling = tiling->map,
                       .layout = layout,
                       .step = (float)(tiling->map.tile_size / TILE_STEPS),
                       .least_radius = (float)(least * tiling->spacing / 2),
                       .radius_range = (float)((params->size - least) * tiling->spacing / 2),
                       .shape = params->shape,
                       .rotates = params->rotate,
                       .has_local = has_local(params)};
}

static strew_status plan_positions(strew_context *context, const strew_request *request,
                                   strew_plan *plan) {
  const strew_objects_params *params = request->params;
  if (!params->resolution.count)
    return plan->kind != STREW_KIND_NONE && plan->kind != STREW_KIND_TILESET
               ? STREW_OK
               : strew_fail(context, STREW_ERROR_INPUT,
                            "objects needs points, a mesh or a grid to work on, or a resolution "
                            "to make a grid");
  if (!request->domain->size.count)
    return strew_fail_param(context, "resolution", "a resolution needs a domain with a size");
  const strew_status status = strew_plan_grid(context, request->domain, params->resolution, plan);
  strew_plan_add_ranged(plan, "height", 0);
  return status;
}

static strew_status plan_objects(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const strew_objects_params *params = request->params;
  const strew_plan input = *plan;
  strew_status status = strew_objects_check(context, params);
  if (status == STREW_OK)
    status = plan_positions(context, request, plan);
  const tiling_wish wish = strew_objects_wish(request, plan->dimensions);
  planned_tiling planned;
  if (status == STREW_OK)
    status = strew_tiling_plan(context, &wish, &input, &planned);
  if (status != STREW_OK)
    return status;
  const u32 axes = planned.header.axes;
  if (!isnan(params->slice) && (plan->dimensions == 3 || axes == 2))
    return strew_fail_param(context, "slice", "slice is for 2D positions and a 3D tile set");
  plan->ignores_input &= !planned.takes_input;
  strew_plan_add_ranged(plan, "inside", sizeof(u8));
  strew_plan_add(plan, "feature", axes * sizeof(double));
  strew_plan_add_ranged(plan, "distance", sizeof(float));
  strew_plan_add_ranged(plan, "id", sizeof(u64));
  if (has_local(params))
    strew_plan_add(plan, "local", axes * sizeof(float));
  strew_plan_local_unless(plan, params->resolution.count
                                    ? strew_grid_why_not_local(request->domain, params->resolution)
                                    : NULL);
  plan->scratch_bytes = 2 * strew_tile_rows_bytes(&planned.header);
  plan->scalar_seconds = plan->count * 1e-7;
  return strew_plan_check_size(context, plan, "resolution");
}

/* Tells the kernel where the positions are. Returns the heights that serve as z. */
static strew_buffer *describe_positions(strew_job *job, const strew_result *result, double slice,
                                        objects_args *args) {
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  args->dimensions = (u32)strew_result_dimensions(result);
  args->columns = (u32)(shape ? shape->columns : strew_result_count(result));
  args->rows = shape ? (u32)shape->rows : 1;
  args->is_grid = shape != NULL;
  if (shape) {
    memcpy(args->origin, shape->origin, sizeof args->origin);
    memcpy(args->spacing, shape->spacing, sizeof args->spacing);
  }
  if (!isnan(slice))
    args->origin[2] = slice;
  args->has_height = !shape && args->dimensions < args->map.tiling.axes && isnan(slice);
  const strew_reading height = strew_job_attribute_reading(job, result, "height", 0, 0);
  args->height = height.map;
  return args->has_height ? height.buffer : strew_job_buffer(job, 0, 1);
}

static void share_elements(strew_job *job, const objects_args *args, strew_buffers arrays) {
  if (args->is_grid) {
    strew_job_share_by_rows(job, arrays);
    return;
  }
  for (strew_buffer **array = arrays.list; *array && args->columns; array++)
    strew_job_share(
        job, *array,
        (strew_share){.bytes = strew_buffer_size(*array) / args->columns * OBJECTS_PER_ITEM});
}

static strew_buffer *add_attribute(strew_job *job, strew_result *result,
                                   strew_attribute attribute) {
  strew_buffer *values =
      strew_job_buffer(job, strew_result_count(result),
                       strew_type_size(attribute.type) * (size_t)attribute.components);
  strew_job_set_attribute(job, result, attribute, values);
  return values;
}

static strew_result *run_objects(strew_job *job, const strew_request *request) {
  const strew_objects_params *params = request->params;
  const strew_grid_shape shape = strew_grid_over(request->domain, params->resolution);
  strew_result *result = params->resolution.count ? strew_job_grid(job, &shape)
                                                  : strew_job_derive(job, request->input);
  double low[3];
  double high[3];
  if (!result || !strew_job_bounds(job, result, low, high))
    return NULL;
  if (!isnan(params->slice))
    low[2] = high[2] = params->slice;
  const tiling_wish wish = strew_objects_wish(request, strew_result_dimensions(result));
  const laid_tiling tiling = strew_job_tiling(job, &wish);
  if (!tiling.header || !strew_job_check_tiling_reach(job, &tiling, low, high))
    return NULL;
  const tile_rows rows = strew_job_tile_rows(job, tiling.header);
  objects_args args = {.map = strew_objects_map(params, &tiling, rows.layout)};
  strew_buffer *heights = describe_positions(job, result, params->slice, &args);
  strew_buffer *positions = args.is_grid ? heights : strew_result_position_buffer(result);

  const int axes = (int)tiling.map.axes;
  strew_buffer *insides = add_attribute(job, result, (strew_attribute){"inside", STREW_U8, 1});
  strew_buffer *features =
      add_attribute(job, result, (strew_attribute){"feature", STREW_F64, axes});
  strew_buffer *distances = add_attribute(job, result, (strew_attribute){"distance", STREW_F32, 1});
  strew_buffer *ids = add_attribute(job, result, (strew_attribute){"id", STREW_U64, 1});
  strew_buffer *own_frames =
      args.map.has_local ? add_attribute(job, result, (strew_attribute){"local", STREW_F32, axes})
                         : strew_job_buffer(job, 0, 1);
  strew_job_expect(job, 1);
  share_elements(job, &args,
                 STREW_BUFFERS(positions, heights, features, ids, distances, insides, own_frames));
  strew_job_launch(job, &strew_kernel_objects_find, &args,
                   (args.columns + OBJECTS_PER_ITEM - 1) / OBJECTS_PER_ITEM,
                   args.columns ? strew_result_count(result) / args.columns : 0,
                   STREW_BUFFERS(rows.starts, rows.pairs, rows.heights, positions, heights,
                                 features, ids, distances, insides, own_frames));
  if (params->resolution.count) {
    strew_job_set_attribute(job, result, (strew_attribute){"height", STREW_F32, 1}, distances);
    strew_result_set_usual_range(result, "height", 0, tiling.spacing);
  }
  strew_result_set_usual_range(result, "inside", 0, 1);
  strew_result_set_usual_range(result, "distance", 0, tiling.spacing);
  strew_result_set_usual_range(result, "id", 0, 0x1p64);
  strew_job_figure(job, "min_distance", tiling.spacing);
  return result;
}

const strew_step strew_objects_step = {
    .table = {"objects",
              "Finds each position's nearest object in an endless pattern: a solid texture.",
              param_table, &defaults, sizeof defaults},
    .roles = STREW_STEP_TAKES_TILESET,
    .plan = plan_objects,
    .run = run_objects,
};

void strew_objects_init(strew_objects_params *params, size_t struct_size) {
  strew_params_init(&strew_objects_step.table, params, struct_size);
}

strew_status strew_objects(strew_context *context, const strew_domain *domain,
                           const strew_result *input, const strew_objects_params *params,
                           strew_result **output) {
  return strew_step_call(context, &strew_objects_step, domain, input, params, output);
}

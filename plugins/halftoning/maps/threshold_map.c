/* The step `threshold_map`. */
#include "common/halftones.h"
#include "common/ranking.h"
#include "maps.h"

enum { USUAL_SIDE = 256, LONGEST_SIDE = 4096 };

/* A volume's stamp sums to (2.5 sigma)^3 times its peak or so, and scores have room for 127. */
#define WIDEST_IN_VOLUME 1.9

static const char *const methods[] = {"void_and_cluster", "poisson", "bayer", "white", NULL};
static const char *const stacks[] = {"volume", "time", NULL};

static const strew_param param_table[] = {
    {.name = "seed",
     .help = "Picks one of the many maps.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_threshold_map_params, seed)},
    {.name = "resolution",
     .help = "The side of a square map; or columns, rows and perhaps layers.",
     .type = STREW_PARAM_INTEGERS,
     .offset = offsetof(strew_threshold_map_params, resolution),
     .minimum = 1,
     .maximum = LONGEST_SIDE},
    {.name = "method",
     .help = "void_and_cluster is blue noise. poisson blurs and equalises a Poisson-disk sample; "
             "it, bayer and white are for comparison.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_threshold_map_params, method),
     .choices = methods},
    {.name = "channels",
     .help = "How many independent maps.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_threshold_map_params, channels),
     .minimum = 1,
     .maximum = 4},
    {.name = "stack",
     .help = "What layers are. volume is blue noise in 3D. With time, each layer is blue noise, "
             "and so is each pixel through the layers.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_threshold_map_params, stack),
     .choices = stacks},
    {.name = "sigma",
     .help = "The Gaussian's width in pixels. By default 1.7; in a volume and for poisson, 1.5.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_threshold_map_params, sigma),
     .minimum = 1,
     .maximum = 3},
    {.name = "min_distance",
     .help = "For poisson: between its points, in pixels. By default 4.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_threshold_map_params, min_distance),
     .minimum = 1,
     .maximum = 16},
    {0},
};

static const strew_threshold_map_params defaults = {
    .struct_size = sizeof defaults, .resolution = {1, {USUAL_SIDE}}, .channels = 1};

static strew_map_task task_for(const strew_threshold_map_params *params) {
  const strew_numbers *sides = &params->resolution;
  strew_map_task task = {.size = {(u32)sides->values[0], (u32)sides->values[sides->count > 1],
                                  sides->count > 2 ? (u32)sides->values[2] : 1},
                         .is_in_time = params->stack == STREW_STACK_TIME,
                         .sigma = params->sigma,
                         .min_distance = params->min_distance > 0 ? params->min_distance : 4};
  if (task.sigma == 0)
    task.sigma =
        params->method == STREW_THRESHOLD_MAP_POISSON || (task.size[2] > 1 && !task.is_in_time)
            ? 1.5
            : 1.7;
  return task;
}

static strew_status check_method(strew_context *context, const strew_threshold_map_params *params,
                                 const strew_map_task *task) {
  const strew_threshold_map_method method = params->method;
  const bool is_bayer = method == STREW_THRESHOLD_MAP_BAYER,
             has_layers = params->resolution.count > 2;
  if (has_layers && (is_bayer || method == STREW_THRESHOLD_MAP_POISSON))
    return strew_fail_param(context, "resolution",
                            "%s maps have no layers; void_and_cluster and white ones may",
                            methods[method]);
  if (is_bayer && (count_ones(task->size[0]) > 1 || count_ones(task->size[1]) > 1))
    return strew_fail_param(context, "resolution",
                            "a bayer map's sides are powers of two, such as 8, not %u x %u",
                            task->size[0], task->size[1]);
  if (is_bayer && params->channels > 1)
    return strew_fail_param(context, "channels", "there is only one bayer map, so one channel");
  if (task->is_in_time && !has_layers)
    return strew_fail_param(context, "stack",
                            "stack: time needs layers, such as a resolution of 64,64,16");
  if (params->sigma > 0 && (is_bayer || method == STREW_THRESHOLD_MAP_WHITE))
    return strew_fail_param(context, "sigma", "sigma is for void_and_cluster and poisson");
  if (params->sigma > WIDEST_IN_VOLUME && has_layers && !task->is_in_time)
    return strew_fail_param(context, "sigma", "in a volume, sigma is at most %g", WIDEST_IN_VOLUME);
  if (params->min_distance > 0 && method != STREW_THRESHOLD_MAP_POISSON)
    return strew_fail_param(context, "min_distance", "min_distance is for the method poisson");
  return STREW_OK;
}

static strew_status plan_map(strew_context *context, const strew_request *request,
                             strew_plan *plan) {
  const strew_threshold_map_params *params = request->params;
  if (!params->resolution.count)
    return strew_fail_param(context, "resolution", "resolution needs one to three numbers");
  const strew_map_task task = task_for(params);
  const double count = (double)strew_map_count(&task);
  if (count > STREW_MAX_MAP_SAMPLES)
    return strew_fail_param(context, "resolution",
                            "the map would have %.0f samples; the limit is %d, such as 2048 x 2048 "
                            "or 256 x 256 x 64",
                            count, STREW_MAX_MAP_SAMPLES);
  *plan = (strew_plan){.kind = STREW_KIND_GRID,
                       .dimensions = params->resolution.count > 2 ? 3 : 2,
                       .count = count,
                       .scratch_bytes = count * STREW_MAP_BYTES,
                       .scalar_seconds = count * params->channels * STREW_VOID_SECONDS *
                                         (task.size[2] > 1 ? 8 : 1),
                       .is_on_host = params->method == STREW_THRESHOLD_MAP_BAYER ||
                                     params->method == STREW_THRESHOLD_MAP_WHITE,
                       .ignores_input = true};
  strew_plan_add(plan, "height", sizeof(float));
  strew_plan_add(plan, STREW_THRESHOLD_ATTRIBUTE, (size_t)params->channels * sizeof(float));
  return check_method(context, params, &task);
}

strew_grid *strew_job_threshold_map(strew_job *job, const strew_threshold_map_params *params,
                                    double done) {
  static u32 *(*const keys_by[])(strew_job *, const strew_map_task *) = {
      strew_void_keys, strew_poisson_keys, strew_bayer_keys, strew_white_keys};
  strew_map_task task = task_for(params);
  const size_t count = strew_map_count(&task), channels = (size_t)params->channels;
  strew_buffer *all = strew_job_buffer(job, count, channels * sizeof(float));
  strew_buffer *first = channels > 1 ? strew_job_buffer(job, count, sizeof(float)) : all;
  float *thresholds = strew_job_fill(job, all), *heights = strew_job_fill(job, first);
  for (size_t channel = 0; channel < channels && strew_job_ok(job); channel++) {
    task.key = hash_with(key_for(params->seed, PURPOSE_THRESHOLD_MAP), channel);
    task.done_from = task.done_to;
    task.done_to += done / (double)channels;
    u32 *keys = keys_by[params->method](job, &task);
    u32 *order = keys ? strew_job_order(job, keys, count) : NULL;
    for (size_t rank = 0; order && rank < count; rank++) {
      const float threshold = (float)(((double)rank + 0.5) / (double)count);
      thresholds[order[rank] * channels + channel] = threshold;
      if (channel == 0)
        heights[order[rank]] = threshold;
    }
    strew_job_free(job, keys);
    strew_job_free(job, order);
  }
  const strew_grid_shape shape = {params->resolution.count > 2 ? 3 : 2, task.size[0], task.size[1],
                                  task.size[2], .spacing = {1, 1, 1}};
  strew_grid *map = strew_job_grid(job, &shape);
  strew_job_set_attribute(job, map, (strew_attribute){"height", STREW_F32, 1}, first);
  strew_job_set_attribute(
      job, map, (strew_attribute){STREW_THRESHOLD_ATTRIBUTE, STREW_F32, params->channels}, all);
  return strew_job_ok(job) ? map : NULL;
}

static strew_result *run_map(strew_job *job, const strew_request *request) {
  return strew_job_threshold_map(job, request->params, 1);
}

const strew_step strew_threshold_map_step = {
    .table = {"threshold_map", "Makes a blue-noise texture that tiles, for dithering and sampling.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_map,
    .run = run_map,
};

void strew_threshold_map_init(strew_threshold_map_params *params, size_t struct_size) {
  strew_params_init(&strew_threshold_map_step.table, params, struct_size);
}

strew_status strew_threshold_map(strew_context *context, const strew_threshold_map_params *params,
                                 strew_grid **map) {
  return strew_step_call(context, &strew_threshold_map_step, NULL, NULL, params, map);
}

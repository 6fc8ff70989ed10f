/* Plans every stage before any runs, so that a mistake in the last leaves no output. */
#include "chunks/chunks.h"

#include "results/result.h"
#include "runtime/drivers.h"
#include "steps/steps.h"

#include <math.h>

/* A tiny result of the planned kind, for a parameter whose own does not exist yet.
 * As a mask it is all inside, so estimates are upper bounds. */
static strew_status make_stand_in(strew_context *context, const strew_plan *plan, strew_kind kind,
                                  int dimensions, strew_result **stand_in) {
  static const double positions[2][9] = {{0, 0, 1, 0, 0, 1}, {0, 0, 0, 1, 0, 0, 0, 1, 0}};
  static const float heights[3] = {1, 1, 1};
  static const uint32_t triangle[3] = {0, 1, 2};
  const strew_grid_shape shape = {dimensions, 1, 1, 1, .spacing = {1, 1, 1}};
  strew_result *bare = NULL;
  strew_result *mesh = NULL;
  strew_status status =
      kind == STREW_KIND_GRID
          ? strew_grid_create(context, &shape, &bare)
          : strew_points_create(context, dimensions, kind == STREW_KIND_MESH ? 3 : 1,
                                positions[dimensions - 2], &bare);
  if (status == STREW_OK && kind == STREW_KIND_MESH)
    status = strew_mesh_create(context, bare, 1, triangle, &mesh);
  if (status == STREW_OK)
    status = strew_result_with_attribute(
        context, mesh ? mesh : bare, (strew_attribute){"height", STREW_F32, 1}, heights, stand_in);
  if (status == STREW_OK)
    (*stand_in)->stands_in_for = plan;
  strew_result_free(bare);
  strew_result_free(mesh);
  return status;
}

/* Gives the parameter the file's contents if the file is there already, and else a stand-in.
 * What is not known of a result is taken to be what the parameter needs. */
static strew_status bind_for_plan(strew_context *context, const strew_stage *stage,
                                  strew_link *link) {
  strew_supply *supply = link->supply;
  strew_status status = STREW_OK;
  if (!supply->maker && !(supply->file && supply->file->writer)) {
    status = strew_link_read(context, link);
    supply->plan = strew_plan_of(supply->result);
    supply->is_known = true;
  } else if (supply->file && link->param->flags & STREW_PARAM_WANTS_TILESET) {
    supply->plan = supply->file->writer->output.plan;
  } else if (supply->file) {
    supply->plan =
        (strew_plan){.kind = STREW_KIND_GRID, .count = supply->file->writer->output.plan.count};
  }
  const bool takes_points = link->param->type == STREW_PARAM_POINTS;
  const strew_kind needed = takes_points ? STREW_KIND_POINTS : STREW_KIND_GRID;
  const int dimensions = supply->is_known && supply->plan.dimensions ? supply->plan.dimensions
                         : takes_points                              ? stage->domain.size.count
                                                                     : 2;
  if (status == STREW_OK && !supply->result)
    status = make_stand_in(context, &supply->plan,
                           supply->is_known && supply->plan.kind ? supply->plan.kind : needed,
                           dimensions == 3 ? 3 : 2, &link->stand_in);
  *(const strew_result **)link->slot = supply->result ? supply->result : link->stand_in;
  return status;
}

/* What a file will hold is not known before it is written. A step that follows is refused only if
 * it can take no kind of input at all. */
static strew_status plan_for_any_input(strew_context *context, const strew_stage *stage,
                                       const strew_domain *domain, strew_plan *plan) {
  static const strew_kind kinds[] = {STREW_KIND_GRID, STREW_KIND_MESH, STREW_KIND_POINTS};
  const double count = stage->input->plan.count;
  strew_status status = STREW_ERROR_INPUT;
  for (size_t index = 0; index < sizeof kinds / sizeof *kinds && status == STREW_ERROR_INPUT;
       index++) {
    *plan = (strew_plan){.kind = kinds[index], .count = count, .has_unknown_attributes = true};
    status = strew_step_plan(context, stage->step, domain, stage->params, plan);
  }
  return status;
}

/* A mask that its own maker does without is still named. */
static bool inverts_nothing(const strew_stage *stage) {
  for (const strew_link *link = stage->links; link; link = link->next)
    if (link->slot == &stage->domain.mask || link->slot == &stage->domain.like)
      return false;
  return stage->domain.invert;
}

static strew_status plan_bound_stage(strew_context *context, strew_pipeline *pipeline,
                                     strew_stage *stage) {
  strew_supply *output = &stage->output;
  if (inverts_nothing(stage))
    return strew_fail_param(context, "invert", "invert swaps a mask's sides, but there is no mask");
  if (stage->awaited) {
    output->plan = (strew_plan){.count = stage->awaited->writer->output.plan.count,
                                .is_on_host = true,
                                .ignores_input = stage->step->roles & STREW_STEP_READS_FILES};
    return STREW_OK;
  }
  strew_domain domain = stage->domain;
  for (const strew_link *link = stage->links; link; link = link->next) {
    if (!link->supply || link->supply->result || link->stand_in != domain.mask)
      continue;
    double side = fmax(1, sqrt(link->supply->plan.count));
    domain.invert = false;
    if (domain.size.count == 0 && !domain.like)
      domain.size = (strew_numbers){2, {side, side}};
  }
  /* A domain that will take its box from a result has no size to plan with. */
  const bool awaits_box =
      domain.size.count == 0 &&
      (domain.like ? strew_result_stands_in_for(domain.like) != NULL
                   : domain.region && strew_region_is_awaited(domain.region) && !domain.mask);
  if (!awaits_box)
    strew_layout_note_domain(context, pipeline, stage, &domain);
  if (awaits_box && !(stage->step->roles & STREW_FILE_ROLES)) {
    output->plan = (strew_plan){0};
    return STREW_OK;
  }
  if (stage->input && !stage->input->is_known) {
    strew_status status = plan_for_any_input(context, stage, &domain, &output->plan);
    /* It may yet turn out to be a tile set. */
    output->plan.ignores_input &= !(stage->step->roles & STREW_STEP_TAKES_TILESET);
    output->is_known = output->plan.ignores_input;
    return status;
  }
  output->is_known = true;
  output->plan = stage->input ? stage->input->plan : strew_plan_of(NULL);
  stage->idle_count = 0;
  context->planned_stage = stage;
  const strew_status status =
      strew_step_plan(context, stage->step, &domain, stage->params, &output->plan);
  context->planned_stage = NULL;
  return status;
}

static strew_status plan_stage(strew_context *context, strew_pipeline *pipeline,
                               strew_stage *stage) {
  strew_status status = STREW_OK;
  for (strew_link *link = stage->links; link && status == STREW_OK; link = link->next)
    if (link->supply)
      status = bind_for_plan(context, stage, link);
  if (status == STREW_OK)
    status =
        strew_stage_status(context, pipeline, stage, plan_bound_stage(context, pipeline, stage));
  for (strew_link *link = stage->links; link; link = link->next) {
    strew_result_free(link->stand_in);
    link->stand_in = NULL;
  }
  if (status != STREW_OK)
    return status;

  const strew_plan *plan = &stage->output.plan;
  if (plan->ignores_input && stage->settings.from)
    strew_log(context, STREW_LOG_WARNING, "%s (step %zu) takes no input, so 'from' has no effect",
              stage->report.step, stage->index + 1);
  if (plan->ignores_input)
    stage->input = NULL;
  if (stage->input && stage->input->last_use < stage->index)
    stage->input->last_use = stage->index;
  if (plan->repeating_param && strew_stage_plan_repeats(context, stage) != STREW_OK)
    return strew_stage_status(context, pipeline, stage, STREW_ERROR_INPUT);
  stage->report.takes_input = stage->input != NULL;
  stage->report.is_known = stage->output.is_known;
  if (stage->output.is_known) {
    stage->report.kind = plan->kind;
    stage->report.count = round(plan->count);
    stage->report.triangle_count = round(plan->triangle_count);
    stage->report.tetrahedron_count = round(plan->tetrahedron_count);
  }
  return STREW_OK;
}

/* A result is held up to its last use. It may share its input's arrays, so it adds at most its
 * whole size, and at least what it has beyond them. */
static void hold(strew_schedule *schedule, const strew_supply *supply, double own, double held[2]) {
  const double bytes[2] = {supply->plan.result_bytes, own};
  for (int bound = 0; bound < 2; bound++) {
    held[bound] += bytes[bound];
    if (supply->last_use < schedule->stage_count)
      schedule->stages[supply->last_use].freed_bytes[bound] += bytes[bound];
  }
}

/* Each step fits alone. This refuses one that cannot fit beside what is kept for later ones. */
static strew_status estimate_memory(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  double held[2] = {0, 0};
  for (const strew_file *file = schedule->inputs; file; file = file->next)
    hold(schedule, &file->contents, file->writer ? 0 : file->contents.plan.result_bytes, held);
  for (size_t index = 0; index < schedule->stage_count; index++) {
    strew_stage *stage = &schedule->stages[index];
    const strew_plan *plan = &stage->output.plan;
    const double own =
        fmax(0, plan->result_bytes - (stage->input ? stage->input->plan.result_bytes : 0));
    stage->report.bytes = fmax(0, held[0]) + own + plan->scratch_bytes;
    const strew_plan whole = {.result_bytes = held[1] + own, .scratch_bytes = plan->scratch_bytes};
    if (strew_plan_check_size(context, &whole, NULL) != STREW_OK)
      return strew_fail_at(context, stage->node->key_place,
                           "with the results that are kept for later steps, %s",
                           strew_error_message(context));
    hold(schedule, &stage->output, own, held);
    for (int bound = 0; bound < 2; bound++)
      held[bound] -= stage->freed_bytes[bound];
  }
  return STREW_OK;
}

static strew_status find_device(strew_context *context, const strew_pipeline *pipeline,
                                strew_stage *stage) {
  const strew_tried_devices none = {0};
  strew_device *device = NULL;
  strew_status status = STREW_OK;
  context->config_backend = stage->settings.backend;
  context->seconds_ahead = stage->seconds_ahead;
  const strew_supply *input = stage->input;
  const strew_work work = {stage->report.step, &stage->output.plan,
                           input ? input->plan.result_bytes : 0,
                           input && input->maker ? input->maker->holder : NULL};
  if (!stage->output.plan.is_on_host)
    status = strew_device_choose(context, &work, &none, &device);
  context->config_backend = NULL;
  context->seconds_ahead = 0;
  stage->holder = strew_has_own_memory(device) ? device : NULL;
  strew_step_report *run = &stage->report.run;
  run->step = stage->report.step;
  snprintf(run->why, sizeof run->why, "%s", device ? context->why : "it launches no kernel");
  snprintf(run->device, sizeof run->device, "%s",
           device ? device->described.info.selector : "host");
  return status == STREW_ERROR_BACKEND ? strew_stage_status(context, pipeline, stage, status)
                                       : status;
}

static void estimate_time(const strew_pipeline *pipeline, strew_schedule *schedule) {
  const double chunks = schedule->layout.summary.count / fmax(1, (double)pipeline->shard_count);
  double seconds = 0;
  for (strew_stage *stage = schedule->stages + schedule->stage_count; stage != schedule->stages;) {
    const strew_plan *plan = &(--stage)->output.plan;
    if (!plan->is_on_host)
      seconds += plan->scalar_seconds * (stage->scope == STREW_SCOPE_CHUNK ? chunks : 1);
    stage->seconds_ahead = seconds;
  }
}

static strew_status plan_stages(strew_context *context, strew_pipeline *pipeline) {
  strew_status status = STREW_OK;
  for (size_t index = 0; index < pipeline->schedule.stage_count && status == STREW_OK; index++)
    status = plan_stage(context, pipeline, &pipeline->schedule.stages[index]);
  return status;
}

/* The first plans tell the stages' scopes and the domain's box. They are for a chunk of no size,
 * since the whole might not fit. The second are for a chunk in the middle, with its margins. */
static strew_status plan_in_parts(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  for (size_t index = 0; index < schedule->stage_count; index++) {
    strew_domain *domain = &schedule->stages[index].domain;
    domain->part = strew_domain_part(domain);
    domain->part.is_set = schedule->settings.chunks != NULL;
    for (int axis = 0; axis < 3; axis++)
      domain->part.high[axis] = domain->part.low[axis] =
          isfinite(domain->part.low[axis]) ? domain->part.low[axis] : 0;
  }
  strew_log_fn *log = context->log;
  context->log = NULL;
  strew_status status = plan_stages(context, pipeline);
  context->log = log;
  if (status == STREW_OK && schedule->settings.chunks)
    status = strew_layout_finish(context, pipeline);
  if (status == STREW_OK)
    status = strew_find_scopes(context, pipeline);
  if (status != STREW_OK)
    return status;
  int64_t middle[3];
  for (int axis = 0; axis < 3; axis++)
    middle[axis] = (int64_t)fmin(schedule->layout.counts[axis] / 2, 1e15);
  const strew_chunk chunk = strew_chunk_at(&schedule->layout, middle);
  for (size_t index = 0; index < schedule->stage_count; index++)
    strew_stage_aim(&schedule->stages[index], &chunk.box);
  status = plan_stages(context, pipeline);
  strew_keep_shared_supplies(schedule);
  return status;
}

static bool has_parts(const strew_schedule *schedule) {
  bool has_any = schedule->settings.chunks != NULL;
  for (size_t index = 0; index < schedule->stage_count; index++)
    has_any |= schedule->stages[index].domain.unbounded;
  return has_any;
}

strew_status strew_pipeline_check(strew_context *context, strew_pipeline *pipeline) {
  const strew_host_modes modes = strew_enter(context);
  strew_schedule *schedule = &pipeline->schedule;
  strew_schedule_clear(schedule);
  strew_status status = strew_schedule_build(context, pipeline);
  if (status == STREW_OK)
    status =
        has_parts(schedule) ? plan_in_parts(context, pipeline) : plan_stages(context, pipeline);
  if (status == STREW_OK)
    estimate_time(pipeline, schedule);
  for (size_t index = 0; index < schedule->stage_count && status == STREW_OK; index++)
    status = find_device(context, pipeline, &schedule->stages[index]);
  if (status == STREW_OK)
    status = estimate_memory(context, pipeline);
  if (status == STREW_OK)
    status = strew_warn_of_idle_keys(context, schedule);
  if (status == STREW_OK) {
    schedule->finished_count = schedule->stage_count;
    schedule->is_ready = true;
  } else {
    strew_schedule_clear(schedule);
  }
  strew_leave(&modes);
  return status;
}

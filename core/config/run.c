/* Runs the stages in turn, and frees each result after its last use. */
#include "chunks/chunks.h"

#include "results/result.h"

#include <stdlib.h>
#include <string.h>

static void release_if_spent(strew_supply *supply, const strew_stage *stage) {
  if (supply && supply->last_use == stage->index)
    strew_supply_release(supply);
}

void strew_stage_finish(strew_stage *stage) {
  release_if_spent(stage->input, stage);
  release_if_spent(&stage->output, stage);
  for (const strew_link *link = stage->links; link; link = link->next)
    release_if_spent(link->supply, stage);
}

/* A report tells of the window, without its margin. */
static strew_status report(strew_context *context, const strew_pipeline *pipeline,
                           strew_stage *stage) {
  const strew_result *result = stage->output.result;
  const strew_stage *giver = stage->input ? stage->input->maker : NULL;
  const strew_result *input = giver && giver->scope == stage->scope ? stage->input->result : NULL;
  strew_stage_report *own = &stage->report;
  own->has_run = own->is_known = true;
  own->kind = result->kind;
  const bool has_same_elements =
      input && input->count == result->count && input->positions == result->positions &&
      input->triangles == result->triangles && input->kind == result->kind;
  if (has_same_elements && (!pipeline->wants_digests || strew_is_same_result(input, result))) {
    own->count = giver->report.count;
    own->triangle_count = giver->report.triangle_count;
    own->tetrahedron_count = giver->report.tetrahedron_count;
    memcpy(own->digest, giver->report.digest, STREW_DIGEST_SIZE);
    return STREW_OK;
  }
  const strew_status status = strew_supply_crop(context, &stage->output, NULL, &result);
  if (status != STREW_OK)
    return status;
  own->count = (double)result->count;
  own->triangle_count = (double)result->triangle_count;
  own->tetrahedron_count = (double)result->tetrahedron_count;
  return pipeline->wants_digests ? strew_result_digest(context, result, own->digest) : STREW_OK;
}

/* Gives the stage its parameters' results, and counts what it would write. */
static strew_status bind_links(strew_context *context, const strew_stage *stage,
                               const strew_part *within, size_t *count) {
  strew_status status = STREW_OK;
  for (const strew_link *link = stage->links; link && status == STREW_OK; link = link->next) {
    status = link->supply ? strew_link_read(context, link) : STREW_OK;
    if (status != STREW_OK || !link->supply)
      continue;
    const strew_result **slot = link->slot;
    const strew_stage *maker = link->supply->maker;
    *slot = link->supply->result;
    if (!(link->param->flags & STREW_PARAM_NEARBY && maker && maker->margin > 0))
      status = strew_supply_crop(context, link->supply, within, slot);
    *count += *slot ? (*slot)->count : 0;
  }
  return status;
}

/* The step gets its input without the margin, which the stages after it may still need. */
static strew_status show_input(strew_context *context, strew_stage *stage) {
  const strew_part *within = stage->scope == STREW_SCOPE_CHUNK ? &stage->window : NULL;
  const strew_result *input = NULL;
  size_t count = 0;
  strew_status status = bind_links(context, stage, within, &count);
  if (status == STREW_OK)
    status = strew_supply_crop(context, stage->input, within, &input);
  if (status != STREW_OK || (within && !count && !input->count))
    return status;
  strew_domain domain = stage->domain;
  domain.part = (strew_part){0};
  stage->has_written = true;
  return strew_step_call(context, stage->step, &domain, input, stage->params, NULL);
}

static strew_status call_step(strew_context *context, strew_stage *stage, bool writes) {
  const bool only_looks =
      stage->input && stage->step->roles & (STREW_STEP_WRITES_FILES | STREW_STEP_PASSES_INPUT);
  stage->has_written = false;
  if (only_looks && (!writes || stage->scope != STREW_SCOPE_WHOLE)) {
    context->report = (strew_step_report){.step = stage->report.step, .device = "host"};
    stage->output.result = strew_result_retain(stage->input->result);
    if (stage->input->cropped) {
      stage->output.cropped = strew_result_retain(stage->input->cropped);
      stage->output.cropped_to = stage->input->cropped_to;
    }
    return writes ? show_input(context, stage) : STREW_OK;
  }
  size_t unused = 0;
  const strew_status status = bind_links(context, stage, NULL, &unused);
  return status != STREW_OK ? status
                            : strew_step_call(context, stage->step, &stage->domain,
                                              stage->input ? stage->input->result : NULL,
                                              stage->params, &stage->output.result);
}

void strew_pipeline_set_inspector(strew_pipeline *pipeline, strew_inspector_fn *inspector,
                                  void *user) {
  pipeline->inspector = inspector;
  pipeline->inspector_user = user;
}

static strew_status inspect(strew_context *context, const strew_pipeline *pipeline,
                            strew_stage *stage) {
  const strew_result *result = NULL;
  const strew_status status = strew_supply_crop(context, &stage->output, NULL, &result);
  if (status != STREW_OK)
    return status;
  const strew_host_modes modes = strew_visit_host(context);
  pipeline->inspector(pipeline->inspector_user, stage->index, strew_result_retain(result));
  strew_leave(&modes);
  return STREW_OK;
}

void strew_tell_observer(strew_context *context, const strew_pipeline *pipeline,
                         const strew_stage *stage) {
  if (!pipeline->observer)
    return;
  const strew_host_modes modes = strew_visit_host(context);
  pipeline->observer(pipeline->observer_user, &stage->report);
  strew_leave(&modes);
}

strew_status strew_stage_run(strew_context *context, strew_pipeline *pipeline, strew_stage *stage,
                             bool writes) {
  context->config_backend = stage->settings.backend;
  context->stage = stage;
  context->seconds_ahead = stage->seconds_ahead;
  strew_status status = call_step(context, stage, writes);
  if (status == STREW_OK) {
    stage->report.run = *strew_last_report(context);
    pipeline->schedule.finished_count = stage->index + 1;
    status = report(context, pipeline, stage);
  }
  if (status == STREW_OK && pipeline->inspector)
    status = inspect(context, pipeline, stage);
  context->seconds_ahead = 0;
  context->config_backend = NULL;
  context->stage = NULL;
  if (status == STREW_OK && stage->scope != STREW_SCOPE_CHUNK)
    strew_tell_observer(context, pipeline, stage);
  return strew_stage_status(context, pipeline, stage, status);
}

int strew_pipeline_threads(const strew_context *context, const strew_pipeline *pipeline) {
  const char *environment = getenv("OMP_NUM_THREADS");
  return context->threads || (environment && *environment) ? context->threads
                                                           : pipeline->schedule.settings.threads;
}

static strew_status run_whole(strew_context *context, strew_pipeline *pipeline,
                              strew_result **output) {
  strew_schedule *schedule = &pipeline->schedule;
  if (pipeline->shard_count > 1)
    return strew_fail(context, STREW_ERROR_INPUT, "only a config with chunks can be shared out");
  strew_status status = STREW_OK;
  for (size_t index = 0; index < schedule->stage_count && status == STREW_OK; index++) {
    strew_stage *stage = &schedule->stages[index];
    const strew_result *last = NULL;
    status = strew_stage_run(context, pipeline, stage, true);
    if (status == STREW_OK && output && index + 1 == schedule->stage_count)
      status = strew_supply_crop(context, &stage->output, NULL, &last);
    if (last)
      *output = strew_result_retain(last);
    strew_stage_finish(stage);
  }
  return status;
}

strew_status strew_pipeline_run(strew_context *context, strew_pipeline *pipeline,
                                strew_result **output) {
  strew_schedule *schedule = &pipeline->schedule;
  if (output)
    *output = NULL;
  strew_status status = schedule->is_ready ? STREW_OK : strew_pipeline_check(context, pipeline);
  schedule->is_ready = false;
  schedule->finished_count = 0;

  const strew_host_modes modes = strew_enter(context);
  const int chosen_threads = context->threads;
  context->threads = strew_pipeline_threads(context, pipeline);
  if (status == STREW_OK)
    status = schedule->settings.chunks ? strew_run_world(context, pipeline)
                                       : run_whole(context, pipeline, output);
  context->threads = chosen_threads;
  strew_schedule_free_results(schedule);
  strew_leave(&modes);
  return status;
}

strew_status strew_run_file(strew_context *context, const char *path, const char *output_folder) {
  strew_pipeline *pipeline;
  strew_status status = strew_pipeline_load(context, path, &pipeline);
  if (status == STREW_OK)
    status = strew_pipeline_set_output_folder(context, pipeline, output_folder);
  if (status == STREW_OK)
    status = strew_pipeline_run(context, pipeline, NULL);
  strew_pipeline_free(pipeline);
  return status;
}

/* Runs the stages in turn, and frees each result after its last use. */
#include "pipeline.h"

#include "results/result.h"

#include <stdlib.h>
#include <string.h>

static void release_if_spent(strew_supply *supply, const strew_stage *stage) {
  if (supply && supply->last_use == stage->index) {
    strew_result_free(supply->result);
    supply->result = NULL;
  }
}

/* Whether a step passed its input on. Arrays never change, so sharing them all proves it. */
static bool is_same_result(const strew_result *input, const strew_result *output) {
  if (input->kind != output->kind || input->count != output->count ||
      input->positions != output->positions || input->triangles != output->triangles ||
      input->column_count != output->column_count || input->shape.rows != output->shape.rows ||
      input->shape.columns != output->shape.columns)
    return false;
  for (int axis = 0; axis < 3; axis++)
    if (input->shape.origin[axis] != output->shape.origin[axis] ||
        input->shape.spacing[axis] != output->shape.spacing[axis])
      return false;
  for (size_t index = 0; index < input->column_count; index++)
    if (input->columns[index].values != output->columns[index].values ||
        strcmp(input->columns[index].attribute.name, output->columns[index].attribute.name) != 0)
      return false;
  return true;
}

static strew_status report(strew_context *context, strew_pipeline *pipeline, strew_stage *stage) {
  const strew_result *result = stage->output.result;
  stage->report.run = *strew_last_report(context);
  stage->report.has_run = stage->report.is_known = true;
  stage->report.kind = result->kind;
  stage->report.count = (double)result->count;
  stage->report.triangle_count = (double)result->triangle_count;
  stage->report.tetrahedron_count = (double)result->tetrahedron_count;
  if (!pipeline->wants_digests)
    return STREW_OK;
  if (!stage->input || !is_same_result(stage->input->result, result))
    return strew_result_digest(context, result, stage->report.digest);
  memcpy(stage->report.digest, stage->input->maker->report.digest, STREW_DIGEST_SIZE);
  return STREW_OK;
}

static strew_status run_stage(strew_context *context, strew_pipeline *pipeline,
                              strew_stage *stage) {
  for (const strew_link *link = stage->links; link; link = link->next) {
    if (!link->supply)
      continue;
    strew_status status = strew_link_read(context, link);
    if (status != STREW_OK)
      return status;
    *(const strew_result **)link->slot = link->supply->result;
  }
  context->config_backend = stage->settings.backend;
  context->stage = stage;
  strew_status status = strew_step_call(context, stage->step, &stage->domain,
                                        stage->input ? stage->input->result : NULL, stage->params,
                                        &stage->output.result);
  context->config_backend = NULL;
  context->stage = NULL;
  if (status == STREW_OK) {
    pipeline->schedule.finished_count++;
    status = report(context, pipeline, stage);
  }
  if (status == STREW_OK && pipeline->observer)
    pipeline->observer(pipeline->observer_user, &stage->report);
  return strew_stage_status(context, pipeline, stage, status);
}

strew_status strew_pipeline_run(strew_context *context, strew_pipeline *pipeline,
                                strew_result **output) {
  strew_schedule *schedule = &pipeline->schedule;
  if (output)
    *output = NULL;
  strew_status status = schedule->is_ready ? STREW_OK : strew_pipeline_check(context, pipeline);
  schedule->is_ready = false;
  schedule->finished_count = 0;

  const int chosen_threads = context->threads;
  const char *environment = getenv("OMP_NUM_THREADS");
  if (chosen_threads == 0 && !(environment && *environment))
    context->threads = schedule->settings.threads;
  for (size_t index = 0; index < schedule->stage_count && status == STREW_OK; index++) {
    strew_stage *stage = &schedule->stages[index];
    status = run_stage(context, pipeline, stage);
    if (status == STREW_OK && output && index + 1 == schedule->stage_count)
      *output = strew_result_retain(stage->output.result);
    release_if_spent(stage->input, stage);
    release_if_spent(&stage->output, stage);
    for (const strew_link *link = stage->links; link; link = link->next)
      release_if_spent(link->supply, stage);
  }
  context->threads = chosen_threads;
  strew_schedule_free_results(schedule);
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

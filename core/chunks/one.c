/* One chunk's way through the stages. */
#include <stdlib.h>

#include "chunks.h"
#include "results/result.h"

strew_status strew_run_shared_stages(strew_context *context, strew_pipeline *pipeline,
                                     bool writes) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_status status = STREW_OK;
  for (size_t index = 0;
       index < schedule->stage_count && status == STREW_OK && !schedule->has_shared_results;
       index++) {
    strew_stage *stage = &schedule->stages[index];
    if (stage->scope == STREW_SCOPE_CHUNK)
      continue;
    /* A chunk's caller may ask for it. */
    if (stage->settings.as || index + 1 == schedule->stage_count)
      stage->output.last_use = SIZE_MAX;
    status = strew_stage_run(context, pipeline, stage, writes);
    strew_stage_finish(stage);
  }
  if (status != STREW_OK)
    strew_schedule_free_results(schedule);
  schedule->has_shared_results = status == STREW_OK;
  return status;
}

static strew_status name_outputs(strew_context *context, strew_pool *pool,
                                 const strew_pipeline *pipeline, const strew_stage *stage,
                                 const strew_chunk_order *order) {
  strew_status status = STREW_OK;
  for (const strew_link *link = stage->links; link && status == STREW_OK; link = link->next) {
    if (!link->pattern)
      continue;
    const char *path = *(const char **)link->slot =
        strew_chunk_path(pool, link->pattern, order->chunk.name);
    if (!path)
      return strew_fail_memory(context);
    /* The config's check cannot see that one chunk's file is a link to an input. */
    if (order->writes)
      status = strew_spare_inputs(context, pool, pipeline, path);
  }
  return status;
}

static strew_status hand_over(strew_context *context, strew_stage *stage,
                              const strew_chunk_order *order) {
  strew_status status = STREW_OK;
  for (size_t index = 0; index < order->count && status == STREW_OK; index++) {
    const strew_result *result = NULL;
    context->config_backend = stage->settings.backend;
    if (order->wanted[index] == stage)
      status = strew_supply_crop(context, &stage->output, &order->chunk.box, &result);
    context->config_backend = NULL;
    if (result)
      order->results[index] = strew_result_retain(result);
  }
  return status;
}

strew_status strew_run_chunk(strew_context *context, strew_pipeline *pipeline,
                             const strew_chunk_order *order) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_stage *const end = schedule->stages + schedule->stage_count;
  strew_pool pool = {0};
  strew_status status = STREW_OK;
  for (strew_stage *stage = schedule->stages; stage < end && status == STREW_OK; stage++) {
    if (stage->scope == STREW_SCOPE_CHUNK) {
      strew_stage_aim(stage, &order->chunk.box);
      status = name_outputs(context, &pool, pipeline, stage, order);
      if (status == STREW_OK)
        status = strew_stage_run(context, pipeline, stage, order->writes);
    }
    if (status == STREW_OK)
      status = hand_over(context, stage, order);
    if (stage->scope == STREW_SCOPE_CHUNK)
      strew_stage_finish(stage);
  }
  for (strew_stage *stage = schedule->stages; stage < end; stage++)
    if (stage->scope == STREW_SCOPE_CHUNK)
      strew_supply_release(&stage->output);
  for (size_t index = 0; index < order->count && status != STREW_OK; index++) {
    strew_result_free(order->results[index]);
    order->results[index] = NULL;
  }
  strew_pool_empty(&pool);
  return status;
}

static strew_status check_index(strew_context *context, const strew_schedule *schedule,
                                const int64_t *index) {
  const strew_layout *layout = &schedule->layout;
  if (!schedule->settings.chunks)
    return strew_fail(context, STREW_ERROR_INPUT, "the config has no chunks");
  for (int axis = 0; axis < layout->summary.dimensions && !layout->is_unbounded; axis++)
    if (index[axis] < 0 || (double)index[axis] >= layout->counts[axis])
      return strew_fail(context, STREW_ERROR_INPUT,
                        "the domain has chunks 0 to %.0f along %c, not %lld",
                        layout->counts[axis] - 1, "xyz"[axis], (long long)index[axis]);
  return STREW_OK;
}

static strew_status find_stage(strew_context *context, const strew_schedule *schedule,
                               const char *name, const strew_stage **found) {
  *found = &schedule->stages[schedule->stage_count - 1];
  if (!name)
    return STREW_OK;
  *found = strew_stage_named(schedule, schedule->stage_count, name);
  return *found ? STREW_OK
                : strew_fail(context, STREW_ERROR_INPUT, "no step has the name '%s'", name);
}

strew_status strew_pipeline_make_chunk(strew_context *context, strew_pipeline *pipeline,
                                       const int64_t *index, size_t count, const char *const *names,
                                       strew_result **results) {
  strew_schedule *schedule = &pipeline->schedule;
  for (size_t at = 0; at < count; at++)
    results[at] = NULL;
  const strew_stage **wanted = calloc(count + 1, sizeof(const strew_stage *));
  if (!wanted)
    return strew_fail_memory(context);
  const strew_host_modes modes = strew_enter(context);
  strew_status status = schedule->is_ready || schedule->has_shared_results
                            ? STREW_OK
                            : strew_pipeline_check(context, pipeline);
  schedule->is_ready = false;
  if (status == STREW_OK)
    status = check_index(context, schedule, index);
  for (size_t at = 0; at < count && status == STREW_OK; at++)
    status = find_stage(context, schedule, names ? names[at] : NULL, &wanted[at]);
  const int chosen_threads = context->threads;
  context->threads = strew_pipeline_threads(context, pipeline);
  if (status == STREW_OK)
    status = strew_run_shared_stages(context, pipeline, false);
  if (status == STREW_OK)
    status = strew_run_chunk(context, pipeline,
                             &(strew_chunk_order){strew_chunk_at(&schedule->layout, index), false,
                                                  count, wanted, results});
  context->threads = chosen_threads;
  strew_leave(&modes);
  free(wanted);
  return status;
}

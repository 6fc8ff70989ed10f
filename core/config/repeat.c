/* Makes a stage's input again under other seeds, by running the chain of stages that led to it. */
#include "pipeline.h"

#include "results/result.h"

#include <string.h>

/* The stage that made this one's input, or NULL. Those that pass their input on do not count. */
static const strew_stage *maker_for(const strew_stage *stage) {
  const strew_stage *maker = stage->input ? stage->input->maker : NULL;
  while (maker && maker->step->roles & (STREW_STEP_WRITES_FILES | STREW_STEP_PASSES_INPUT))
    maker = maker->input ? maker->input->maker : NULL;
  return maker;
}

static bool is_in_chain(const strew_stage *last, const strew_stage *stage) {
  const strew_stage *maker = maker_for(last);
  while (maker && maker != stage)
    maker = maker_for(maker);
  return maker != NULL;
}

strew_status strew_stage_plan_repeats(strew_context *context, const strew_stage *stage) {
  bool has_seed = false;
  for (const strew_stage *maker = maker_for(stage); maker; maker = maker_for(maker)) {
    for (const strew_param *param = maker->step->table.params; param->name; param++)
      has_seed |= param->type == STREW_PARAM_SEED;
    for (const strew_link *link = maker->links; link; link = link->next)
      if (link->supply && link->supply->last_use < stage->index)
        link->supply->last_use = stage->index;
  }
  const char *param = stage->output.plan.repeating_param;
  return has_seed ? STREW_OK
                  : strew_fail_param(context, param,
                                     "%s makes the input again with other seeds, but no step with "
                                     "a seed led to this input",
                                     param);
}

/* Gives the stage its new seeds and no file to write. `made` holds the repeats by stage. */
static void *params_for_repeat(strew_job *job, strew_pool *pool, const strew_stage *stage,
                               uint64_t shift, strew_result *const *made) {
  const strew_param_table *table = &stage->step->table;
  char *params = strew_pool_allocate(pool, table->struct_size);
  if (!params) {
    strew_job_check(job, strew_fail_memory(job->context));
    return NULL;
  }
  memcpy(params, stage->params, table->struct_size);
  for (const strew_param *param = table->params; param->name; param++) {
    if (param->type == STREW_PARAM_SEED)
      *(uint64_t *)(params + param->offset) += shift;
    else if (param->type == STREW_PARAM_OUTPUT_PATH)
      *(const char **)(params + param->offset) = NULL;
  }
  /* A parameter that names a stage of the chain, as for fixed points, gets that stage's repeat. */
  for (const strew_link *link = stage->links; link; link = link->next) {
    const strew_stage *giver = link->supply ? link->supply->maker : NULL;
    const uintptr_t offset = (uintptr_t)link->slot - (uintptr_t)stage->params;
    if (giver && made[giver->index] && offset < table->struct_size)
      *(const strew_result **)(params + offset) = made[giver->index];
  }
  return params;
}

/* The asking step's progress stands still meanwhile, and can still cancel. */
typedef struct listener {
  strew_progress_fn *progress;
  void *user;
  const strew_job *job;
} listener;

static bool relay_progress(void *user, const char *step, double done) {
  (void)step, (void)done;
  const listener *to = user;
  return !to->progress || to->progress(to->user, to->job->report.step, to->job->done);
}

static strew_result *run_chain(strew_job *job, const strew_stage *last, uint64_t shift) {
  strew_pool pool = {0};
  strew_result **made = strew_pool_allocate(&pool, last->index * sizeof(strew_result *));
  if (!made) {
    strew_job_check(job, strew_fail_memory(job->context));
    return NULL;
  }
  const strew_result *newest = NULL;
  for (const strew_stage *stage = last - last->index; stage < last && strew_job_ok(job); stage++) {
    const void *params =
        is_in_chain(last, stage) ? params_for_repeat(job, &pool, stage, shift, made) : NULL;
    if (!params)
      continue;
    job->context->config_backend = stage->settings.backend;
    strew_job_check(job, strew_step_call(job->context, stage->step, &stage->domain, newest, params,
                                         &made[stage->index]));
    newest = made[stage->index];
  }
  strew_result *result = strew_job_ok(job) ? strew_result_retain(newest) : NULL;
  for (size_t index = 0; index < last->index; index++)
    strew_result_free(made[index]);
  strew_pool_empty(&pool);
  return result;
}

strew_result *strew_job_repeat_input(strew_job *job, uint64_t shift) {
  strew_context *context = job->context;
  const strew_stage *stage = context->stage;
  if (!stage || !stage->output.plan.repeating_param) {
    strew_job_fail(job, STREW_ERROR_INPUT, "%s can make its input again only in a pipeline",
                   job->report.step);
    return NULL;
  }
  /* The steps have said their lines once already. */
  strew_log_fn *log = context->log;
  listener outer = {context->progress, context->progress_user, job};
  context->log = NULL;
  context->stage = NULL;
  strew_set_progress(context, relay_progress, &outer);
  strew_result *result = run_chain(job, stage, shift);
  strew_set_progress(context, outer.progress, outer.user);
  context->stage = stage;
  context->log = log;
  context->config_backend = stage->settings.backend;
  return result;
}

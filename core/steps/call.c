/* Checking, planning and running one step. */
#include <errno.h>
#include <string.h>

#include "results/result.h"
#include "steps/steps.h"

/* A caller's domain and parameters, made whole. */
typedef struct prepared_call {
  strew_domain domain;
  const strew_result *like; /* Taken out of the domain, which steps may keep or pass on. */
  strew_pool pool;
  void *params;
  strew_request request;
} prepared_call;

static strew_status plan_step(strew_context *context, const strew_step *step,
                              strew_request *request, strew_plan *plan) {
  if (plan->kind != STREW_KIND_TILESET || step->roles & STREW_STEP_TAKES_TILESET)
    return step->plan(context, request, plan);
  *plan = strew_plan_of(NULL);
  request->input = NULL;
  const strew_status status = step->plan(context, request, plan);
  if (status == STREW_ERROR_INPUT && !context->faulty_param)
    return strew_fail(context, status,
                      "%s (its input is a tile set, which the step tile turns into points)",
                      strew_error_message(context));
  return status;
}

/* The caller empties `call->pool`, whatever the status. */
static strew_status prepare(strew_context *context, const strew_step *step, strew_request given,
                            prepared_call *call, strew_plan *plan) {
  *call = (prepared_call){0};
  call->params = strew_pool_allocate(&call->pool, step->table.struct_size);
  call->request = (strew_request){&call->domain, call->params, given.input};
  plan->scratch_bytes = plan->scalar_seconds = 0;
  plan->is_on_host = plan->ignores_input = false;
  plan->is_local = plan->ignores_domain = plan->is_endless_field = false;
  plan->repeating_param = plan->why_not_local = NULL;
  plan->reach = 0;
  strew_status status = call->params ? STREW_OK : strew_fail_memory(context);
  if (status == STREW_OK)
    status = strew_domain_adopt(context, &call->pool, given.domain, &call->domain);
  if (status == STREW_OK) {
    call->like = call->domain.like;
    call->domain.like = NULL;
    status = strew_params_adopt(context, &call->pool, &step->table, given.params, call->params);
  }
  if (status == STREW_OK)
    status = plan_step(context, step, &call->request, plan);
  return status == STREW_OK ? strew_plan_check_size(context, plan, NULL) : status;
}

/* A library that runs out of memory often says that its file is damaged. errno knows better. */
static strew_status true_cause(strew_context *context, strew_status status) {
  const bool may_be_memory = status == STREW_ERROR_INPUT || status == STREW_ERROR_RUN;
  return may_be_memory && errno == ENOMEM ? strew_fail_memory(context) : status;
}

strew_status strew_step_plan(strew_context *context, const strew_step *step,
                             const strew_domain *domain, const void *params, strew_plan *plan) {
  const strew_host_modes modes = strew_enter(context);
  prepared_call call;
  errno = 0;
  const strew_status status = true_cause(
      context, prepare(context, step, (strew_request){domain, params, NULL}, &call, plan));
  strew_pool_empty(&call.pool);
  strew_leave(&modes);
  return status;
}

/* What a step makes in a domain lies on Earth where the domain does. */
static void pass_georeference(strew_job *job, const strew_result *like, strew_result *result) {
  static const char name[] = "georeference";
  if (like && result && !strew_result_extra(result, name, NULL))
    strew_job_set_extra(job, result, name, strew_result_extra(like, name, NULL));
}

static double compile_seconds_of(const strew_device *device) {
  return device && device->driver->compile_seconds ? device->driver->compile_seconds(device->handle)
                                                   : 0;
}

static strew_status run_on(strew_context *context, const strew_step *step,
                           const prepared_call *call, strew_device *device, strew_result **output) {
  const double start = strew_now();
  const double compiled = compile_seconds_of(device);
  const strew_transfers before = context->transfers;
  strew_job job = strew_job_begin(context, step->table.name, device);
  snprintf(job.report.why, sizeof job.report.why, "%s",
           device ? context->why : "it launches no kernel");
  strew_result *result = strew_job_progress(&job, 0) ? step->run(&job, &call->request) : NULL;
  if (!(step->roles & ~(unsigned)STREW_STEP_TAKES_TILESET))
    pass_georeference(&job, call->like, result);
  strew_job_wait(&job);
  strew_job_progress(&job, 1);
  const strew_status status = strew_job_deliver(&job, result, output);
  job.report.seconds = strew_now() - start;
  job.report.compile_seconds = compile_seconds_of(device) - compiled;
  const strew_transfers *after = &context->transfers;
  job.report.transfers = (strew_transfers){after->seconds - before.seconds,
                                           after->uploaded_bytes - before.uploaded_bytes,
                                           after->downloaded_bytes - before.downloaded_bytes};
  if (status == STREW_OK)
    context->report = job.report;
  return status;
}

static const strew_device *holder_of(const strew_result *result) {
  for (size_t index = 0; result && index <= result->column_count; index++) {
    const strew_buffer *array = index ? result->columns[index - 1].values : result->positions;
    if (array && !array->is_on_host && strew_has_own_memory(array->device))
      return array->device;
  }
  return NULL;
}

/* When a device fails, the selector's next takes over, and the log says so. */
static strew_status run_on_a_device(strew_context *context, const strew_step *step,
                                    const prepared_call *call, const strew_plan *plan,
                                    strew_result **output) {
  const strew_result *input = call->request.input;
  const strew_work work = {step->table.name, plan, strew_plan_of(input).result_bytes,
                           holder_of(input)};
  strew_tried_devices tried = {0};
  char failure[sizeof context->message];
  for (;;) {
    strew_device *device = NULL;
    strew_status status = strew_device_choose(context, &work, &tried, &device);
    if (status != STREW_OK)
      return tried.count ? strew_fail(context, STREW_ERROR_DEVICE, "%s", failure) : status;
    if (tried.count)
      strew_log(context, STREW_LOG_WARNING, "%s; %s starts again on %s", failure, step->table.name,
                device->described.info.selector);
    status = run_on(context, step, call, device, output);
    if (status != STREW_ERROR_DEVICE || tried.count == STREW_MAX_DEVICES)
      return status;
    memcpy(failure, context->message, sizeof failure);
    tried.devices[tried.count++] = device;
  }
}

strew_status strew_step_call(strew_context *context, const strew_step *step,
                             const strew_domain *domain, const strew_result *input,
                             const void *params, strew_result **output) {
  const strew_host_modes modes = strew_enter(context);
  if (output)
    *output = NULL;
  strew_plan plan = strew_plan_of(input);
  prepared_call call;
  errno = 0;
  strew_status status =
      prepare(context, step, (strew_request){domain, params, input}, &call, &plan);
  if (status == STREW_OK && call.domain.part.is_set && !plan.is_endless_field &&
      strew_fills_domain(step, &plan, input ? input->kind : STREW_KIND_NONE))
    status = strew_plan_check_local(context, step, &call.domain, &plan);
  if (status == STREW_OK)
    status = plan.is_on_host ? run_on(context, step, &call, NULL, output)
                             : run_on_a_device(context, step, &call, &plan, output);
  status = true_cause(context, status);
  strew_pool_empty(&call.pool);
  strew_leave(&modes);
  return status;
}

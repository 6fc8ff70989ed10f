/* A job's status, progress and belongings. */
#include "runtime/job.h"

#include <stdlib.h>
#include <string.h>

#include "results/result.h"

strew_job strew_job_begin(strew_context *context, const char *name, strew_device *device) {
  strew_job job = {.context = context, .device = device, .report = {.step = name}};
  snprintf(job.report.device, sizeof job.report.device, "%s",
           device ? device->described.info.selector : "host");
  return job;
}

strew_status strew_job_end(strew_job *job) {
  strew_job_wait(job);
  strew_job_close_outputs(job);
  while (job->holding_count) {
    const strew_holding *holding = &job->holdings[--job->holding_count];
    holding->release(holding->thing);
  }
  free(job->holdings);
  job->holdings = NULL;
  return job->status;
}

strew_status strew_job_deliver(strew_job *job, strew_result *result, strew_result **output) {
  strew_result_retain(result);
  const strew_status status = strew_job_end(job);
  const bool is_wanted = status == STREW_OK && output;
  if (output)
    *output = is_wanted ? result : NULL;
  if (!is_wanted)
    strew_result_free(result);
  return status;
}

strew_context *strew_job_context(const strew_job *job) { return job->context; }

bool strew_job_ok(const strew_job *job) { return job->status == STREW_OK; }

bool strew_job_check(strew_job *job, strew_status status) {
  if (strew_job_ok(job))
    job->status = status;
  return strew_job_ok(job);
}

bool strew_job_fail(strew_job *job, strew_status status, const char *format, ...) {
  if (strew_job_ok(job)) {
    va_list arguments;
    va_start(arguments, format);
    job->status = strew_fail_list(job->context, status, format, arguments);
    va_end(arguments);
  }
  return false;
}

bool strew_job_progress(strew_job *job, double done) {
  if (done > job->done)
    job->done = done < 1 ? done : 1;
  if (strew_job_ok(job) && !strew_tell_progress(job->context, job->report.step, job->done))
    return strew_job_fail(job, STREW_CANCELLED, "cancelled");
  return strew_job_ok(job);
}

void strew_job_expect(strew_job *job, double done) { job->expected = done; }

void strew_job_figure(strew_job *job, const char *name, double value) {
  if (job->report.figure_count < STREW_MAX_FIGURES)
    job->report.figures[job->report.figure_count++] = (strew_figure){name, value};
}

void *strew_job_hold(strew_job *job, void *thing, void (*release)(void *thing)) {
  if (thing && job->holding_count == job->holding_capacity) {
    const size_t capacity = 2 * job->holding_capacity + 16;
    strew_holding *holdings = realloc(job->holdings, capacity * sizeof *holdings);
    if (holdings) {
      job->holdings = holdings;
      job->holding_capacity = capacity;
    } else {
      release(thing);
      thing = NULL;
    }
  }
  if (thing)
    job->holdings[job->holding_count++] = (strew_holding){thing, release};
  else
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  return thing;
}

static strew_holding *holding_of(strew_job *job, const void *thing) {
  for (size_t index = job->holding_count; thing && index--;)
    if (job->holdings[index].thing == thing)
      return &job->holdings[index];
  return NULL;
}

static bool fits(strew_job *job, size_t count, size_t size) {
  if (size && count > SIZE_MAX / 2 / size)
    return strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  return strew_job_ok(job);
}

void *strew_job_allocate(strew_job *job, size_t count, size_t size) {
  return fits(job, count, size) ? strew_job_hold(job, calloc(count * size + 1, 1), free) : NULL;
}

void *strew_job_reallocate(strew_job *job, void *block, size_t count, size_t size) {
  if (!fits(job, count, size))
    return NULL;
  strew_holding *holding = holding_of(job, block);
  if (!holding)
    return strew_job_hold(job, malloc(count * size + 1), free);
  void *resized = realloc(block, count * size + 1);
  if (resized)
    holding->thing = resized;
  else
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  return resized;
}

static void release_buffer(void *buffer) { strew_buffer_release(buffer); }

strew_buffer *strew_job_hold_buffer(strew_job *job, strew_buffer *buffer) {
  return strew_job_hold(job, buffer, release_buffer);
}

strew_buffer *strew_job_buffer(strew_job *job, size_t count, size_t size) {
  if (!fits(job, count, size))
    return NULL;
  return strew_job_hold_buffer(job, strew_buffer_create(count * size));
}

strew_buffer *strew_job_buffer_from(strew_job *job, const void *values, size_t count, size_t size) {
  strew_buffer *buffer = strew_job_buffer(job, count, size);
  void *host = strew_job_fill(job, buffer);
  if (host && count)
    memcpy(host, values, count * size);
  return host ? buffer : NULL;
}

void strew_job_free(strew_job *job, void *block) {
  strew_holding *holding = holding_of(job, block);
  if (holding) {
    holding->release(block);
    *holding = job->holdings[--job->holding_count];
  }
}

void strew_job_release(strew_job *job, strew_buffer *buffer) { strew_job_free(job, buffer); }

static void *on_host(strew_job *job, strew_buffer *buffer, bool will_write) {
  return strew_job_ok(job) &&
                 strew_job_check(job, strew_buffer_on_host(job->context, buffer, will_write))
             ? buffer->host
             : NULL;
}

void *strew_job_fill(strew_job *job, strew_buffer *buffer) { return on_host(job, buffer, true); }

const void *strew_job_view(strew_job *job, strew_buffer *buffer) {
  return on_host(job, buffer, false);
}

bool strew_job_peek(strew_job *job, strew_buffer *buffer, size_t offset, void *to, size_t bytes) {
  if (strew_job_ok(job) &&
      strew_job_check(job, strew_buffer_peek(job->context, buffer, offset, to, bytes)))
    return true;
  memset(to, 0, bytes);
  return false;
}

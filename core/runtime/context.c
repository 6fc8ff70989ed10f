#include "runtime/context.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "runtime/drivers.h"

enum { MAX_THREADS = 1024 };

const char *strew_version(void) { return STREW_VERSION; }

strew_context *strew_context_create(void) {
  strew_context *context = calloc(1, sizeof *context);
  if (!context)
    return NULL;
  context->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (context->c_locale) {
    const strew_host_modes modes = strew_enter(context);
    context->drivers = strew_drivers_create();
    strew_leave(&modes);
  }
  context->spares = strew_spares_open();
  if (!context->drivers || !context->spares) {
    strew_context_free(context);
    return NULL;
  }
  return context;
}

void strew_context_free(strew_context *context) {
  if (!context)
    return;
  strew_tables_empty(&context->tables);
  strew_spares_close(context->spares);
  strew_drivers_free(context->drivers);
  strew_step_slots_free(context->step_slots);
  if (context->c_locale)
    freelocale(context->c_locale);
  free(context->backend);
  free(context);
}

const char *strew_error_message(const strew_context *context) { return context->message; }

const strew_step_report *strew_last_report(const strew_context *context) {
  return &context->report;
}

strew_status strew_set_backend(strew_context *context, const char *selector) {
  char *copy = NULL;
  if (selector) {
    const strew_host_modes modes = strew_enter(context);
    const strew_status status = strew_selector_check(context, selector);
    strew_leave(&modes);
    if (status != STREW_OK)
      return status;
    copy = strdup(selector);
    if (!copy)
      return strew_fail_memory(context);
  }
  free(context->backend);
  context->backend = copy;
  return STREW_OK;
}

strew_status strew_set_threads(strew_context *context, int threads) {
  if (threads < 0 || threads > MAX_THREADS)
    return strew_fail(context, STREW_ERROR_INPUT, "threads must be from 1 to %d, not %d",
                      MAX_THREADS, threads);
  context->threads = threads;
  return STREW_OK;
}

void strew_set_log(strew_context *context, strew_log_fn *log, void *user) {
  context->log = log;
  context->log_user = user;
}

void strew_set_progress(strew_context *context, strew_progress_fn *progress, void *user) {
  context->progress = progress;
  context->progress_user = user;
}

/* Messages quote users' text, which must neither break the line nor steer a terminal. */
static void make_plain(char *line) {
  for (unsigned char *at = (unsigned char *)line; *at; at++)
    if (*at < ' ' || *at == 0x7F)
      *at = *at >= '\t' && *at <= '\r' ? ' ' : '?';
    else if (*at == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0)
      at[0] = at[1] = '?';
}

strew_status strew_fail_list(strew_context *context, strew_status status, const char *format,
                             va_list arguments) {
  char message[sizeof context->message];
  vsnprintf(message, sizeof message, format, arguments);
  make_plain(message);
  memcpy(context->message, message, strlen(message) + 1);
  context->faulty_param = context->faulty_group = NULL;
  return status;
}

strew_status strew_fail(strew_context *context, strew_status status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  strew_fail_list(context, status, format, arguments);
  va_end(arguments);
  return status;
}

strew_status strew_fail_param(strew_context *context, const char *param, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  strew_fail_list(context, STREW_ERROR_INPUT, format, arguments);
  va_end(arguments);
  context->faulty_param = param;
  return STREW_ERROR_INPUT;
}

strew_status strew_fail_within(strew_context *context, strew_status status, const char *group,
                               size_t index) {
  if (status == STREW_ERROR_INPUT) {
    context->faulty_param = context->faulty_group ? context->faulty_group : context->faulty_param;
    context->faulty_group = group;
    context->faulty_index = index;
  }
  return status;
}

strew_status strew_fail_memory(strew_context *context) {
  return strew_fail(context, STREW_ERROR_MEMORY, "out of memory");
}

void strew_log(strew_context *context, strew_log_level level, const char *format, ...) {
  if (!context->log)
    return;
  char line[sizeof context->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  make_plain(line);
  const strew_host_modes modes = strew_visit_host(context);
  context->log(context->log_user, level, line);
  strew_leave(&modes);
}

bool strew_tell_progress(strew_context *context, const char *step, double done) {
  if (!context->progress)
    return true;
  const strew_host_modes modes = strew_visit_host(context);
  const bool goes_on = context->progress(context->progress_user, step, done);
  strew_leave(&modes);
  return goes_on;
}

static strew_host_modes change_modes(strew_context *context, locale_t locale,
                                     const fenv_t *floating_point, bool are_ours) {
  strew_host_modes before = {
      .locale = uselocale(locale), .context = context, .are_ours = context->has_own_modes};
  fegetenv(&before.floating_point);
  if (floating_point)
    fesetenv(floating_point);
  context->has_own_modes = are_ours;
  return before;
}

strew_host_modes strew_enter(strew_context *context) {
  const strew_host_modes before = change_modes(context, context->c_locale, FE_DFL_ENV, true);
  if (!before.are_ours)
    context->host_modes = before;
  return before;
}

strew_host_modes strew_visit_host(strew_context *context) {
  const strew_host_modes *host = &context->host_modes;
  return context->has_own_modes ? change_modes(context, host->locale, &host->floating_point, false)
                                : change_modes(context, (locale_t)0, NULL, false);
}

void strew_leave(const strew_host_modes *modes) {
  fesetenv(&modes->floating_point);
  uselocale(modes->locale);
  modes->context->has_own_modes = modes->are_ours;
}

double strew_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

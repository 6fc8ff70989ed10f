/* The inside of a context. */
#ifndef STREW_CORE_CONTEXT_H
#define STREW_CORE_CONTEXT_H

#include <fenv.h>
#include <locale.h>
#include <stdarg.h>
#include <strew/step.h>

#include "runtime/spares.h"
#include "runtime/tables.h"

typedef struct strew_drivers strew_drivers;
typedef struct strew_step_slot strew_step_slot;

/* A thread's locale and floating-point modes, while others are in force. */
typedef struct strew_host_modes {
  locale_t locale;
  fenv_t floating_point;
  strew_context *context;
  bool are_ours;
} strew_host_modes;

struct strew_context {
  char message[1024];
  const char *faulty_param; /* The parameter that the last error was laid to, or NULL. */
  const char *faulty_group; /* NULL, or the group whose item `faulty_index` has that parameter. */
  size_t faulty_index;
  char *backend; /* From strew_set_backend(), or NULL. */
  /* A config's choice for the step at hand, or NULL. It yields to `backend` and STREW_BACKEND. */
  const char *config_backend;
  const struct strew_stage *stage;   /* The pipeline's stage that is running, or NULL. */
  struct strew_stage *planned_stage; /* The one that a check is planning, or NULL. */
  double seconds_ahead; /* The scalar driver's, for that stage and those after it; or 0. */
  int threads;
  strew_log_fn *log;
  void *log_user;
  strew_progress_fn *progress;
  void *progress_user;
  strew_step_report report;
  strew_transfers transfers;                     /* Since it was created. */
  char why[sizeof((strew_step_report *)0)->why]; /* Of the last choice of a device. */
  strew_drivers *drivers;
  strew_tables tables;
  strew_spares *spares;
  strew_step_slot *step_slots; /* The step modules, as a list. */
  bool were_steps_found;
  locale_t c_locale;
  bool has_own_modes;
  strew_host_modes host_modes; /* While it has. */
};

void strew_step_slots_free(strew_step_slot *slots);

strew_status strew_fail_list(strew_context *context, strew_status status, const char *format,
                             va_list arguments) __attribute__((format(printf, 3, 0)));
strew_status strew_fail_memory(strew_context *context);

/* Neither a decimal comma nor flush-to-zero in the host program may change a result. Every public
 * function that computes with floats, or reads or writes text, does so between these two. */
strew_host_modes strew_enter(strew_context *context);
void strew_leave(const strew_host_modes *modes);

/* Gives the host its own modes back for a callback, until strew_leave(). */
strew_host_modes strew_visit_host(strew_context *context);

/* Calls the progress callback, if there is one. False means stop. */
bool strew_tell_progress(strew_context *context, const char *step, double done);

/* Whether the caller or the environment has chosen a backend, which beats a config's. */
bool strew_backend_is_chosen(const strew_context *context);

/* Checks the spelling of a selector, or of a list of them. */
strew_status strew_selector_check(strew_context *context, const char *selector);

/* Seconds on a steady clock. */
double strew_now(void);

/* What this process may use: the machine's memory, or a lower limit set on the process. */
double strew_memory_limit(void);

#endif

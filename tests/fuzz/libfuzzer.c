/* libFuzzer's way in. FUZZ_TARGET names the target, and FUZZ_SECONDS its CPU time. The working
 * directory is an empty one. */
#include "targets.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* libFuzzer's own limits go by the wall clock, which says little on a busy machine. */
enum { SECONDS_PER_INPUT = 3 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const target *chosen;
static strew_context *context;
static timer_t watchdog;

void broken(const char *property, const char *detail) {
  dprintf(STDERR_FILENO, "SUMMARY: not true: %s: %.600s\n", property, detail);
  abort();
}

static timer_t cpu_timer(int signal_number) {
  struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = signal_number};
  timer_t timer = NULL;
  require(timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer) == 0, "");
  return timer;
}

static void wind(timer_t timer, long seconds) {
  timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_sec = seconds}, NULL);
}

static void start(void) {
  const char *name = getenv("FUZZ_TARGET"), *seconds = getenv("FUZZ_SECONDS");
  for (chosen = targets; chosen->name && (!name || strcmp(chosen->name, name) != 0);)
    chosen++;
  require(chosen->name, "FUZZ_TARGET names no target");
  context = strew_context_create();
  prepare_targets(context);
  watchdog = cpu_timer(SIGABRT);
  /* On this signal libFuzzer ends in good order. */
  if (seconds)
    wind(cpu_timer(SIGUSR1), strtol(seconds, NULL, 10));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  if (!chosen)
    start();
  wind(watchdog, SECONDS_PER_INPUT);
  feed(chosen, context, bytes, size);
  wind(watchdog, 0);
  return 0;
}

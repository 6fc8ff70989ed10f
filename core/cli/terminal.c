/* Standard error, the progress line and signals. */
#include "cli.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

static const double SECONDS_BEFORE_PROGRESS = 1, SECONDS_BETWEEN_DRAWINGS = 0.1;

static volatile sig_atomic_t is_interrupted, is_pipe_closed, is_progress_shown;
static bool may_show_progress, is_quiet_wanted;
static double next_drawing;

double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void on_signal(int number) {
  if (number == SIGPIPE) {
    is_pipe_closed = 1;
    return;
  }
  if (is_interrupted && number == SIGINT) {
    static const char message[] = CLEAR_LINE "strew: interrupted\n";
    size_t skipped = is_progress_shown ? 0 : sizeof CLEAR_LINE - 1;
    ssize_t written = write(STDERR_FILENO, message + skipped, sizeof message - 1 - skipped);
    (void)written;
    _exit(EXIT_INTERRUPTED);
  }
  is_interrupted = 1;
  /* A write to a stalled pipe may begin after this signal. The alarm breaks into that one too. */
  alarm(1);
}

void clear_progress(void) {
  /* A signal can break into the write, and the next message must then try again. */
  if (is_progress_shown && fputs(CLEAR_LINE, stderr) != EOF)
    is_progress_shown = 0;
}

static bool on_progress(void *user, const char *step, double done) {
  enum { WIDTH = 20 };
  (void)user;
  if (may_show_progress && now() >= next_drawing) {
    next_drawing = now() + SECONDS_BETWEEN_DRAWINGS;
    is_progress_shown = 1;
    fprintf(stderr, "\r%-12s [%-*.*s] %3d%%\033[K", step, WIDTH, (int)(done * WIDTH),
            "####################", (int)(done * 100));
  }
  return !is_interrupted;
}

static void on_log(void *user, strew_log_level level, const char *line) {
  (void)user;
  if (is_quiet_wanted && level != STREW_LOG_WARNING)
    return;
  complain(0, "%s%s", level == STREW_LOG_WARNING ? "warning: " : "", line);
}

void listen_to(strew_context *context, bool is_silent) {
  strew_set_progress(context, on_progress, NULL);
  strew_set_log(context, is_silent ? NULL : on_log, NULL);
}

void watch(strew_context *context, bool is_quiet) {
  /* No SA_RESTART: a read or write that waits on a pipe has to end too. */
  struct sigaction action = {.sa_handler = on_signal};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  sigaction(SIGALRM, &action, NULL);
  sigaction(SIGPIPE, &action, NULL);
  struct sigaction hang_up;
  if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) /* As by nohup. */
    sigaction(SIGHUP, &action, NULL);
  /* A file past the size limit then gives an ordinary error. */
  signal(SIGXFSZ, SIG_IGN);

  const char *terminal = getenv("TERM");
  is_quiet_wanted = is_quiet;
  may_show_progress =
      !is_quiet && isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
  next_drawing = now() + SECONDS_BEFORE_PROGRESS;
  listen_to(context, false);
}

void stop_progress(void) { may_show_progress = false; }

/* U+0080 to U+009F steer some terminals too. */
char *plain(const char *text, char copy[PLAIN_SIZE]) {
  char *to = copy;
  for (const unsigned char *at = (const unsigned char *)text; *at && to < copy + PLAIN_SIZE - 1;
       at++) {
    const bool is_wide_control = at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0;
    at += is_wide_control;
    *to++ = (char)(is_wide_control || *at < ' ' || *at == 0x7F ? '?' : *at);
  }
  *to = '\0';
  return copy;
}

int complain(int exit_status, const char *format, ...) {
  char message[PLAIN_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  clear_progress();
  fprintf(stderr, "strew: %s\n", plain(message, message));
  return exit_status;
}

int complain_unknown(const char *what, const char *prefix, const char *typed,
                     const char *const *words, size_t count) {
  char spelling[NAME_SIZE];
  const char *likely = strew_likely_word(typed, words, count);
  if (!likely)
    return complain(EXIT_USAGE, "unknown %s '%s%s'; see strew help", what, prefix, typed);
  return complain(EXIT_USAGE, "unknown %s '%s%s'; did you mean '%s%s'?", what, prefix, typed,
                  prefix, *prefix ? flag_spelling(likely, spelling) : likely);
}

int conclude(strew_context *context, strew_status status, const char *config) {
  clear_progress();
  if (status == STREW_OK)
    return 0;
  if (is_interrupted)
    return complain(EXIT_INTERRUPTED, "interrupted");
  if (is_pipe_closed && status == STREW_ERROR_RUN)
    return EXIT_PIPE_CLOSED;
  /* A place in the config opens the line, so that editors can jump to it. */
  const char *message = strew_error_message(context);
  if (config && strncmp(message, config, strlen(config)) == 0 && message[strlen(config)] == ':')
    fprintf(stderr, "%s\n", message);
  else
    complain(0, "%s", message);
  if (status == STREW_ERROR_INPUT)
    return EXIT_USAGE;
  return status == STREW_ERROR_BACKEND ? EXIT_NO_BACKEND : EXIT_FAILED;
}

int finish(int exit_status) {
  if (has_json_failed() && (exit_status == 0 || exit_status == EXIT_USAGE))
    return complain(EXIT_FAILED, "out of memory");
  bool has_failed = fflush(stdout) != 0 || ferror(stdout);
  if (exit_status != 0 || (!has_failed && !is_interrupted))
    return exit_status;
  if (is_interrupted)
    return complain(EXIT_INTERRUPTED, "interrupted");
  if (is_pipe_closed)
    return EXIT_PIPE_CLOSED;
  return complain(EXIT_FAILED, "cannot write to standard output: %s", strerror(errno));
}

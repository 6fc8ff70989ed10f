/* Progress, Ctrl-C and closed pipes. */
#include "program.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* It would take many seconds, but every test stops it early. */
#define LONG_JOB "exec strew run long.yaml --backend scalar --out stopped"

static char heard[1 << 18];
static size_t heard_length;

static int set_up(void **state) {
  return set_up_program(state) ||
         run_command("(echo 'domain: {size: [1, 1]}'; echo steps:; "
                     "yes -- '- noise: {resolution: 256, octaves: 8}' | head -2000; "
                     "echo '- write: last.npy') >long.yaml")
             ->status;
}

/* Gathers text until it holds `wanted` or, with NULL, until the end. */
static void listen_for(int descriptor, const char *wanted) {
  while (!wanted || !strstr(heard, wanted)) {
    ssize_t length = read(descriptor, heard + heard_length, sizeof heard - 1 - heard_length);
    if (length <= 0 && wanted)
      fail_msg("'%s' never came, but:\n%s", wanted, heard);
    if (length <= 0)
      return;
    heard_length += (size_t)length;
    heard[heard_length] = '\0';
  }
}

/* Starts a command that speaks into `ends[1]`, to be heard at `ends[0]`. */
static pid_t start_heard(const char *command, int out, const int ends[2]) {
  heard[heard_length = 0] = '\0';
  pid_t process = start_command(command, out, ends[1]);
  close(ends[1]);
  return process;
}

static int hear_out(pid_t process, int descriptor) {
  listen_for(descriptor, NULL);
  close(descriptor);
  return await_command(process)->status;
}

/* Lets more than a second pass for the program, without the work. */
static void hold(pid_t process) {
  kill(process, SIGSTOP);
  usleep(1100000);
  kill(process, SIGCONT);
}

static void test_a_signal_stops_the_run_cleanly(void **state) {
  (void)state;
  signal(SIGHUP, SIG_DFL);
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  for (size_t index = 0; index < COUNT_OF(signals); index++) {
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    pid_t process = start_heard(LONG_JOB, STDOUT_FILENO, ends);
    listen_for(ends[0], "noise");
    if (index == 0)
      hold(process);
    usleep(50000);
    kill(process, signals[index]);
    assert_int_equal(hear_out(process, ends[0]), 130);
    assert_non_null(strstr(heard, "strew: interrupted\n"));
    assert_null(strchr(heard, '%'));
    expect("test ! -e stopped", 0, "");
  }
}

static void open_terminal(int ends[2]) {
  ends[0] = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (ends[0] < 0 || unlockpt(ends[0]) != 0)
    skip();
  ends[1] = open(ptsname(ends[0]), O_RDWR | O_NOCTTY | O_CLOEXEC);
  setenv("TERM", "xterm", 1);
}

static void test_progress_shows_on_a_terminal_after_a_second(void **state) {
  (void)state;
  int ends[2];
  open_terminal(ends);
  pid_t process =
      start_heard("exec strew noise --size 1,1 --resolution 8 -o quick.npy", STDOUT_FILENO, ends);
  assert_int_equal(hear_out(process, ends[0]), 0);
  assert_null(strchr(heard, '%'));

  open_terminal(ends);
  process = start_heard(LONG_JOB, STDOUT_FILENO, ends);
  listen_for(ends[0], "noise");
  hold(process);
  listen_for(ends[0], "%");
  kill(process, SIGINT);
  assert_int_equal(hear_out(process, ends[0]), 130);
  const char *after = strrchr(heard, '%');
  assert_non_null(strstr(after, "\r\033[K"));
  assert_non_null(strstr(after, "strew: interrupted"));
}

/* Starts a job that prints more than a pipe holds, and waits for its first byte. */
static pid_t start_printing(int out[2], int ends[2]) {
  assert_int_equal(pipe2(out, O_CLOEXEC) | pipe2(ends, O_CLOEXEC), 0);
  pid_t process = start_heard(
      "exec strew sample --size 1,1 --min-distance 0.003 --quiet -o - -o after.csv", out[1], ends);
  close(out[1]);
  char first;
  assert_int_equal(read(out[0], &first, 1), 1);
  return process;
}

static void test_a_closed_pipe_is_quiet(void **state) {
  (void)state;
  int out[2], ends[2];
  pid_t process = start_printing(out, ends);
  close(out[0]);
  assert_int_equal(hear_out(process, ends[0]), 141);
  assert_string_equal(heard, "");
  expect("test ! -e after.csv", 0, "");
}

/* Ctrl-C comes twice, SIGTERM once. */
static void stop_stalled_run(int signal_number) {
  int out[2], ends[2];
  pid_t process = start_printing(out, ends);
  usleep(100000);
  kill(process, signal_number);
  usleep(100000);
  if (signal_number == SIGINT)
    kill(process, SIGINT);
  assert_int_equal(hear_out(process, ends[0]), 130);
  close(out[0]);
  assert_non_null(strstr(heard, "strew: interrupted\n"));
  expect("test ! -e after.csv", 0, "");
}

static void test_a_signal_ends_a_run_that_waits_on_a_pipe(void **state) {
  (void)state;
  stop_stalled_run(SIGINT);
  stop_stalled_run(SIGTERM);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_a_signal_stops_the_run_cleanly),
      cmocka_unit_test(test_progress_shows_on_a_terminal_after_a_second),
      cmocka_unit_test(test_a_closed_pipe_is_quiet),
      cmocka_unit_test(test_a_signal_ends_a_run_that_waits_on_a_pipe),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}

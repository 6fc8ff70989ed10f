#include "program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static outcome last;

int set_up_program(void **state) {
  char path[8192];
  snprintf(path, sizeof path, "%s:%s", STREW_PROGRAM_FOLDER, getenv("PATH"));
  return setenv("PATH", path, 1) || setenv("SOURCE", source_path("."), 1) ||
         unsetenv("STREW_BACKEND") || set_up_context(state);
}

pid_t start_command(const char *command, int out, int err) {
  pid_t process = fork();
  if (process == 0) {
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
  }
  assert_true(process > 0);
  return process;
}

const outcome *await_command(pid_t process) {
  int status;
  struct rusage usage;
  assert_int_equal(wait4(process, &status, 0, &usage), process);
  last.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  last.peak_kilobytes = usage.ru_maxrss;
  return &last;
}

static void take_text(FILE *file, char *text, size_t size) {
  rewind(file);
  text[fread(text, 1, size - 1, file)] = '\0';
  fclose(file);
}

const outcome *run_command(const char *command) {
  FILE *out = tmpfile(), *err = tmpfile();
  await_command(start_command(command, fileno(out), fileno(err)));
  take_text(out, last.out, sizeof last.out);
  take_text(err, last.err, sizeof last.err);
  return &last;
}

const outcome *expect(const char *command, int status, const char *text) {
  if (run_command(command)->status != status || !strstr(last.err, text))
    fail_msg("%s\nexpected status %d and '%s', got %d and:\n%s", command, status, text, last.status,
             last.err);
  return &last;
}

json_t *json_from(const char *command) {
  json_t *object = json_loads(expect(command, 0, "")->out, JSON_REJECT_DUPLICATES, NULL);
  if (!json_is_object(object))
    fail_msg("%s\ndid not print one JSON object, but:\n%s", command, last.out);
  return object;
}

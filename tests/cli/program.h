/* Runs the real program. A command is a line for the shell, in which `strew` is that program. */
#ifndef STREW_TEST_PROGRAM_H
#define STREW_TEST_PROGRAM_H

#include <jansson.h>
#include <support.h>
#include <sys/types.h>

typedef struct outcome {
  int status; /* The exit status, or -1 after a fatal signal. */
  long peak_kilobytes;
  char out[1 << 21], err[1 << 16];
} outcome;

/* As set_up_context(), and puts the program on the PATH. */
int set_up_program(void **state);

/* Starts a command with the given standard output and error. */
pid_t start_command(const char *command, int out, int err);

/* The next two return what is valid until the next command. */
const outcome *await_command(pid_t process);
const outcome *run_command(const char *command);

/* Fails the test unless the command ends with `status` and its standard error contains `text`. */
const outcome *expect(const char *command, int status, const char *text);

/* The one JSON object that a command prints. */
json_t *json_from(const char *command);

#endif

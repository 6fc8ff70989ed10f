/* Running client.c and judging what it prints. */
#ifndef STREW_TEST_RUN_CLIENT_H
#define STREW_TEST_RUN_CLIENT_H

#include "support.h"

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* Runs a shell command in which `client` is the client, and fails the test unless it succeeds.
 * Returns its standard output and error together, valid until the next call. */
const char *run(const char *command);

/* Goes before a command that needs rusticl's device, which is slow to start. */
#define WITH_LLVMPIPE "export RUSTICL_ENABLE=llvmpipe; "

size_t occurrences(const char *text, const char *part);

/* Skips the test unless a device on this platform is listed. */
void need_platform(const char *name);

/* Fails the test unless the command prints the known answer and a device that begins with
 * `device`, and nothing else. */
void assert_known_answer(const char *command, const char *device);

/* set_up_context(), in an environment without the user's own choices. */
int set_up_client(void **state);

#endif

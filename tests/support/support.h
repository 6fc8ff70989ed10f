/* What most tests need. */
#ifndef STREW_TEST_SUPPORT_H
#define STREW_TEST_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <strew/strew.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Fails the test, with the context's message, unless the call gives STREW_OK. */
#define assert_ok(context, call) check_status(context, call, STREW_OK, "", __FILE__, __LINE__)

/* Fails the test unless the call gives `status` and a message that contains `text`. */
#define assert_fails(context, call, status, text) \
  check_status(context, call, status, text, __FILE__, __LINE__)

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)

void check_status(strew_context *context, strew_status status, strew_status expected,
                  const char *text, const char *file, int line);
void check_between(double value, double low, double high, const char *name, const char *file,
                   int line);

/* A group's set-up and tear-down: the state is a context, and the working directory is a new,
 * empty folder that is removed afterwards. */
int set_up_context(void **state);
int tear_down_context(void **state);

/* set_up_context() on one thread. The harness tries more, and these jobs are too small for them. */
int set_up_one_thread(void **state);

/* The path of a file under the source tree's root, valid until the next call. */
const char *source_path(const char *relative);

/* The same for the real inputs that may lie beside the source tree. Skips the test without them. */
const char *data_path(const char *relative);

/* A seeded number from 0 up to 1. */
double next_random(uint64_t *state);

#endif

/* Inputs for the tests of select and instance. */
#ifndef STREW_TEST_CLOUDS_H
#define STREW_TEST_CLOUDS_H

#include "support.h"

#define NUMBERS(...) \
  ((strew_numbers){sizeof((double[]){__VA_ARGS__}) / sizeof(double), {__VA_ARGS__}})

/* Random points within 10 of `middle` along each axis. Their "number" counts from 0. */
strew_points *random_cloud(strew_context *context, int dimensions, size_t count, double middle);

/* Replaces `*result` by one with the attribute. */
void attach(strew_context *context, strew_result **result, strew_attribute attribute,
            const void *values);

/* Runs a config. `last` may be NULL. */
strew_status run_text(strew_context *context, const char *text, strew_result **last);

#endif

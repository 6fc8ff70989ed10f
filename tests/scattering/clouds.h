/* What the tests of select, instance and scenes share. */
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

/* Runs a config that must work, and gives its last result. */
strew_result *result_of(strew_context *context, const char *format, ...) STREW_PRINTF(2);

/* Where instance number `index` puts a vertex of its model, by its attributes alone. */
void place_vertex(strew_context *context, const strew_points *instances, size_t index,
                  const double vertex[3], double placed[3]);

/* Turns a vector by a quaternion's x, y, z and w. */
void turn_vector(const double rotation[4], double vector[3]);

int run_select_tests(void);
int run_instance_tests(void);
int run_scene_tests(void);
int run_tracing_tests(void);

#endif

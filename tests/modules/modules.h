#ifndef STREW_TEST_MODULES_H
#define STREW_TEST_MODULES_H

#include "../cli/program.h"

/* Fails the test unless every step of a config gives the same digest on `selector` as on scalar,
 * and runs there if it launches kernels. */
void assert_as_scalar(const char *config, const char *selector);

int run_batch_tests(void);
int run_example_tests(void);

#endif

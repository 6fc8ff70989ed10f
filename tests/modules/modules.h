#ifndef STREW_TEST_MODULES_H
#define STREW_TEST_MODULES_H

#include "../cli/program.h"

/* Fails the test unless every step of a config gives the same digest on `selector` as on scalar,
 * and runs there if it launches kernels. */
void assert_as_scalar(const char *config, const char *selector);

int test_batches(void);
int test_examples(void);

#endif

#ifndef STREW_TEST_INPUT_COMMON_H
#define STREW_TEST_INPUT_COMMON_H

#include "../cli/program.h"

void save_text(const char *path, const char *text);

/* A file of five pieces. The second and the fourth repeat, and each "%zu" in them counts up. */
typedef struct pattern {
  const char *path, *pieces[5];
} pattern;

void save_pattern(const pattern *file, size_t count);

/* Checks a config, shows a report, or reads any other file. Valid until the next call. */
const char *command_for(const char *path);

int run_growth_tests(void);
int run_idle_key_tests(void);
int run_limit_tests(void);
int run_saved_file_tests(void);
int run_text_tests(void);

#endif

/* The configs of this folder, which together have every step, reader and writer. */
#ifndef STREW_TEST_FAULTS_RUNS_H
#define STREW_TEST_FAULTS_RUNS_H

#include "../cli/program.h"

enum { CONFIG_COUNT = 4 };

/* Config number `index`, writing into `folder`. NULL on failure. Threads may call these three. */
strew_pipeline *load_config(strew_context *context, size_t index, const char *folder);

/* A hash of every step's digest and every file, or 0 on failure. `observer` may be NULL. */
uint64_t run_config(strew_context *context, size_t index, const char *folder,
                    strew_stage_fn *observer);

/* Of the names and contents of all files, hidden ones too. */
uint64_t hash_folder(const char *folder);

int test_hosts(void);
int test_outputs(void);
int test_threads(void);

#endif

#ifndef STREW_TESTS_WORLDS_COMMON_H
#define STREW_TESTS_WORLDS_COMMON_H

#include "support.h"

int run_window_tests(void);
int run_cut_tests(void);
int run_chunk_tests(void);

strew_pipeline *pipeline_of(strew_context *context, const char *format, ...) STREW_PRINTF(2);

/* Runs the pipeline, and frees it. */
strew_result *result_of(strew_context *context, strew_pipeline *pipeline);

/* Of an element's position and attributes. The normal counts only if asked for. */
uint64_t element_hash(strew_context *context, const strew_result *result, size_t element,
                      bool with_normal);

/* Of points, vertices or grid samples. */
void position_of(strew_context *context, const strew_result *result, size_t element,
                 double position[3]);

#endif

#include "configs.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

void save_text(const char *path, const char *text) {
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_true(fputs(text, file) >= 0);
  assert_int_equal(fclose(file), 0);
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

strew_pipeline *parse_config(strew_context *context, const char *text) {
  strew_pipeline *pipeline;
  assert_ok(context, strew_pipeline_parse(context, "job.yaml", text, strlen(text), &pipeline));
  return pipeline;
}

digest pipeline_digest(strew_context *context, strew_pipeline *pipeline) {
  strew_result *result;
  digest last;
  assert_ok(context, strew_pipeline_run(context, pipeline, &result));
  strew_pipeline_free(pipeline);
  assert_ok(context, strew_result_digest(context, result, last.text));
  strew_result_free(result);
  return last;
}

digest config_digest(strew_context *context, const char *text) {
  return pipeline_digest(context, parse_config(context, text));
}

void assert_same_result(strew_context *context, const char *text, const char *other_text) {
  if (strcmp(config_digest(context, text).text, config_digest(context, other_text).text) != 0)
    fail_msg("these differ:\n%s\n-- and --\n%s", text, other_text);
}

strew_status check_config(strew_context *context, const void *bytes, size_t size) {
  strew_pipeline *pipeline;
  strew_status status = strew_pipeline_parse(context, "job.yaml", bytes, size, &pipeline);
  if (status == STREW_OK)
    status = strew_pipeline_check(context, pipeline);
  strew_pipeline_free(pipeline);
  return status;
}

void assert_refused(strew_context *context, const refusal *refusals, size_t count) {
  size_t misses = 0;
  for (const refusal *at = refusals; at < refusals + count; at++) {
    strew_status status = check_config(context, at->text, strlen(at->text));
    if (status == STREW_ERROR_INPUT && strstr(strew_error_message(context), at->message))
      continue;
    misses++;
    print_error("%s\n  expected: %s\n  got: %s\n", at->text, at->message,
                status == STREW_OK ? "no error" : strew_error_message(context));
  }
  assert_int_equal(misses, 0);
}

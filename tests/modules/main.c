#include <stdio.h>
#include <string.h>

#include "modules.h"

static json_t *report_of(const char *config, const char *selector) {
  char command[512];
  snprintf(command, sizeof command, "strew run %s --json --backend %s", config, selector);
  return json_from(command);
}

static const char *text_of(const json_t *report, size_t step, const char *key) {
  return json_string_value(
      json_object_get(json_array_get(json_object_get(report, "steps"), step), key));
}

void assert_as_scalar(const char *config, const char *selector) {
  json_t *expected = report_of(config, "scalar"), *found = report_of(config, selector);
  assert_non_null(text_of(expected, 0, "digest"));
  for (size_t step = 0; text_of(expected, step, "digest"); step++) {
    if (strcmp(text_of(expected, step, "digest"), text_of(found, step, "digest")) != 0)
      fail_msg("step %zu of %s differs on %s", step + 1, config, selector);
    if (strcmp(text_of(expected, step, "device"), "host") != 0)
      assert_memory_equal(text_of(found, step, "device"), selector, strcspn(selector, ":"));
  }
  json_decref(expected);
  json_decref(found);
}

int main(void) { return run_batch_tests() + run_example_tests(); }

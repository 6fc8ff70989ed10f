#include "common.h"

#include <stdlib.h>
#include <string.h>

json_t *member(const json_t *json, const char *path) {
  for (const char *at = path; *at; at += strspn(at, ".")) {
    const size_t length = strcspn(at, ".");
    json = json_is_array(json) ? json_array_get(json, strtoul(at, NULL, 10))
                               : json_object_getn(json, at, length);
    at += length;
  }
  return (json_t *)json;
}

double number(const json_t *json, const char *path) {
  if (!json_is_number(member(json, path)))
    fail_msg("%s is no number", path);
  return json_number_value(member(json, path));
}

const char *text(const json_t *json, const char *path) {
  if (!json_is_string(member(json, path)))
    fail_msg("%s is no text", path);
  return json_string_value(member(json, path));
}

int set_up_card(void **state) {
  return setenv("STREW_PLUGIN_PATH", CARD_FOLDER, 1) || set_up_program(state) ||
         run_command("mkdir scratch none && cat > hills.yaml <<END\n"
                     "domain: {size: [100, 100]}\n"
                     "steps:\n"
                     "  - sample: {method: random, count: 1000, backend: scalar}\n"
                     "  - noise: {wavelength: 20, as: heights}\n"
                     "  - color\n"
                     "  - write: hills.csv\n"
                     "END")
             ->status ||
         setenv("TMPDIR", "scratch", 1) || setenv("OCL_ICD_VENDORS", "none", 1);
}

static int (*const groups[])(void) = {test_compare, test_mixing};

int main(void) {
  int failures = 0;
  for (size_t index = 0; index < COUNT_OF(groups); index++) {
    failures |= groups[index]();
    unsetenv("TMPDIR");
  }
  return failures;
}

#include "run_client.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "known_answer.h"

void check_contains(const char *text, const char *part, const char *file, int line) {
  if (strstr(text, part))
    return;
  print_error("expected '%s' in:\n%s\n", part, text);
  _fail(file, line);
}

const char *run(const char *command) {
  static char output[16384];
  char script[1024];
  snprintf(script, sizeof script, "exec 2>&1; PATH=\"$CLIENT_FOLDER:$PATH\"; %s", command);
  FILE *pipe = popen(script, "r");
  assert_non_null(pipe);
  output[fread(output, 1, sizeof output - 1, pipe)] = '\0';
  if (pclose(pipe) != 0)
    fail_msg("'%s' failed:\n%s", command, output);
  return output;
}

size_t occurrences(const char *text, const char *part) {
  size_t count = 0;
  for (; (text = strstr(text, part)); text++)
    count++;
  return count;
}

void need_platform(const char *name) {
  static char devices[4096];
  if (!*devices)
    snprintf(devices, sizeof devices, "%s", run(WITH_LLVMPIPE "client devices"));
  char part[64];
  snprintf(part, sizeof part, " on %s", name);
  if (!strstr(devices, part))
    skip();
}

void assert_known_answer(const char *command, const char *device) {
  char expected[128];
  snprintf(expected, sizeof expected, "hash %016" PRIx64 "\nran on %s", (uint64_t)PROBE_ANSWER_HASH,
           device);
  const char *output = run(command);
  if (strncmp(output, expected, strlen(expected)) != 0 || occurrences(output, "\n") != 2)
    fail_msg("'%s' should print:\n%s\nbut printed:\n%s", command, expected, output);
}

int set_up_client(void **state) {
  static const char *const choices[] = {"STREW_CACHE_DIR",           "STREW_OPENCL_LANES",
                                        "STREW_OPENCL_SOFT_DOUBLES", "STREW_OPENCL_STANDARD",
                                        "STREW_PLUGIN_PATH",         "RUSTICL_ENABLE"};
  for (size_t index = 0; index < COUNT_OF(choices); index++)
    unsetenv(choices[index]);
  return setenv("CLIENT_FOLDER", CLIENT_FOLDER, 1) || set_up_context(state);
}

#include "support.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char scratch_folder[PATH_MAX];

void check_status(strew_context *context, strew_status status, strew_status expected,
                  const char *text, const char *file, int line) {
  if (status == expected && strstr(strew_error_message(context), text))
    return;
  print_error("expected status %d and '%s', got %d and '%s'\n", expected, text, status,
              strew_error_message(context));
  _fail(file, line);
}

void check_between(double value, double low, double high, const char *name, const char *file,
                   int line) {
  if (value >= low && value <= high)
    return;
  print_error("%s is %.17g, outside %.17g to %.17g\n", name, value, low, high);
  _fail(file, line);
}

int set_up_context(void **state) {
  const char *parent = getenv("TMPDIR");
  snprintf(scratch_folder, sizeof scratch_folder, "%s/strew-test-XXXXXX", parent ? parent : "/tmp");
  *state = strew_context_create();
  return !*state || !mkdtemp(scratch_folder) || chdir(scratch_folder);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

int tear_down_context(void **state) {
  strew_context_free(*state);
  return chdir("/") || nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *source_path(const char *relative) {
  static char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s", STREW_SOURCE_ROOT, relative);
  return path;
}

const char *data_path(const char *relative) {
  static char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/../shared/data/%s", STREW_SOURCE_ROOT, relative);
  if (access(path, R_OK) != 0)
    skip();
  return path;
}

double next_random(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  const uint64_t mixed = (*state ^ *state >> 32) * 0xD6E8FEB86659FD93U;
  return (double)(mixed >> 11) * 0x1p-53;
}

int set_up_one_thread(void **state) {
  return set_up_context(state) || strew_set_threads(*state, 1) != STREW_OK;
}

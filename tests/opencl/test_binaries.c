/* The cache of compiled kernels. */
#include <glob.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "run_client.h"
#include "runtime/cache.h"

#define PROBE "client probe opencl:portable"

typedef struct cache_file {
  strew_cache_key key;
  ino_t inode; /* Changes when the file is written again. */
} cache_file;

static cache_file only_file(void) {
  glob_t found;
  assert_int_equal(glob("cache/*", 0, NULL, &found), 0);
  assert_int_equal(found.gl_pathc, 1);
  struct stat status;
  assert_int_equal(stat(found.gl_pathv[0], &status), 0);
  cache_file file = {.inode = status.st_ino};
  assert_int_equal(
      sscanf(found.gl_pathv[0], "cache/%16" SCNx64 "%16" SCNx64, &file.key.high, &file.key.low), 2);
  globfree(&found);
  return file;
}

static bool is_whole(cache_file file) {
  size_t size = 0;
  unsigned char *binary = strew_cache_load(file.key, &size);
  const bool was_loaded = binary != NULL;
  free(binary);
  return was_loaded;
}

static void start_empty(void) {
  need_platform("Portable");
  run("rm -rf cache");
  setenv("STREW_CACHE_DIR", "cache", 1);
}

static cache_file start_filled(void) {
  start_empty();
  assert_known_answer(PROBE, "opencl:");
  return only_file();
}

static void assert_rebuilt(void) {
  const cache_file before = only_file();
  assert_known_answer(PROBE, "opencl:");
  assert_int_not_equal(only_file().inode, before.inode);
  assert_true(is_whole(only_file()));
}

static void a_second_run_uses_the_binary(void **state) {
  (void)state;
  const cache_file first = start_filled();
  assert_known_answer(PROBE, "opencl:");
  assert_int_equal(only_file().inode, first.inode);
}

static void a_damaged_file_is_rebuilt(void **state) {
  (void)state;
  static const char *const damages[] = {
      "truncate -s 0 cache/*",
      "truncate -s -1000 cache/*",
      "printf 'bad sector' | dd of=$(echo cache/*) bs=1 seek=9000 conv=notrunc",
  };
  const cache_file file = start_filled();
  for (size_t index = 0; index < COUNT_OF(damages); index++) {
    run(damages[index]);
    assert_false(is_whole(file));
    assert_rebuilt();
  }
}

/* As after an update that leaves the runtime's version as it was. */
static void a_binary_that_the_runtime_refuses_is_rebuilt(void **state) {
  (void)state;
  const cache_file file = start_filled();
  static const unsigned char foreign[256] = "made by another compiler";
  strew_cache_store(file.key, foreign, sizeof foreign);
  assert_true(is_whole(file));
  assert_rebuilt();
}

static void each_device_has_its_own_files(void **state) {
  (void)state;
  need_platform("rusticl");
  start_filled();
  assert_known_answer(WITH_LLVMPIPE "client probe opencl:llvmpipe", "opencl:");
  assert_int_equal(occurrences(run("ls cache"), ".bin\n"), 2);
}

static void every_part_of_a_key_counts(void **state) {
  (void)state;
  const uint64_t old = strew_cache_key_of((const char *[]){"source", "3.1", NULL}).low;
  assert_int_equal(old, strew_cache_key_of((const char *[]){"source", "3.1", NULL}).low);
  assert_int_not_equal(old, strew_cache_key_of((const char *[]){"source", "3.2", NULL}).low);
  assert_int_not_equal(old, strew_cache_key_of((const char *[]){"source3", ".1", NULL}).low);
}

static void a_cache_that_cannot_be_written_does_no_harm(void **state) {
  (void)state;
  start_empty();
  assert_known_answer("mkdir -m 500 cache; " PROBE, "opencl:");
  /* Permissions do not stop root, but these do. */
  assert_known_answer(": >file; STREW_CACHE_DIR=file/cache " PROBE, "opencl:");
  start_filled();
  assert_known_answer("name=$(echo cache/*); rm $name; mkdir $name; " PROBE, "opencl:");
  assert_false(is_whole(only_file()));
}

static void two_runs_at_once_agree(void **state) {
  (void)state;
  start_empty();
  assert_known_answer(PROBE " >other 2>&1 & " PROBE " && wait $!", "opencl:");
  assert_known_answer("cat other", "opencl:");
  assert_true(is_whole(only_file()));
}

static void the_folder_follows_the_environment(void **state) {
  (void)state;
  need_platform("Portable");
  /* PoCL's own cache stays where it is, which saves compiling. */
  run("set -e; export POCL_CACHE_DIR=\"${XDG_CACHE_HOME:-$PWD}/pocl/kcache\";"
      "export HOME=\"$PWD/home\" XDG_CACHE_HOME=\"$PWD/xdg\" STREW_CACHE_DIR='own/a b';" PROBE
      "; ls 'own/a b'/*.bin; test ! -e xdg/strew;"
      "STREW_CACHE_DIR=; " PROBE "; ls xdg/strew/*.bin; test ! -e home/.cache/strew;"
      "unset XDG_CACHE_HOME; " PROBE "; ls home/.cache/strew/*.bin");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_second_run_uses_the_binary),
      cmocka_unit_test(a_damaged_file_is_rebuilt),
      cmocka_unit_test(a_binary_that_the_runtime_refuses_is_rebuilt),
      cmocka_unit_test(each_device_has_its_own_files),
      cmocka_unit_test(every_part_of_a_key_counts),
      cmocka_unit_test(a_cache_that_cannot_be_written_does_no_harm),
      cmocka_unit_test(two_runs_at_once_agree),
      cmocka_unit_test(the_folder_follows_the_environment),
  };
  return cmocka_run_group_tests(tests, set_up_client, tear_down_context);
}

/* harness TARGET [CASE...]: runs the configs in cases/ on one kind of device, and compares every
 * step's result and figures with those pinned in digests.txt, which the scalar driver made.
 *
 * `harness pin [CASE...]` prints that file's lines anew. rusticl and Oclgrind are slow, and skip
 * cases named large-*.
 */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "support.h"

#define CASES "tests/harness/cases/*.yaml"
#define EXAMPLES "configs/*.yaml"

enum { DIGEST_SIZE = 17 };

static char **chosen_cases;

static const char *relative(const char *path) { return path + strlen(source_path("")); }

static bool is_chosen(const char *path) {
  for (char **name = chosen_cases; *name; name++)
    if (strstr(relative(path), *name))
      return true;
  return !*chosen_cases;
}

static uint64_t fold_report(uint64_t hash, const strew_stage_report *report) {
  hash = XXH3_64bits_withSeed(report->digest, strlen(report->digest), hash);
  for (size_t index = 0; index < report->run.figure_count; index++)
    hash = XXH3_64bits_withSeed(&report->run.figures[index].value, sizeof(double), hash);
  return hash;
}

static void run_config(strew_context *context, const char *path, const char *backend,
                       char digest[DIGEST_SIZE]) {
  strew_pipeline *pipeline = NULL;
  assert_ok(context, strew_set_backend(context, backend));
  assert_ok(context, strew_pipeline_load(context, path, &pipeline));
  /* No digest covers a picture, and a wide one takes seconds. Not every example writes one. */
  if (strncmp(relative(path), "configs/", 8) == 0)
    (void)strew_pipeline_set(context, pipeline, "write.width", "64");
  strew_pipeline_set_digests(pipeline, true);
  assert_ok(context, strew_pipeline_run(context, pipeline, NULL));
  uint64_t hash = 0;
  const strew_stage_report *report = NULL;
  for (size_t index = 0; (report = strew_pipeline_report_at(pipeline, index)); index++) {
    const char *device = report->run.device;
    if (strcmp(device, "host") != 0)
      assert_memory_equal(device, backend, strcspn(backend, ":"));
    hash = fold_report(hash, report);
  }
  strew_pipeline_free(pipeline);
  snprintf(digest, DIGEST_SIZE, "%016llx", (unsigned long long)hash);
}

static bool is_pinned(const char *name, const char *digest) {
  char wanted[256];
  char line[256];
  snprintf(wanted, sizeof wanted, "%s  %s\n", digest, name);
  FILE *file = fopen(source_path("tests/harness/digests.txt"), "r");
  assert_non_null(file);
  bool is_found = false;
  while (!is_found && fgets(line, sizeof line, file))
    is_found = !strcmp(line, wanted);
  fclose(file);
  return is_found;
}

/* Makes its own context, since drivers read the environment when they start. */
/* llvmpipe takes over half a minute to compile each of these. */
static bool is_too_slow(const char *path, const char *backend) {
  return strstr(path, "/large-") ||
         (strstr(backend, "llvmpipe") &&
          (strstr(path, "/relax-space") || strstr(path, "/methods-surface")));
}

static void check_configs(const char *pattern, const char *backend, int threads, bool is_slow) {
  glob_t paths;
  assert_int_equal(glob(source_path(pattern), 0, NULL, &paths), 0);
  strew_context *context = strew_context_create();
  assert_ok(context, strew_set_threads(context, threads));
  int wrong = 0;
  for (char **path = paths.gl_pathv; *path; path++) {
    if (!is_chosen(*path) || (is_slow && is_too_slow(relative(*path), backend)))
      continue;
    char digest[DIGEST_SIZE];
    const clock_t start = clock();
    run_config(context, *path, backend, digest);
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (seconds >= 1)
      print_message("%.1f CPU-seconds for %s\n", seconds, relative(*path));
    if (!is_pinned(relative(*path), digest)) {
      print_error("not as pinned, on %s with %d threads: %s  %s\n", backend, threads, digest,
                  relative(*path));
      wrong++;
    }
  }
  strew_context_free(context);
  globfree(&paths);
  assert_int_equal(wrong, 0);
}

static bool has_device(const char *text) {
  strew_context *context = strew_context_create();
  const strew_device_info *device = NULL;
  size_t index = 0;
  while ((device = strew_device_at(context, index++)))
    if (strstr(device->platform, text) || !strcmp(device->features, text))
      break;
  const bool is_found = device != NULL;
  strew_context_free(context);
  return is_found;
}

static void scalar(void **state) {
  (void)state;
  check_configs(CASES, "scalar", 1, false);
}

static void check_instruction_set(const char *name) {
  setenv("STREW_ISA", name, 1);
  if (!has_device(name))
    skip();
#ifdef __SANITIZE_ADDRESS__
  /* Fewer threads would touch the same memory. */
  static const int thread_counts[] = {7};
#else
  static const int thread_counts[] = {1, 2, 7};
#endif
  for (size_t index = 0; index < COUNT_OF(thread_counts); index++)
    check_configs(CASES, "openmp", thread_counts[index], false);
}

static void openmp_baseline(void **state) { (void)state, check_instruction_set("baseline"); }
static void openmp_avx2(void **state) { (void)state, check_instruction_set("avx2"); }
static void openmp_avx512(void **state) { (void)state, check_instruction_set("avx512"); }

static void check_runtime(const char *platform, const char *selector, bool is_slow) {
  if (!has_device(platform))
    skip();
  check_configs(CASES, selector, 0, is_slow && !*chosen_cases);
}

static void check_pocl(const char *specialises) {
  setenv("POCL_WORK_GROUP_SPECIALIZATION", specialises, 1);
  check_runtime("Portable", "opencl:portable", false);
}

/* As users run it. */
static void pocl(void **state) { (void)state, check_pocl("1"); }

/* Compiles in a third of the time. The caches are its own, so that no other run gets this code. */
static void pocl_unoptimised(void **state) {
  (void)state;
  setenv("POCL_EXTRA_BUILD_FLAGS", "-cl-opt-disable -DNO_INLINING", 1);
  setenv("POCL_CACHE_DIR", HARNESS_FOLDER "/unoptimised/pocl", 1);
  setenv("STREW_CACHE_DIR", HARNESS_FOLDER "/unoptimised/strew", 1);
  check_pocl("0");
}

static void rusticl(void **state) {
  (void)state;
  /* llvmpipe emits most loads and stores once for each lane. */
  setenv("LP_NATIVE_VECTOR_WIDTH", "128", 0);
  check_runtime("rusticl", "opencl:llvmpipe", true);
}

/* Oclgrind reports to its log, and lets the program succeed. */
static void oclgrind(void **state) {
  (void)state;
  check_configs(CASES, "opencl:oclgrind", 0, true);
  const char *path = getenv("OCLGRIND_LOG");
  struct stat log = {0};
  assert_true(path && stat(path, &log) == 0);
  if (log.st_size)
    fail_msg("Oclgrind found faults; see %s", path);
}

/* For a runtime, card or driver that the tests do not know. */
static void selected(void **state) {
  (void)state;
  const char *selector = getenv("STREW_BACKEND");
  if (selector)
    check_configs(CASES, selector, 0, false);
  else
    fail_msg("set STREW_BACKEND to the device's selector");
}

static void examples(void **state) {
  (void)state;
  check_configs(EXAMPLES, "openmp", 0, false);
}

/* The witness driver writes the name of each kernel that it is given. */
static void every_kernel_has_a_small_case(void **state) {
  (void)state;
  static const char *const kernels[] = {
#define KERNEL_ENTRY(family, name, ...) #name,
#include "list.h"
  };
  setenv("STREW_PLUGIN_PATH", HARNESS_FOLDER, 1);
  check_configs(CASES, "witness", 1, true);
  int missing = 0;
  for (size_t index = 0; index < COUNT_OF(kernels); index++) {
    struct stat mark;
    /* Opening a device runs the probe. Ids come only with a window's margin, which is large. */
    const bool is_excused =
        !strcmp(kernels[index], "probe") || !strcmp(kernels[index], "sample_name");
    if (stat(kernels[index], &mark) != 0 && !is_excused) {
      print_error("no small case runs %s\n", kernels[index]);
      missing++;
    }
  }
  assert_int_equal(missing, 0);
}

static int print_digests(void) {
  void *context = NULL;
  glob_t paths;
  if (set_up_context(&context) || glob(source_path(EXAMPLES), 0, NULL, &paths) ||
      glob(source_path(CASES), GLOB_APPEND, NULL, &paths))
    return 1;
  for (char **path = paths.gl_pathv; *path; path++) {
    if (!is_chosen(*path))
      continue;
    char digest[DIGEST_SIZE];
    run_config(context, *path, strstr(relative(*path), "/cases/") ? "scalar" : "openmp", digest);
    printf("%s  %s\n", digest, relative(*path));
  }
  globfree(&paths);
  return tear_down_context(&context);
}

int main(int count, char **arguments) {
  if (count < 2)
    return 2;
  chosen_cases = arguments + 2;
  /* The harness is for our own kernels. */
  setenv("STREW_CLBLAST", "0", 1);
  if (!strcmp(arguments[1], "pin"))
    return print_digests();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(scalar),      cmocka_unit_test(openmp_baseline),
      cmocka_unit_test(openmp_avx2), cmocka_unit_test(openmp_avx512),
      cmocka_unit_test(pocl),        cmocka_unit_test(rusticl),
      cmocka_unit_test(oclgrind),    cmocka_unit_test(every_kernel_has_a_small_case),
      cmocka_unit_test(examples),    cmocka_unit_test(pocl_unoptimised),
      cmocka_unit_test(selected),
  };
  for (size_t index = 0; index < COUNT_OF(tests); index++) {
    const struct CMUnitTest one[] = {tests[index]};
    if (!strcmp(tests[index].name, arguments[1]))
      return cmocka_run_group_tests(one, set_up_context, tear_down_context);
  }
  fprintf(stderr, "harness: there is no target %s\n", arguments[1]);
  return 2;
}

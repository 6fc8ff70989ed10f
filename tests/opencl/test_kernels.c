/* Building and launching kernels, in every way that the driver can. */
#include <stdio.h>
#include <string.h>

#include "run_client.h"

/* This is where the pinned hash comes from. */
static void the_known_answer_is_the_scalar_drivers(void **state) {
  (void)state;
  assert_known_answer("client probe scalar", "scalar");
}

static void assert_chain_as_scalar(const char *command) {
  char expected[64];
  const char *scalar = run("client chain scalar");
  assert_contains(scalar, "hash ");
  snprintf(expected, sizeof expected, "%.*sran on opencl:", (int)strcspn(scalar, "\n") + 1, scalar);
  const char *output = run(command);
  assert_contains(output, expected);
  assert_int_equal(occurrences(output, "\n"), 2);
}

static void a_cpu_uses_lanes(void **state) {
  (void)state;
  need_platform("Portable");
  assert_chain_as_scalar("client chain opencl:portable");
  const char *output = run("client shapes opencl:portable");
  assert_contains(output, "\nran on opencl:");
  assert_true(!strncmp(output, "lanes 8\n", 8) || !strncmp(output, "lanes 16\n", 9));
}

/* Under ASan. PoCL leaks nothing unless it compiles, so the second run needs no suppressions. */
static void every_opencl_object_is_released(void **state) {
  (void)state;
  need_platform("Portable");
  run("client shapes opencl:portable");
  assert_contains(run("LSAN_OPTIONS= OCL_ICD_VENDORS=pocl.icd client shapes opencl"), "ran on");
}

/* A runtime's compiler takes minutes with ASan's allocator, and the driver's code is the same. */
static void skip_under_asan(void) {
#ifdef __SANITIZE_ADDRESS__
  skip();
#endif
}

static void a_device_without_doubles_agrees(void **state) {
  (void)state;
  skip_under_asan();
  need_platform("rusticl");
  assert_contains(run(WITH_LLVMPIPE "client devices"), "on rusticl: CL1.2, 1 lane, soft doubles");
  assert_chain_as_scalar(WITH_LLVMPIPE "client chain opencl:llvmpipe");
  assert_contains(run(WITH_LLVMPIPE "client shapes opencl:llvmpipe"), "lanes 1\nran on opencl:");
}

static void llvmpipe_gives_no_wrong_result_from_a_loop(void **state) {
  (void)state;
  need_platform("rusticl");
  assert_contains(run(WITH_LLVMPIPE "client short-loop opencl:llvmpipe"), "ran on opencl:");
  const char *output = run(WITH_LLVMPIPE "client long-loop opencl:llvmpipe");
  if (!strstr(output, "ran on opencl:"))
    assert_contains(output, "more turns of its loops");
}

#define LIKE_A_GPU \
  "export STREW_OPENCL_STANDARD=CL3.0 STREW_OPENCL_SOFT_DOUBLES=1 POCL_MAX_WORK_GROUP_SIZE=1; "

static void a_work_group_limit_of_one_works_in_opencl_3(void **state) {
  (void)state;
  skip_under_asan();
  need_platform("Portable");
  assert_contains(run(LIKE_A_GPU "client devices"), "Language: CL3.0, 1 lane, soft doubles");
  assert_known_answer(LIKE_A_GPU "client probe opencl:portable", "opencl:");
  assert_contains(run(LIKE_A_GPU "client shapes opencl:portable"), "lanes 1\nran on opencl:");
}

#define EIGHT_LANES "export STREW_OPENCL_STANDARD=cl2.0 STREW_OPENCL_LANES=8; "

static void eight_lanes_work_in_opencl_2(void **state) {
  (void)state;
  skip_under_asan();
  need_platform("Portable");
  assert_contains(run(EIGHT_LANES "client devices"), "Language: CL2.0, 8 lanes, native doubles");
  assert_known_answer(EIGHT_LANES "client probe opencl:portable", "opencl:");
}

static void oclgrind_finds_no_fault(void **state) {
  (void)state;
  skip_under_asan();
  if (!*run("command -v oclgrind || true"))
    skip();
  /* Oclgrind preloads its runtime, which ASan takes for a wrongly linked program. */
  assert_chain_as_scalar("ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 "
                         "oclgrind --data-races --check-api client chain opencl");
}

static void a_compile_error_gives_the_log(void **state) {
  (void)state;
  need_platform("Portable");
  const char *message = strstr(run("client broken opencl:portable"), "status 5: opencl:");
  assert_non_null(message);
  assert_contains(message, "building the kernel visit gave CL_BUILD_PROGRAM_FAILURE: ");
  assert_contains(message, "a slip of the pen");
  assert_int_equal(occurrences(message, "\n"), 1);
}

static void a_buffer_past_the_limit_gives_both_sizes(void **state) {
  (void)state;
  need_platform("Portable");
  const char *output = run("POCL_MEMORY_LIMIT=1 client huge opencl:portable,scalar");
  assert_contains(output, "a buffer of 300000000 bytes is needed, but its largest holds 268435456");
  assert_contains(output, "ran on scalar");
}

static void contexts_on_threads_agree(void **state) {
  (void)state;
  need_platform("Portable");
  char hash[32];
  snprintf(hash, sizeof hash, "%s", run("client probe scalar | head -n 1"));
  /* The second keeps the loader from starting the runtimes itself, on one thread. */
  static const char *const commands[] = {
      "STREW_CACHE_DIR=threads client threads opencl:portable",
      "OCL_ICD_PLATFORM_SORT=none STREW_CACHE_DIR=threads client threads opencl:portable"};
  for (size_t index = 0; index < COUNT_OF(commands); index++) {
    const char *output = run(commands[index]);
    if (occurrences(output, hash) != 8 || occurrences(output, "ran on opencl:") != 8)
      fail_msg("not eight right answers:\n%s", output);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_known_answer_is_the_scalar_drivers),
      cmocka_unit_test(a_cpu_uses_lanes),
      cmocka_unit_test(every_opencl_object_is_released),
      cmocka_unit_test(a_device_without_doubles_agrees),
      cmocka_unit_test(llvmpipe_gives_no_wrong_result_from_a_loop),
      cmocka_unit_test(a_work_group_limit_of_one_works_in_opencl_3),
      cmocka_unit_test(eight_lanes_work_in_opencl_2),
      cmocka_unit_test(oclgrind_finds_no_fault),
      cmocka_unit_test(a_compile_error_gives_the_log),
      cmocka_unit_test(a_buffer_past_the_limit_gives_both_sizes),
      cmocka_unit_test(contexts_on_threads_agree),
  };
  return cmocka_run_group_tests(tests, set_up_client, tear_down_context);
}

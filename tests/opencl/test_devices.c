/* Choosing a device, and doing without one that is missing or fails. */
#include <string.h>
#include <unistd.h>

#include "run_client.h"

/* Only PoCL and llvmpipe, in that order, whatever else this machine has. */
#define TWO_DEVICES                                           \
  WITH_LLVMPIPE                                               \
  "mkdir -p two; cp /etc/OpenCL/vendors/pocl.icd two/b.icd; " \
  "cp /etc/OpenCL/vendors/rusticl.icd two/a.icd; export OCL_ICD_VENDORS=\"$PWD/two\"; "
#define LARGE_JOB "CLIENT_SCALAR_SECONDS=1e6 "
#define MOCKS "export STREW_PLUGIN_PATH=\"$CLIENT_FOLDER\"; "

static void assert_ran_on_host(const char *output) {
  if (!strstr(output, "ran on openmp\n"))
    assert_contains(output, "ran on scalar\n");
}

static void selectors_pick_devices(void **state) {
  (void)state;
  need_platform("Portable");
  need_platform("rusticl");
  assert_known_answer(TWO_DEVICES "client probe opencl", "opencl:0");
  assert_known_answer(TWO_DEVICES "client probe opencl:cpu", "opencl:0");
  assert_known_answer(TWO_DEVICES "client probe opencl:1", "opencl:1");
  assert_known_answer(TWO_DEVICES "client probe 'OpenCL:portable computing'", "opencl:0");
  assert_known_answer(TWO_DEVICES "client probe 'opencl:gpu, opencl:7, opencl:LLVMpipe, scalar'",
                      "opencl:1");
  assert_contains(run(TWO_DEVICES "client probe opencl:gpu"),
                  "status 3: no opencl device matches 'gpu'");
}

static void auto_prefers_openmp_on_the_same_cpu(void **state) {
  (void)state;
  need_platform("Portable");
  need_platform("rusticl");
  if (!strstr(run("client devices"), "openmp on host"))
    skip();
  assert_known_answer(
      TWO_DEVICES LARGE_JOB "OMP_NUM_THREADS=1 STREW_ISA=baseline client probe auto", "openmp");
}

static void auto_starts_no_runtime_for_a_small_job(void **state) {
  (void)state;
  need_platform("Portable");
  /* PoCL makes its cache folder as it starts. */
  assert_ran_on_host(run("POCL_CACHE_DIR=started client probe auto"));
  assert_int_not_equal(access("started", F_OK), 0);
  run("POCL_CACHE_DIR=started client devices");
  assert_int_equal(access("started", F_OK), 0);
}

#define NO_PLATFORM "mkdir -p empty; export OCL_ICD_VENDORS=\"$PWD/empty\"; "

static void no_platform_gives_advice(void **state) {
  (void)state;
  assert_ran_on_host(run(NO_PLATFORM LARGE_JOB "client probe auto"));
  const char *output = run(NO_PLATFORM "client probe opencl");
  assert_contains(output, "status 3: opencl is not available: no OpenCL platform is installed");
  assert_contains(output, "pocl-opencl-icd");
}

#define NO_DEVICE "export OCL_ICD_VENDORS=rusticl.icd; "

static void a_platform_without_devices_gives_advice(void **state) {
  (void)state;
  need_platform("rusticl");
  if (strstr(run(NO_DEVICE "client devices"), "opencl:0"))
    skip();
  assert_ran_on_host(run(NO_DEVICE LARGE_JOB "client probe auto"));
  const char *output = run(NO_DEVICE "client probe opencl");
  assert_contains(output, "status 3: opencl is not available: no OpenCL platform has a device");
  assert_contains(output, "RUSTICL_ENABLE=llvmpipe");
}

/* An empty file in the loader's place fails the module's loading, as a missing one does. */
#define NO_LOADER \
  "mkdir -p lib; : >lib/libOpenCL.so.1; export LD_LIBRARY_PATH=\"$PWD/lib:$LD_LIBRARY_PATH\"; "

static void all_else_works_without_the_loader(void **state) {
  (void)state;
  const char *output = run(NO_LOADER "client devices");
  assert_contains(output, "scalar on host");
  assert_contains(output, "opencl is unusable: its module cannot load");
  assert_contains(output, "libOpenCL.so.1");
  assert_ran_on_host(run(NO_LOADER LARGE_JOB "client probe auto"));
  assert_contains(run(NO_LOADER "client probe opencl"), "status 3: opencl is not available");
}

static void a_wrong_switch_is_named(void **state) {
  (void)state;
  assert_contains(run("STREW_OPENCL_LANES=4 client probe opencl"),
                  "status 3: opencl is not available: STREW_OPENCL_LANES is '4', but must be 1, 8 "
                  "or 16\n");
}

/* PoCL adds these flags behind the driver's back, which makes its arithmetic loose. */
#define LOOSE_ARITHMETIC "STREW_CACHE_DIR=loose POCL_EXTRA_BUILD_FLAGS=-cl-fast-relaxed-math "

static void a_wrong_answer_rules_a_device_out(void **state) {
  (void)state;
  need_platform("Portable");
  const char *output = run(LOOSE_ARITHMETIC "client probe opencl:portable");
  assert_contains(output, "status 3: opencl:");
  assert_contains(output, "is unusable: it failed the known-answer test");
  output = run(LOOSE_ARITHMETIC "client probe opencl:portable,scalar");
  assert_contains(output, "log passing over opencl:");
  assert_contains(output, "ran on scalar");
  assert_known_answer("STREW_CACHE_DIR=loose client probe opencl:portable", "opencl:");
}

static void another_interface_version_is_refused(void **state) {
  (void)state;
  const char *output = run(MOCKS "client probe future");
  assert_contains(output, "status 3: future is not available: ");
  assert_contains(output,
                  "strew-driver-future.so has interface version 99, but this library needs");
}

static void a_device_that_fails_mid_run_is_named_and_replaced(void **state) {
  (void)state;
  assert_string_equal(run(MOCKS "mkdir failed; cd failed; client chain flaky; ls -A"),
                      "status 5: flaky (Loose card) failed: it fell off the bus\n");
  const char *output = run(MOCKS "client chain flaky,scalar; cat chain.txt");
  assert_contains(output, "log flaky (Loose card) failed: it fell off the bus; task starts again");
  assert_contains(output, "ran on scalar\nbegun\n");
  assert_int_equal(occurrences(output, "begun"), 1);
  output = run(MOCKS "client chain auto");
  assert_contains(output, "log flaky (Loose card) failed");
  assert_ran_on_host(output);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(selectors_pick_devices),
      cmocka_unit_test(auto_prefers_openmp_on_the_same_cpu),
      cmocka_unit_test(auto_starts_no_runtime_for_a_small_job),
      cmocka_unit_test(no_platform_gives_advice),
      cmocka_unit_test(a_platform_without_devices_gives_advice),
      cmocka_unit_test(all_else_works_without_the_loader),
      cmocka_unit_test(a_wrong_switch_is_named),
      cmocka_unit_test(a_wrong_answer_rules_a_device_out),
      cmocka_unit_test(another_interface_version_is_refused),
      cmocka_unit_test(a_device_that_fails_mid_run_is_named_and_replaced),
  };
  return cmocka_run_group_tests(tests, set_up_client, tear_down_context);
}

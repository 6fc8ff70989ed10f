/* PoCL behind faulty_layer.c. */
#include <string.h>

#include "run_client.h"

/* The lanes spare a "card" from compiling anew. */
#define FAULTS(list)                                                                  \
  "export OCL_ICD_VENDORS=pocl.icd OPENCL_LAYERS=\"$CLIENT_FOLDER/faulty_layer.so\" " \
  "STREW_OPENCL_LANES=8 CLIENT_SCALAR_SECONDS=1e6 OPENCL_FAULTS=" list "; "

/* Older loaders know no layers. */
static void need_layer(void) {
  need_platform("Portable");
  if (strstr(run(FAULTS("card") "client probe opencl:cpu"), "hash "))
    skip();
}

static void assert_host_took_over(const char *output) {
  assert_int_equal(occurrences(output, "ran on openmp\n") + occurrences(output, "ran on scalar\n"),
                   1);
}

static void auto_takes_a_card_that_lacks_a_deprecated_query(void **state) {
  (void)state;
  need_layer();
  assert_known_answer(FAULTS("card") "client probe auto", "opencl:0");
}

static void auto_passes_over_a_card_with_wrong_answers(void **state) {
  (void)state;
  need_layer();
  const char *output = run(FAULTS("card,wrong") "client probe auto");
  assert_contains(output, "log passing over opencl:0 (");
  assert_contains(output, "it failed the known-answer test");
  assert_host_took_over(output);
}

static void assert_fails_mid_run(const char *alone, const char *with_auto, const char *cause) {
  need_layer();
  const char *output = run(alone);
  assert_contains(output, "status 5: opencl:0 (");
  assert_contains(output, cause);
  assert_int_equal(occurrences(output, "\n"), 1);
  output = run(with_auto);
  assert_contains(output, cause);
  assert_int_equal(occurrences(output, "hash "), 1);
  assert_int_equal(occurrences(output, "begun"), 1);
  assert_host_took_over(output);
}

#define ALONE "mkdir alone; cd alone; client written opencl; ls -A; cd ..; rmdir alone"
#define WITH_AUTO "client written auto; cat written.txt"

static void a_refused_launch_leaves_no_file(void **state) {
  (void)state;
  assert_fails_mid_run(FAULTS("card,refused") ALONE, FAULTS("card,refused") WITH_AUTO,
                       "launching the kernel probe gave CL_OUT_OF_RESOURCES");
}

static void a_kernel_that_is_ended_early_gives_no_result(void **state) {
  (void)state;
  assert_fails_mid_run(FAULTS("card,aborted") ALONE, FAULTS("card,aborted") WITH_AUTO,
                       "running the kernel probe gave CL_OUT_OF_RESOURCES");
}

static void a_new_driver_version_rebuilds(void **state) {
  (void)state;
  need_layer();
  assert_known_answer(FAULTS("") "STREW_CACHE_DIR=versions client probe opencl", "opencl:0");
  assert_known_answer(FAULTS("updated") "STREW_CACHE_DIR=versions client probe opencl", "opencl:0");
  assert_int_equal(occurrences(run("ls versions"), ".bin\n"), 2);
}

static void a_small_buffer_limit_gives_batches(void **state) {
  (void)state;
  need_layer();
  assert_string_equal(run(FAULTS("cramped") "client batches opencl"), "ran on opencl:0\n");
  assert_string_equal(run(FAULTS("card,cramped") "client batches opencl"), "ran on opencl:0\n");
}

static void shared_arrays_are_read_only_while_mapped(void **state) {
  (void)state;
  need_layer();
  assert_string_equal(run(FAULTS("strict") "client turns opencl"),
                      "7 7, 7 14, 7 121, 7 128, ran on opencl:0\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(auto_takes_a_card_that_lacks_a_deprecated_query),
      cmocka_unit_test(auto_passes_over_a_card_with_wrong_answers),
      cmocka_unit_test(a_refused_launch_leaves_no_file),
      cmocka_unit_test(a_kernel_that_is_ended_early_gives_no_result),
      cmocka_unit_test(a_new_driver_version_rebuilds),
      cmocka_unit_test(a_small_buffer_limit_gives_batches),
      cmocka_unit_test(shared_arrays_are_read_only_while_mapped),
  };
  return cmocka_run_group_tests(tests, set_up_client, tear_down_context);
}

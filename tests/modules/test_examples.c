/* The example modules, built against an installed strew as docs/extending.md says. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "modules.h"

#define COMPILE "cc -std=c11 -O2 -Wall -Wextra -Werror -ffp-contract=off -shared -fPIC -pthread "
#define FLAGS                                                                      \
  " $(PKG_CONFIG_PATH=$(dirname $(find root -name strew.pc)) pkg-config --cflags " \
  "--libs --define-variable=prefix=$(dirname $(find root -name include)) strew)"
#define EXAMPLE "\"$SOURCE\"/examples/modules/"

static int set_up(void **state) {
  /* Mesa is slow to start, and leaks as the loader closes it. */
  setenv("OCL_ICD_VENDORS", "pocl.icd", 1);
  if (set_up_program(state) || setenv("STREW_PLUGIN_PATH", "missing::mine", 1))
    return 1;
  expect("meson install -C '" STREW_PROGRAM_FOLDER "' --no-rebuild --destdir \"$PWD/root\"", 0, "");
  expect("mkdir mine && " COMPILE EXAMPLE "terrace.c -o mine/strew-step-terrace.so" FLAGS
         " && " COMPILE EXAMPLE "threads.c -o mine/strew-driver-threads.so" FLAGS,
         0, "");
  expect("printf 'domain: {size: [40, 30]}\\nsteps:\\n- sample: {min_distance: 1}\\n"
         "- noise: {wavelength: 9, amplitude: 9}\\n- terrace: {rise: 0.7}\\n' >steps.yaml",
         0, "");
  return 0;
}

static void the_step_rounds_down(void **state) {
  expect("strew noise --size 4,4 --resolution 9 --wavelength 3 --amplitude 9 -o h.npy &&"
         "\"$(find root -path '*/bin/strew')\" terrace h.npy --rise 2 -o t.npy",
         0, "");
  strew_result *results[2];
  const float *heights[2];
  for (size_t index = 0; index < 2; index++) {
    strew_read_params params = strew_read_defaults();
    params.path = index ? "t.npy" : "h.npy";
    assert_ok(*state, strew_read(*state, &params, &results[index]));
    heights[index] = strew_result_values(*state, results[index], "height");
  }
  assert_int_equal(strew_result_count(results[1]), 81);
  for (size_t at = 0; at < 81; at++)
    assert_true(heights[1][at] == 2 * floorf(heights[0][at] / 2));
  strew_result_free(results[0]);
  strew_result_free(results[1]);
}

static void the_step_has_help_and_checks(void **state) {
  (void)state;
  assert_non_null(strstr(expect("strew help terrace", 0, "")->out, "one terrace to the next"));
  expect("strew check steps.yaml --set terrace.rise=0", 2, "rise");
  expect("strew terace", 2, "did you mean 'terrace'");
  expect("STREW_PLUGIN_PATH= strew check steps.yaml", 2, "unknown step 'terrace'");
}

static void the_driver_runs_every_kind_of_kernel(void **state) {
  (void)state;
  assert_as_scalar("steps.yaml", "threads");
}

static void the_steps_kernel_runs_on_the_other_drivers(void **state) {
  (void)state;
  expect("echo 'steps: [read: h.npy, terrace: {rise: 0.3}]' >one.yaml;"
         "strew noise --size 4,4 --resolution 99 --amplitude 9 -o h.npy",
         0, "");
  if (run_command("strew devices | grep '^openmp  *cpu'")->status == 0)
    assert_as_scalar("one.yaml", "openmp");
  if (run_command("strew devices | grep Portable")->status == 0)
    assert_as_scalar("one.yaml", "opencl:portable");
}

static void modules_of_another_version_are_refused_by_name(void **state) {
  (void)state;
  expect("mkdir old && sed 's/{STREW_STEP_VERSION/{99/' " EXAMPLE "terrace.c >a.c && " COMPILE
         "a.c -o old/strew-step-terrace.so" FLAGS " && sed 's/STREW_DRIVER_VERSION/0/' " EXAMPLE
         "threads.c >b.c && " COMPILE "b.c -o old/strew-driver-threads.so" FLAGS,
         0, "");
  static const char refusal[] = "the step 'terrace' is not available: old/strew-step-terrace.so "
                                "has interface version 99, but this library needs";
  assert_non_null(strstr(expect("STREW_PLUGIN_PATH=old strew run steps.yaml", 2, refusal)->err,
                         "steps.yaml:5:3: "));
  expect("STREW_PLUGIN_PATH=old strew terrace h.npy --rise 2 -o t.npy", 2, refusal);
  expect("STREW_PLUGIN_PATH=old strew help terrace", 2, refusal);
  expect("STREW_PLUGIN_PATH=old:mine strew check steps.yaml", 2, refusal);
  expect("STREW_PLUGIN_PATH=mine:old strew check steps.yaml", 0, "");
  expect("STREW_PLUGIN_PATH=old strew sample --size 1,1 --min-distance 1 --backend threads", 3,
         "old/strew-driver-threads.so has interface version 0, but this library needs");
}

static void other_bad_modules_do_no_harm(void **state) {
  (void)state;
  expect("mkdir bad; : >bad/strew-step-empty.so; cp mine/strew-step-terrace.so "
         "bad/strew-step-ledge.so; : >bad/strew-step-sample.so; STREW_PLUGIN_PATH=bad strew empty",
         2, "the step 'empty' is not available: its module cannot load");
  expect("STREW_PLUGIN_PATH=bad strew ledge", 2, "holds the step 'terrace'");
  expect("STREW_PLUGIN_PATH=bad:mine strew run steps.yaml", 0, "");
}

int run_example_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_step_rounds_down),
      cmocka_unit_test(the_step_has_help_and_checks),
      cmocka_unit_test(the_driver_runs_every_kind_of_kernel),
      cmocka_unit_test(the_steps_kernel_runs_on_the_other_drivers),
      cmocka_unit_test(modules_of_another_version_are_refused_by_name),
      cmocka_unit_test(other_bad_modules_do_no_harm),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}

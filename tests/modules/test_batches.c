/* Jobs whose arrays are several times a device's largest buffer. */
#include <stdlib.h>

#include "modules.h"

static int set_up(void **state) {
  return setenv("STREW_PLUGIN_PATH", STREW_PROGRAM_FOLDER "/tests/modules", 1) ||
         set_up_program(state);
}

static void points_come_out_the_same(void **state) {
  (void)state;
  assert_as_scalar("$SOURCE/tests/modules/points.yaml", "cramped");
}

static void grids_come_out_the_same(void **state) {
  (void)state;
  assert_as_scalar("$SOURCE/tests/modules/grids.yaml", "cramped");
}

static void meshes_come_out_the_same(void **state) {
  (void)state;
  assert_as_scalar("$SOURCE/tests/modules/meshes.yaml", "cramped");
}

static void a_step_that_cannot_be_cut_goes_to_the_next_device(void **state) {
  (void)state;
  expect("echo '{domain: {size: [90, 90]}, steps: [sample: {min_distance: 1}, relax]}' >m.yml;"
         "strew run m.yml --backend cramped",
         1,
         "cramped (Cramped card) failed: the buffer is too large, and relax cannot take this array "
         "in batches");
  expect("strew run m.yml --backend cramped,scalar", 0, "relax starts again on scalar");
}

/* One row of 20,000 floats is over the limit. */
static void a_row_that_does_not_fit_is_an_error(void **state) {
  (void)state;
  expect("strew noise --size 9,9 --resolution 20000,2 --backend cramped -o wide.npy", 1,
         "the buffer is too large");
  expect("test ! -e wide.npy", 0, "");
}

int run_batch_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_come_out_the_same),
      cmocka_unit_test(grids_come_out_the_same),
      cmocka_unit_test(meshes_come_out_the_same),
      cmocka_unit_test(a_step_that_cannot_be_cut_goes_to_the_next_device),
      cmocka_unit_test(a_row_that_does_not_fit_is_an_error),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}

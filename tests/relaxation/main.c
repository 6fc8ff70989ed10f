#include "common.h"

int main(void) {
  int failures = run_cell_tests();
  failures += run_ground_tests();
  failures += run_radius_tests();
  failures += run_step_tests();
  return failures != 0;
}

#include "common.h"

int main(void) {
  int failures = run_map_tests();
  failures += run_dither_tests();
  failures += run_stipple_tests();
  failures += run_photo_tests();
  failures += run_analysis_tests();
  return failures != 0;
}

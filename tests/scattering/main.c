#include "clouds.h"

int main(void) {
  int failures = run_select_tests();
  failures += run_instance_tests();
  failures += run_scene_tests();
  failures += run_tracing_tests();
  return failures != 0;
}

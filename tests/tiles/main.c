#include "common.h"

int main(void) {
  return run_set_tests() | run_file_tests() | run_window_tests() | run_object_tests();
}

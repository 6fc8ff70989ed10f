#include "common.h"

int main(void) {
  return run_saved_file_tests() + run_idle_key_tests() + run_text_tests() + run_limit_tests() +
         run_growth_tests();
}

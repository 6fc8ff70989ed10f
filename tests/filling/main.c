#include "oracle.h"

int main(void) { return run_law_tests() | run_place_tests() | run_output_tests(); }

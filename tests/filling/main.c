#include "oracle.h"

int main(void) { return run_law_tests() | run_place_tests(); }

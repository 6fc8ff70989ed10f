#include "common.h"

int main(void) { return run_window_tests() | run_cut_tests() | run_chunk_tests(); }

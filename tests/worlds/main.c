#include "common.h"

int main(void) { return test_windows() | test_cuts() | test_runs(); }

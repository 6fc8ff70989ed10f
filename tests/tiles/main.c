#include "common.h"

int main(void) { return test_sets() | test_files() | test_windows() | test_objects(); }

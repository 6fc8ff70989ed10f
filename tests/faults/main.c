/* test_faults [threads] */
#include "runs.h"

int main(int count, char **arguments) {
  (void)arguments;
  /* The threads come first, to find every library still cold. */
  const int failures = test_threads();
  return count > 1 ? failures : failures + test_hosts() + test_outputs();
}

#include "cli.h"

#include <stdlib.h>

int main(int count, char **arguments) {
  /* GCC's idle threads spin for milliseconds, which on a busy machine is most of a small job. */
  if (!getenv("OMP_WAIT_POLICY"))
    setenv("GOMP_SPINCOUNT", "10000", 0);
  return run_program(count, arguments, NULL, -1);
}

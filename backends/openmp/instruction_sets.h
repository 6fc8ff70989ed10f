/* The kernels are compiled once per instruction set, and one is chosen at run time. */
#ifndef STREW_INSTRUCTION_SETS_H
#define STREW_INSTRUCTION_SETS_H

#include <strew/driver.h>

typedef struct instruction_set {
  const char *name;
  strew_host_entry *const *entries;
  double speed; /* Of one thread, in multiples of the scalar driver's. */
} instruction_set;

/* The one named by STREW_ISA, or else the best that this CPU has. NULL, with a reason, if
 * STREW_ISA cannot be met. */
const instruction_set *strew_choose_instruction_set(strew_reason *reason);

#endif

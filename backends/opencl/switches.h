/* Environment variables that make one device work as another kind would. */
#ifndef STREW_OPENCL_SWITCHES_H
#define STREW_OPENCL_SWITCHES_H

#include <strew/driver.h>

typedef struct opencl_switches {
  bool soft_doubles;
  unsigned lanes;       /* 0 leaves it to the device. */
  const char *standard; /* Such as "CL1.2". */
  bool own_memory;      /* Arrays are copied, as for a graphics card. */
} opencl_switches;

/* False, with the reason, if one has a value that it does not take. */
bool strew_opencl_read_switches(opencl_switches *switches, strew_reason *reason);

#endif

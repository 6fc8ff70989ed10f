/* Finding the devices that can run our kernels, and how to build for each. */
#ifndef STREW_OPENCL_DEVICES_H
#define STREW_OPENCL_DEVICES_H

#include "errors.h"

typedef struct opencl_device {
  cl_platform_id platform;
  cl_device_id id;
  strew_driver_device described;
  char versions[480]; /* Of the platform, the device and its driver. */
  char options[96];   /* For the compiler. */
  bool is_real_cpu;   /* And no imitation of a GPU. */
  /* llvmpipe 22 has faults. It misreads arrays among a kernel's arguments, so they go through
   * a buffer. It silently ends all loops once an item has taken 65,535 turns of them, so kernels
   * raise a flag in that buffer. And it gives wrong values to items that leave a loop before their
   * neighbours in a vector, so only one work item in `stride` works. */
  bool is_llvmpipe;
  unsigned stride;
  unsigned lanes;
  size_t group_limit;
} opencl_device;

/* Every usable device, by platform name and then in the platform's own order. The caller frees
 * `*devices`, whatever the count. With none, gives the reason. */
size_t strew_opencl_find_devices(opencl_device **devices, strew_reason *reason);

#endif

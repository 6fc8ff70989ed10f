/* A device's memory. OpenCL lets the host read an array that it shares only while that is mapped,
 * and lets kernels read it meanwhile. So it stays mapped until a kernel is to write it. */
#ifndef STREW_OPENCL_ARRAYS_H
#define STREW_OPENCL_ARRAYS_H

#include "errors.h"

typedef struct opencl_array {
  cl_mem buffer;
  void *mapped; /* Or NULL. */
} opencl_array;

/* Works in `host`, unless that is NULL. Returns NULL, with `code`, on failure. */
opencl_array *strew_opencl_array_create(cl_context context, void *host, size_t bytes, cl_int *code);

/* Brings the host's array up to date, which moves no byte if the device works in place. */
cl_int strew_opencl_array_map(cl_command_queue queue, opencl_array *array, size_t bytes);

/* Gives a command the buffers of `count` arrays, of which it writes the last `written_count`. */
cl_int strew_opencl_arrays_lend(cl_command_queue queue, void *const *arrays, size_t count,
                                size_t written_count, cl_mem *buffers);

/* Unless launches still use it, the host's array is the host's own again on return. */
void strew_opencl_array_free(cl_command_queue queue, opencl_array *array);

#endif

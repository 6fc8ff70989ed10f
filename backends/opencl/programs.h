/* From a kernel's descriptor to a built OpenCL kernel. */
#ifndef STREW_OPENCL_PROGRAMS_H
#define STREW_OPENCL_PROGRAMS_H

#include "devices.h"
#include "runtime/cache.h"

/* A launch is `count` calls of a kernel, in rows of `across`; each work item makes `run` of them.
 * An entry takes these five as one argument each, then the args, then the buffers, and for
 * batches their origins. */
enum { RANGE_LEFT, RANGE_TOP, RANGE_ACROSS, RANGE_COUNT, RANGE_RUN, RANGE_SIZE };

typedef struct opencl_program {
  cl_program built;
  cl_kernel entry;
  size_t group_size;
  strew_cache_key key;
  bool is_cached;
} opencl_program;

/* Takes the binary from the cache if it can. Release `program` whatever the status. */
strew_status strew_opencl_program_build(cl_context context, const opencl_device *device,
                                        const strew_kernel *kernel, bool is_for_batches,
                                        opencl_program *program, strew_reason *reason);

/* Puts a program in the cache, unless it is there. */
void strew_opencl_program_keep(opencl_program *program);

void strew_opencl_program_release(opencl_program *program);

#endif

/* An open device: its queue, its memory and the kernels built so far.
 * The functions that take a handle are those of strew_driver. */
#ifndef STREW_OPENCL_SESSION_H
#define STREW_OPENCL_SESSION_H

#include "devices.h"

/* Close `*handle` whatever the status. */
strew_status strew_opencl_open(const opencl_device *device, void **handle, strew_reason *reason);
void strew_opencl_close(void *handle);

strew_status strew_opencl_allocate(void *handle, size_t bytes, void **memory, strew_reason *reason);
strew_status strew_opencl_share(void *handle, void *host, size_t bytes, void **memory,
                                strew_reason *reason);
strew_status strew_opencl_reclaim(void *handle, void *memory, size_t bytes, strew_reason *reason);
void strew_opencl_release(void *handle, void *memory);
strew_status strew_opencl_upload(void *handle, void *memory, const void *from, size_t bytes,
                                 strew_reason *reason);
strew_status strew_opencl_download(void *handle, void *memory, size_t offset, void *to,
                                   size_t bytes, strew_reason *reason);
strew_status strew_opencl_launch(void *handle, const strew_kernel *kernel, const void *args,
                                 void *const *memories, strew_items items, int threads,
                                 strew_reason *reason);
/* `origins` may be NULL. */
strew_status strew_opencl_launch_batch(void *handle, const strew_kernel *kernel, const void *args,
                                       void *const *memories, const uint64_t *origins,
                                       strew_items items, strew_reason *reason);

strew_status strew_opencl_multiply(void *handle, strew_product shape, void *const *memories,
                                   strew_reason *reason);

/* Also caches the programs that are new. By now they have run, so a binary holds the code that a
 * runtime makes only at the first launch. */
strew_status strew_opencl_finish(void *handle, strew_reason *reason);

double strew_opencl_compile_seconds(void *handle);

#endif

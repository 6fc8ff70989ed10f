/* A buffer has a copy on the host, on one device, or both, and knows which are current.
 * On a device that shares the host's memory, the two are one array. */
#ifndef STREW_CORE_BUFFER_H
#define STREW_CORE_BUFFER_H

#include "runtime/drivers.h"

struct strew_buffer {
  atomic_int references;
  size_t bytes;
  void *host; /* The start of the block. */
  strew_block block;
  strew_device *device;
  void *memory;
  bool is_on_host, is_on_device; /* Neither, until something is written. */
  bool has_spare_room;           /* A result uses only its start, so it does not divide evenly. */
};

/* Takes no room for the contents yet. NULL when memory is short. */
strew_buffer *strew_buffer_create(size_t bytes);

/* Both accept NULL. */
strew_buffer *strew_buffer_retain(strew_buffer *buffer);
void strew_buffer_release(strew_buffer *buffer);

/* Makes the host's copy current. If it will be written, any other copy goes stale. */
strew_status strew_buffer_on_host(strew_context *context, strew_buffer *buffer, bool will_write);

/* The same for a device. `memory` is what its driver's `launch` takes. */
strew_status strew_buffer_on_device(strew_context *context, strew_buffer *buffer,
                                    strew_device *device, bool will_write, void **memory);

strew_status strew_buffer_peek(strew_context *context, strew_buffer *buffer, size_t offset,
                               void *to, size_t bytes);

#endif

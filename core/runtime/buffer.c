#include "runtime/buffer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "steps/steps.h"

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

strew_buffer *strew_buffer_create(size_t bytes) {
  strew_buffer *buffer = calloc(1, sizeof *buffer);
  if (buffer) {
    atomic_init(&buffer->references, 1);
    buffer->bytes = bytes;
  }
  return buffer;
}

strew_buffer *strew_buffer_retain(strew_buffer *buffer) {
  if (buffer)
    atomic_fetch_add(&buffer->references, 1);
  return buffer;
}

static void leave_device(strew_buffer *buffer) {
  if (buffer->device)
    buffer->device->driver->release(buffer->device->handle, buffer->memory);
  strew_device_release(buffer->device);
  buffer->device = NULL;
  buffer->is_on_device = false;
}

void strew_buffer_release(strew_buffer *buffer) {
  if (!buffer || atomic_fetch_sub(&buffer->references, 1) > 1)
    return;
  leave_device(buffer);
  free(buffer->host);
  free(buffer);
}

static void *allocate_host(size_t bytes) {
  const bool is_large = bytes >= HUGE_PAGE;
  void *memory = NULL;
  if (posix_memalign(&memory, is_large ? HUGE_PAGE : CACHE_LINE, bytes + STREW_BUFFER_SLACK))
    return NULL;
#ifdef MADV_HUGEPAGE
  /* Faulting small pages in can cost as much as the kernel that fills them. */
  if (is_large)
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  memset((char *)memory + bytes, 0, STREW_BUFFER_SLACK);
  return memory;
}

strew_status strew_buffer_peek(strew_context *context, strew_buffer *buffer, size_t offset,
                               void *to, size_t bytes) {
  if (buffer->is_on_host)
    memcpy(to, (const char *)buffer->host + offset, bytes);
  if (buffer->is_on_host || !buffer->is_on_device || !bytes)
    return STREW_OK;
  strew_device *device = buffer->device;
  strew_reason reason;
  return strew_device_fail(
      context, device,
      device->driver->download(device->handle, buffer->memory, offset, to, bytes, &reason),
      &reason);
}

strew_status strew_buffer_on_host(strew_context *context, strew_buffer *buffer, bool will_write) {
  if (!buffer->host)
    buffer->host = allocate_host(buffer->bytes);
  if (!buffer->host) {
    char size[32];
    return strew_fail(context, STREW_ERROR_MEMORY, "out of memory: no room for another %s",
                      strew_bytes_text((double)buffer->bytes, size));
  }
  if (!buffer->is_on_host) {
    const strew_status status = strew_buffer_peek(context, buffer, 0, buffer->host, buffer->bytes);
    if (status != STREW_OK)
      return status;
  }
  buffer->is_on_host = true;
  buffer->is_on_device &= !will_write;
  return STREW_OK;
}

static strew_status move_to(strew_context *context, strew_buffer *buffer, strew_device *device) {
  strew_status status =
      buffer->is_on_device ? strew_buffer_on_host(context, buffer, false) : STREW_OK;
  if (status != STREW_OK)
    return status;
  leave_device(buffer);
  strew_reason reason;
  status = device->driver->allocate(device->handle, buffer->bytes + STREW_BUFFER_SLACK,
                                    &buffer->memory, &reason);
  if (status == STREW_OK)
    buffer->device = strew_device_retain(device);
  return strew_device_fail(context, device, status, &reason);
}

strew_status strew_buffer_on_device(strew_context *context, strew_buffer *buffer,
                                    strew_device *device, bool will_write, void **memory) {
  if (!device->driver->allocate) {
    const strew_status status = strew_buffer_on_host(context, buffer, will_write);
    *memory = buffer->host;
    return status;
  }
  strew_status status = buffer->device == device ? STREW_OK : move_to(context, buffer, device);
  if (status == STREW_OK && buffer->is_on_host && !buffer->is_on_device) {
    strew_reason reason;
    status = device->driver->upload(device->handle, buffer->memory, buffer->host,
                                    buffer->bytes + STREW_BUFFER_SLACK, &reason);
    status = strew_device_fail(context, device, status, &reason);
  }
  if (status != STREW_OK)
    return status;
  buffer->is_on_device = true;
  buffer->is_on_host &= !will_write;
  *memory = buffer->memory;
  return STREW_OK;
}

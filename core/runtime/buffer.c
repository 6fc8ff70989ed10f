#include "runtime/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "steps/steps.h"

enum { WIDEST_VECTOR = 128 };

strew_buffer *strew_buffer_create(size_t bytes) {
  strew_buffer *buffer = calloc(1, sizeof *buffer);
  if (buffer) {
    atomic_init(&buffer->references, 1);
    buffer->bytes = bytes;
  }
  return buffer;
}

size_t strew_buffer_size(const strew_buffer *buffer) { return buffer ? buffer->bytes : 0; }

strew_buffer *strew_buffer_retain(strew_buffer *buffer) {
  if (buffer)
    atomic_fetch_add(&buffer->references, 1);
  return buffer;
}

static bool is_shared(const strew_buffer *buffer) {
  return buffer->device && buffer->device->described.shares_memory;
}

static void leave_device(strew_buffer *buffer) {
  /* Launches may still be using the host's array. */
  strew_device *device = buffer->device;
  strew_reason reason;
  if (is_shared(buffer) &&
      device->driver->reclaim(device->handle, buffer->memory, 0, &reason) != STREW_OK) {
    device->has_failed = device->has_lost_work = true;
    device->failure = reason;
  }
  if (device)
    device->driver->release(device->handle, buffer->memory);
  strew_device_release(device);
  buffer->device = NULL;
  buffer->is_on_device = false;
}

void strew_buffer_release(strew_buffer *buffer) {
  if (!buffer || atomic_fetch_sub(&buffer->references, 1) > 1)
    return;
  leave_device(buffer);
  strew_block_give_back(buffer->block);
  free(buffer);
}

static size_t padded_size(const strew_buffer *buffer) {
  return (buffer->bytes + STREW_BUFFER_SLACK + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
}

static strew_status allocate_host(strew_context *context, strew_buffer *buffer) {
  if (buffer->host)
    return STREW_OK;
  const size_t bytes = buffer->bytes;
  buffer->block = strew_block_take(context->spares, padded_size(buffer));
  void *memory = buffer->block.start;
  if (!memory) {
    char size[32];
    return strew_fail(context, STREW_ERROR_MEMORY, "out of memory: no room for another %s",
                      strew_bytes_text((double)bytes, size));
  }
  memset((char *)memory + bytes, 0, padded_size(buffer) - bytes);
  buffer->host = memory;
  return STREW_OK;
}

/* A copy would wait for the launches anyway. Waiting first keeps them out of its time. */
static strew_status copy(strew_context *context, strew_buffer *buffer, bool is_upload,
                         size_t offset, void *host, size_t bytes) {
  strew_device *device = buffer->device;
  const strew_driver *driver = device->driver;
  strew_reason reason;
  strew_status status = driver->finish ? driver->finish(device->handle, &reason) : STREW_OK;
  const double start = strew_now();
  if (status == STREW_OK)
    status = is_upload
                 ? driver->upload(device->handle, buffer->memory, host, bytes, &reason)
                 : driver->download(device->handle, buffer->memory, offset, host, bytes, &reason);
  strew_transfers *sum = &context->transfers;
  sum->seconds += strew_now() - start;
  *(is_upload ? &sum->uploaded_bytes : &sum->downloaded_bytes) += bytes;
  return strew_device_fail(context, device, status, &reason);
}

static strew_status fetch(strew_context *context, strew_buffer *buffer) {
  strew_device *device = buffer->device;
  if (!is_shared(buffer))
    return copy(context, buffer, false, 0, buffer->host, buffer->bytes);
  strew_reason reason;
  return strew_device_fail(
      context, device,
      device->driver->reclaim(device->handle, buffer->memory, buffer->bytes, &reason), &reason);
}

strew_status strew_buffer_on_host(strew_context *context, strew_buffer *buffer, bool will_write) {
  strew_status status = allocate_host(context, buffer);
  if (status == STREW_OK && !buffer->is_on_host && buffer->is_on_device && buffer->bytes)
    status = fetch(context, buffer);
  if (status != STREW_OK)
    return status;
  if (will_write && is_shared(buffer))
    leave_device(buffer);
  buffer->is_on_host = true;
  buffer->is_on_device &= !will_write;
  return STREW_OK;
}

strew_status strew_buffer_peek(strew_context *context, strew_buffer *buffer, size_t offset,
                               void *to, size_t bytes) {
  const strew_status status =
      is_shared(buffer) ? strew_buffer_on_host(context, buffer, false) : STREW_OK;
  if (buffer->is_on_host)
    memcpy(to, (const char *)buffer->host + offset, bytes);
  if (status != STREW_OK || buffer->is_on_host || !buffer->is_on_device || !bytes)
    return status;
  return copy(context, buffer, false, offset, to, bytes);
}

static strew_status move_to(strew_context *context, strew_buffer *buffer, strew_device *device) {
  const bool shares = device->described.shares_memory;
  strew_status status = buffer->is_on_device ? strew_buffer_on_host(context, buffer, false)
                        : shares             ? allocate_host(context, buffer)
                                             : STREW_OK;
  if (status != STREW_OK)
    return status;
  leave_device(buffer);
  const strew_driver *driver = device->driver;
  strew_reason reason;
  status = shares ? driver->share(device->handle, buffer->host, padded_size(buffer),
                                  &buffer->memory, &reason)
                  : driver->allocate(device->handle, buffer->bytes + STREW_BUFFER_SLACK,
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
  if (status == STREW_OK && buffer->is_on_host && !buffer->is_on_device && !is_shared(buffer))
    status = copy(context, buffer, true, 0, buffer->host, buffer->bytes + STREW_BUFFER_SLACK);
  /* The host may go on reading what kernels only read, but has to say so. */
  if (status == STREW_OK && buffer->is_on_host && !buffer->is_on_device && is_shared(buffer) &&
      !will_write)
    status = fetch(context, buffer);
  if (status != STREW_OK)
    return status;
  buffer->is_on_device = true;
  buffer->is_on_host &= !will_write;
  *memory = buffer->memory;
  return STREW_OK;
}

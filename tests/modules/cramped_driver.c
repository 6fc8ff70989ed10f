/* A device with memory of its own, and no buffer over 70 kB. Each is a block of just the size that
 * was asked for, so that ASan sees a kernel leave its window. */
#include <stdlib.h>
#include <strew/driver.h>
#include <string.h>

enum { LARGEST = 70000 };

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  devices[0] = (strew_driver_device){
      .info = {.name = "Cramped card", .largest_buffer_bytes = LARGEST}, .speed = 0.5};
  return 1;
}

static strew_status allocate(void *device, size_t bytes, void **memory, strew_reason *reason) {
  (void)device;
  *reason = (strew_reason){"the buffer is too large"};
  *memory = bytes <= LARGEST ? malloc(bytes) : NULL;
  if (!*memory)
    return STREW_ERROR_MEMORY;
  memset(*memory, 0xA5, bytes);
  return STREW_OK;
}

static void release(void *device, void *memory) { (void)device, free(memory); }

static strew_status upload(void *device, void *memory, const void *from, size_t bytes,
                           strew_reason *reason) {
  (void)device, (void)reason;
  memcpy(memory, from, bytes);
  return STREW_OK;
}

static strew_status download(void *device, void *memory, size_t offset, void *to, size_t bytes,
                             strew_reason *reason) {
  (void)device, (void)reason;
  memcpy(to, (char *)memory + offset, bytes);
  return STREW_OK;
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)device, (void)threads;
  *reason = (strew_reason){"the items are out of line"};
  if (items.x % 16 || !items.width || !items.height)
    return STREW_ERROR_DEVICE;
  strew_kernel_entry(kernel)(args, memories, items);
  return STREW_OK;
}

static strew_status launch_batch(void *device, const strew_kernel *kernel, const void *args,
                                 void *const *memories, const uint64_t *origins, strew_items items,
                                 strew_reason *reason) {
  void *shifted[STREW_MAX_KERNEL_BUFFERS];
  for (unsigned index = 0; index < kernel->buffer_count; index++)
    shifted[index] = (char *)memories[index] - origins[index];
  return launch(device, kernel, args, shifted, items, 1, reason);
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION,
    .list = list,
    .allocate = allocate,
    .release = release,
    .upload = upload,
    .download = download,
    .launch = launch,
    .launch_batch = launch_batch,
};

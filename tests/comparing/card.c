/* A graphics card in software: the scalar kernels, with memory of its own and a queue.
 * CARD_SPEED rates it. CARD_SHARES makes it integrated graphics. After the kernel whose name starts
 * with CARD_FLIPS it flips the lowest bit of word 37 of the last buffer; with CARD_LATE, only once
 * it has done that kernel before. CARD_SLEEP is in microseconds a launch. With CARD_FAILS, it does.
 */
#include <stdlib.h>
#include <strew/driver.h>
#include <string.h>
#include <unistd.h>

#include "kernel_fingerprint.h"

typedef struct card_memory {
  char *bytes;
  bool is_own;
} card_memory;

/* A launch waits here until something needs it, so an array that is used too soon is wrong. */
typedef struct card {
  const strew_kernel *kernel;
  _Alignas(16) char args[1024];
  void *arrays[STREW_MAX_KERNEL_BUFFERS];
  strew_items items;
  int flips;
} card;

static double setting(const char *name, double otherwise) {
  const char *text = getenv(name);
  return text ? strtod(text, NULL) : otherwise;
}

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  devices[0] = (strew_driver_device){.info = {.name = "Card <b>&</b>",
                                              .kind = STREW_DEVICE_GPU,
                                              .memory_bytes = 1 << 30,
                                              .largest_buffer_bytes = 1 << 30},
                                     .speed = setting("CARD_SPEED", 0.1),
                                     .shares_memory = getenv("CARD_SHARES") != NULL};
  return 1;
}

static strew_status open_card(size_t index, void **device, strew_reason *reason) {
  (void)index, (void)reason;
  *device = calloc(1, sizeof(card));
  return STREW_OK;
}

static strew_status finish(void *device, strew_reason *reason) {
  card *own = device;
  const strew_kernel *kernel = own->kernel;
  own->kernel = NULL;
  if (!kernel)
    return STREW_OK;
  strew_kernel_entry(kernel)(own->args, own->arrays, own->items);
  const char *flipped = getenv("CARD_FLIPS");
  if (flipped && !strncmp(kernel->name, flipped, strlen(flipped)) &&
      own->flips++ >= setting("CARD_LATE", 0))
    ((uint32_t *)own->arrays[kernel->buffer_count - 1])[37] ^= 1;
  usleep((useconds_t)setting("CARD_SLEEP", 0));
  *reason = (strew_reason){"it overheated"};
  return getenv("CARD_FAILS") ? STREW_ERROR_DEVICE : STREW_OK;
}

static strew_status share(void *device, void *host, size_t bytes, void **memory,
                          strew_reason *reason) {
  (void)device, (void)reason;
  card_memory *own = *memory = malloc(sizeof *own);
  *own = (card_memory){host ? host : memset(malloc(bytes), 0xA5, bytes), !host};
  return STREW_OK;
}

static strew_status allocate(void *device, size_t bytes, void **memory, strew_reason *reason) {
  return share(device, NULL, bytes, memory, reason);
}

static strew_status reclaim(void *device, void *memory, size_t bytes, strew_reason *reason) {
  (void)memory, (void)bytes;
  return finish(device, reason);
}

static void release(void *device, void *memory) {
  card_memory *own = memory;
  if (own->is_own) {
    finish(device, &(strew_reason){""});
    free(own->bytes);
  }
  free(own);
}

/* A device that shares memory has no business copying. */
static strew_status copy(void *device, const card_memory *own, void *to, const void *from,
                         size_t bytes, strew_reason *reason) {
  const strew_status status = finish(device, reason);
  memcpy(to, from, bytes);
  return own->is_own ? status : STREW_ERROR_DEVICE;
}

static strew_status upload(void *device, void *memory, const void *from, size_t bytes,
                           strew_reason *reason) {
  return copy(device, memory, ((card_memory *)memory)->bytes, from, bytes, reason);
}

static strew_status download(void *device, void *memory, size_t offset, void *to, size_t bytes,
                             strew_reason *reason) {
  return copy(device, memory, to, ((card_memory *)memory)->bytes + offset, bytes, reason);
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)threads;
  const strew_status status = finish(device, reason);
  card *own = device;
  own->kernel = status == STREW_OK ? kernel : NULL;
  own->items = items;
  memcpy(own->args, args, kernel->args_size);
  for (unsigned index = 0; index < kernel->buffer_count; index++)
    own->arrays[index] = ((card_memory *)memories[index])->bytes;
  return status;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION,
    .kernels = KERNEL_FINGERPRINT,
    .start_up_seconds = 0.5,
    .list = list,
    .open = open_card,
    .close = free,
    .allocate = allocate,
    .release = release,
    .upload = upload,
    .download = download,
    .launch = launch,
    .finish = finish,
    .share = share,
    .reclaim = reclaim,
};

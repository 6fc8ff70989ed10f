/* A device so fast that `auto` takes it, whose second launch fails. */
#include <stdio.h>
#include <stdlib.h>
#include <strew/driver.h>

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  devices[0] = (strew_driver_device){.info = {.name = "Loose card"}, .speed = 1e6};
  return 1;
}

static strew_status open_device(size_t index, void **launches, strew_reason *reason) {
  (void)index;
  *reason = (strew_reason){"out of memory"};
  *launches = calloc(1, sizeof(int));
  return *launches ? STREW_OK : STREW_ERROR_MEMORY;
}

static strew_status launch(void *launches, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)kernel, (void)args, (void)memories, (void)items, (void)threads;
  *reason = (strew_reason){"it fell off the bus"};
  return ++*(int *)launches == 1 ? STREW_OK : STREW_ERROR_DEVICE;
}

const strew_driver strew_driver_entry = {
    .version = MOCK_VERSION,
    .list = list,
    .open = open_device,
    .close = free,
    .launch = launch,
};

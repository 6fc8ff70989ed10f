/* Plain C on one thread. Its results define the right answer for every other driver. */
#include <strew/driver.h>

extern strew_host_entry *const strew_scalar_entries[];
extern const strew_driver strew_scalar_driver;

strew_host_entry *strew_kernel_entry(const strew_kernel *kernel) {
  return kernel->own_entry ? kernel->own_entry : strew_scalar_entries[kernel->index];
}

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  devices[0] = (strew_driver_device){
      .info = {.name = "Plain C on one thread", .platform = "host", .compute_units = 1},
      .speed = 1,
  };
  return 1;
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)device, (void)threads, (void)reason;
  strew_kernel_entry(kernel)(args, memories, items);
  return STREW_OK;
}

const strew_driver strew_scalar_driver = {
    .version = STREW_DRIVER_VERSION,
    .list = list,
    .launch = launch,
};

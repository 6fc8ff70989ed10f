/* The scalar driver, but it leaves an empty file named after each kernel that it runs. */
#include <stdio.h>
#include <strew/driver.h>

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  devices[0] = (strew_driver_device){.info = {.name = "Witness"}, .speed = 1};
  return 1;
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)device, (void)threads, (void)reason;
  FILE *mark = fopen(kernel->name, "w");
  if (mark)
    fclose(mark);
  strew_kernel_entry(kernel)(args, memories, items);
  return STREW_OK;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION, .list = list, .launch = launch};

#include "runtime/drivers.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "catalog.h"
#include "runtime/modules.h"

extern const strew_driver strew_scalar_driver;

/* The drivers that the build can make, so that "not built" differs from "unknown". */
static const char *const known_drivers[] = {STREW_KNOWN_DRIVERS};

static strew_driver_slot *slot_named(strew_drivers *drivers, const char *name) {
  for (size_t index = 0; index < drivers->count; index++)
    if (!strcmp(drivers->slots[index].problem.driver, name))
      return &drivers->slots[index];
  const size_t length = strlen(name);
  if (drivers->count == STREW_MAX_DRIVERS || length >= sizeof drivers->slots->problem.driver)
    return NULL;
  strew_driver_slot *slot = &drivers->slots[drivers->count++];
  memcpy(slot->problem.driver, name, length);
  return slot;
}

strew_drivers *strew_drivers_create(void) {
  strew_drivers *drivers = calloc(1, sizeof *drivers);
  if (!drivers)
    return NULL;
  drivers->count = 1;
  drivers->slots[0] = (strew_driver_slot){
      .problem = {.driver = "scalar"}, .driver = &strew_scalar_driver, .was_loaded = true};
  for (size_t index = 0; index < sizeof known_drivers / sizeof *known_drivers; index++)
    slot_named(drivers, known_drivers[index]);
  /* So that `auto` always has a device. */
  if (strew_driver_list(drivers->slots))
    return drivers;
  free(drivers);
  return NULL;
}

void strew_drivers_free(strew_drivers *drivers) {
  for (size_t index = 0; drivers && index < drivers->count; index++) {
    strew_driver_slot *slot = &drivers->slots[index];
    for (size_t device = 0; device < slot->device_count; device++)
      strew_device_release(slot->devices[device]);
    if (slot->module)
      dlclose(slot->module);
    free(slot->path);
  }
  free(drivers);
}

static void add_module(void *user, const char *name, const char *path) {
  strew_drivers *drivers = user;
  strew_driver_slot *slot = slot_named(drivers, name);
  if (slot && !slot->path && !(slot->path = strdup(path)))
    drivers->were_found = false;
}

strew_drivers *strew_drivers_of(strew_context *context) {
  strew_drivers *drivers = context->drivers;
  if (!drivers->were_found)
    strew_find_modules("driver", add_module, drivers, &drivers->were_found);
  for (size_t index = 0; index < drivers->count; index++)
    drivers->slots[index].may_be_overlooked = !drivers->were_found;
  return drivers;
}

const strew_driver *strew_driver_load(strew_driver_slot *slot) {
  if (slot->was_loaded)
    return slot->driver;
  slot->was_loaded = true;
  char *reason = slot->problem.reason;
  const size_t size = sizeof slot->problem.reason;
  if (!slot->path && slot->may_be_overlooked) {
    snprintf(reason, size, "out of memory");
    slot->was_loaded = false;
    return NULL;
  }
  if (!slot->path) {
    strew_explain_missing_driver(slot->problem.driver, reason, size);
    return NULL;
  }
  /* Runtimes leave threads behind, so their code must stay mapped. */
  errno = 0;
  slot->module = dlopen(slot->path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  const strew_driver *driver = slot->module ? dlsym(slot->module, "strew_driver_entry") : NULL;
  if (!driver && errno == ENOMEM)
    snprintf(reason, size, "out of memory");
  else if (!driver)
    snprintf(reason, size, "its module cannot load (%s); install what it needs", dlerror());
  else if (driver->version != STREW_DRIVER_VERSION)
    snprintf(reason, size, "%s has interface version %u, but this library needs %d", slot->path,
             driver->version, STREW_DRIVER_VERSION);
  else if (driver->kernels && strcmp(driver->kernels, strew_kernel_fingerprint) != 0)
    snprintf(reason, size, "%s was built from other kernels than this library", slot->path);
  else
    slot->driver = driver;
  return slot->driver;
}

static strew_device *device_create(const strew_driver_slot *slot, size_t index,
                                   const strew_driver_device *described) {
  strew_device *device = calloc(1, sizeof *device);
  if (!device)
    return NULL;
  atomic_init(&device->references, 1);
  device->driver = slot->driver;
  device->index = index;
  device->described = *described;
  strew_device_info *info = &device->described.info;
  if (slot->driver->has_many_devices)
    snprintf(info->selector, sizeof info->selector, "%s:%u", slot->problem.driver,
             (unsigned)index % STREW_MAX_DEVICES);
  else
    snprintf(info->selector, sizeof info->selector, "%s", slot->problem.driver);
  if (!slot->driver->allocate)
    info->memory_bytes = info->largest_buffer_bytes = (uint64_t)strew_memory_limit();
  return device;
}

size_t strew_driver_list(strew_driver_slot *slot) {
  if (slot->was_listed || !strew_driver_load(slot))
    return slot->device_count;
  slot->was_listed = true;
  strew_driver_device described[STREW_MAX_DEVICES];
  strew_reason reason = {"out of memory"};
  const size_t count = slot->driver->list(described, STREW_MAX_DEVICES, &reason);
  for (size_t index = 0; index < count; index++) {
    slot->devices[index] = device_create(slot, index, &described[index]);
    if (!slot->devices[index])
      break;
    slot->device_count++;
  }
  if (!slot->device_count)
    snprintf(slot->problem.reason, sizeof slot->problem.reason, "%s", reason.text);
  return slot->device_count;
}

/* The threads that a runtime starts inherit the modes in force. */
static size_t list_for_host(strew_context *context, strew_driver_slot *slot) {
  const strew_host_modes modes = strew_enter(context);
  const size_t count = strew_driver_list(slot);
  strew_leave(&modes);
  return count;
}

const strew_device_info *strew_device_at(strew_context *context, size_t index) {
  strew_drivers *drivers = strew_drivers_of(context);
  for (size_t at = 0; at < drivers->count; at++) {
    const size_t count = list_for_host(context, &drivers->slots[at]);
    if (index < count)
      return &drivers->slots[at].devices[index]->described.info;
    index -= count;
  }
  return NULL;
}

const strew_driver_problem *strew_driver_problem_at(strew_context *context, size_t index) {
  strew_drivers *drivers = strew_drivers_of(context);
  for (size_t at = 0; at < drivers->count; at++)
    if (!list_for_host(context, &drivers->slots[at]) && index-- == 0)
      return &drivers->slots[at].problem;
  return NULL;
}

bool strew_device_open(strew_device *device) {
  if (!device->is_open && !device->has_failed) {
    const strew_driver *driver = device->driver;
    device->is_open =
        !driver->open || driver->open(device->index, &device->handle, &device->failure) == STREW_OK;
    device->has_failed = !device->is_open;
  }
  return !device->has_failed;
}

strew_device *strew_device_retain(strew_device *device) {
  atomic_fetch_add(&device->references, 1);
  return device;
}

void strew_device_release(strew_device *device) {
  if (!device || atomic_fetch_sub(&device->references, 1) > 1)
    return;
  if (device->is_open && device->driver->close)
    device->driver->close(device->handle);
  free(device);
}

strew_status strew_device_fail(strew_context *context, strew_device *device, strew_status status,
                               const strew_reason *reason) {
  if (status == STREW_OK)
    return status;
  /* A device that is only too small may still serve the next job. */
  if (status != STREW_ERROR_MEMORY) {
    device->has_failed = true;
    device->failure = *reason;
  }
  const strew_device_info *info = &device->described.info;
  return strew_fail(context, STREW_ERROR_DEVICE, "%s (%s) failed: %s", info->selector, info->name,
                    reason->text);
}

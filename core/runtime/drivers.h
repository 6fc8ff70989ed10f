/* Finding and loading drivers, and the devices that they offer. */
#ifndef STREW_CORE_DRIVERS_H
#define STREW_CORE_DRIVERS_H

#include <stdatomic.h>

#include "runtime/context.h"

enum { STREW_MAX_DRIVERS = 16, STREW_MAX_DEVICES = 32 };

/* Buffers keep their device alive, so it may outlast its context. */
typedef struct strew_device {
  atomic_int references;
  const strew_driver *driver;
  size_t index;
  strew_driver_device described;
  void *handle;
  bool is_open;
  bool lacks_blas;    /* Its driver has said so once. */
  bool has_failed;    /* `auto` and lists pass it over from then on. */
  bool has_lost_work; /* A wait failed where no job could be told. */
  strew_reason failure;
} strew_device;

/* A driver is found by name, loaded when its entry is needed, and listed when its devices are. */
typedef struct strew_driver_slot {
  strew_driver_problem problem; /* Has the name, and a reason if the driver is unusable. */
  char *path;
  void *module;
  const strew_driver *driver;
  bool was_loaded, was_listed;
  bool may_be_overlooked; /* The search for modules ran out of memory. */
  size_t device_count;
  strew_device *devices[STREW_MAX_DEVICES];
} strew_driver_slot;

struct strew_drivers {
  bool were_found;
  size_t count;
  strew_driver_slot slots[STREW_MAX_DRIVERS];
};

strew_drivers *strew_drivers_create(void);
void strew_drivers_free(strew_drivers *drivers);

/* Every driver that this build knows of or that has a module. Loads none. */
strew_drivers *strew_drivers_of(strew_context *context);

/* NULL if it cannot load. */
const strew_driver *strew_driver_load(strew_driver_slot *slot);

/* The number of its devices. */
size_t strew_driver_list(strew_driver_slot *slot);

/* False if the device has failed, now or before. */
bool strew_device_open(strew_device *device);

strew_device *strew_device_retain(strew_device *device);
void strew_device_release(strew_device *device);

/* Turns a failure that the device's driver reported into the context's error. */
strew_status strew_device_fail(strew_context *context, strew_device *device, strew_status status,
                               const strew_reason *reason);

/* Devices that have failed at the work in hand. */
typedef struct strew_tried_devices {
  size_t count;
  const strew_device *devices[STREW_MAX_DEVICES];
} strew_tried_devices;

/* Neither failed nor tried. */
bool strew_is_candidate(const strew_device *device, const strew_tried_devices *tried);

static inline bool strew_has_own_memory(const strew_device *device) {
  return device && device->driver->allocate && !device->described.shares_memory;
}

/* A step that needs a device. */
typedef struct strew_work {
  const char *step;
  const strew_plan *plan;
  double input_bytes;
  const strew_device *holder; /* The device that alone has some of the input, or NULL. */
} strew_work;

/* Opens the device that the context's selector gives for this work, and sets the context's `why`.
 */
strew_status strew_device_choose(strew_context *context, const strew_work *work,
                                 const strew_tried_devices *tried, strew_device **device);

#endif

#include "runtime/auto.h"

#include <math.h>
#include <stdlib.h>
#include <strew/compare.h>
#include <string.h>

#include "runtime/cache.h"

/* What PCI Express 3 gives memory that is not pinned, and a step's few round trips to a queue. */
static const double BYTES_PER_SECOND = 6e9, QUEUE_SECONDS = 3e-4;

typedef struct estimate {
  strew_device *device;
  double seconds, starting, copying;
  bool is_measured;
} estimate;

static bool runs_on_host_threads(const strew_device *device) {
  return !device->driver->allocate && device->described.info.kind == STREW_DEVICE_CPU;
}

/* More threads than it would take by itself are no faster. */
static uint32_t units_in_use(const strew_context *context, const strew_device *device) {
  const uint32_t units = device->described.info.compute_units;
  const bool is_limited =
      runs_on_host_threads(device) && context->threads && (uint32_t)context->threads < units;
  return is_limited ? (uint32_t)context->threads : units;
}

static strew_cache_key key_of(const strew_context *context, const strew_device *device,
                              const char *step) {
  const strew_device_info *info = &device->described.info;
  char units[16];
  snprintf(units, sizeof units, "%u", units_in_use(context, device));
  return strew_cache_key_of((const char *[]){"speed", STREW_VERSION, step, info->name,
                                             info->platform, info->features, units, NULL});
}

void strew_remember_speed(strew_context *context, const strew_device_info *device, const char *step,
                          double speed) {
  const strew_drivers *drivers = strew_drivers_of(context);
  for (const strew_driver_slot *slot = drivers->slots; slot < drivers->slots + drivers->count;
       slot++)
    for (size_t index = 0; index < slot->device_count; index++)
      if (&slot->devices[index]->described.info == device && speed > 0 && isfinite(speed))
        strew_cache_store(key_of(context, slot->devices[index], step), (const void *)&speed,
                          sizeof speed);
}

static double speed_of(const strew_context *context, const strew_device *device, const char *step,
                       bool *is_measured) {
  const uint32_t units = device->described.info.compute_units;
  double speed =
      device->described.speed * (units ? units_in_use(context, device) / (double)units : 1);
  /* OpenCL on the CPU keeps its low rating, so that it never takes openmp's place. */
  if (!runs_on_host_threads(device) && device->described.info.kind == STREW_DEVICE_CPU)
    return speed;
  size_t size = 0;
  unsigned char *bytes = strew_cache_load(key_of(context, device, step), &size);
  *is_measured = bytes && size == sizeof speed;
  if (*is_measured)
    memcpy(&speed, bytes, sizeof speed);
  free(bytes);
  return speed;
}

/* Starting serves the later steps too, so each bears its share. */
static double share_of_start(const strew_context *context, const strew_work *work) {
  const double own = work->plan->scalar_seconds;
  return own > 0 && context->seconds_ahead > own ? own / context->seconds_ahead : 1;
}

static estimate estimate_for(const strew_context *context, const strew_work *work,
                             strew_device *device) {
  const strew_plan *plan = work->plan;
  estimate own = {.device = device};
  const double input = plan->ignores_input ? 0 : work->input_bytes;
  double bytes = work->holder && work->holder != device ? input : 0;
  /* What it makes will have to come back. */
  if (strew_has_own_memory(device))
    bytes += (work->holder == device ? 0 : input) + fmax(plan->result_bytes - input, 0);
  own.copying = bytes / BYTES_PER_SECOND;
  own.starting =
      device->is_open ? 0 : device->driver->start_up_seconds * share_of_start(context, work);
  own.seconds = own.starting + own.copying + (device->driver->finish ? QUEUE_SECONDS : 0) +
                plan->scalar_seconds / speed_of(context, device, work->step, &own.is_measured);
  return own;
}

static STREW_PRINTF(2) void say(strew_context *context, const char *format, ...) {
  const size_t used = strlen(context->why);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(context->why + used, sizeof context->why - used, format, arguments);
  va_end(arguments);
}

static void say_time(strew_context *context, const char *before, double seconds) {
  const double amount = seconds < 1 ? 1e3 * seconds : seconds;
  say(context, amount < 10 ? "%s%.2g %s" : "%s%.0f %s", before, amount, seconds < 1 ? "ms" : "s");
}

static void say_estimate(strew_context *context, const char *before, const estimate *own) {
  say_time(context, before, own->seconds);
  say(context, " on %s%s", own->device->described.info.selector,
      own->is_measured ? " at its measured speed" : "");
  const bool starts = own->starting > own->seconds / 10, copies = own->copying > own->seconds / 10;
  if (starts)
    say_time(context, " (starting ", own->starting);
  if (copies)
    say_time(context, starts ? ", copying " : " (copying ", own->copying);
  say(context, "%s", starts || copies ? ")" : "");
}

strew_device *strew_soonest_device(strew_context *context, const strew_work *work,
                                   const strew_tried_devices *tried) {
  strew_drivers *drivers = strew_drivers_of(context);
  estimate best = {0}, second = {0};
  const strew_driver_slot *unstarted = NULL;
  for (strew_driver_slot *slot = drivers->slots; slot < drivers->slots + drivers->count; slot++) {
    const strew_driver *driver = strew_driver_load(slot);
    if (!driver)
      continue;
    const double stake = best.seconds / share_of_start(context, work);
    if (best.device && !slot->was_listed && driver->start_up_seconds > stake) {
      unstarted = slot;
      continue;
    }
    for (size_t index = 0; index < strew_driver_list(slot); index++) {
      if (!strew_is_candidate(slot->devices[index], tried))
        continue;
      const estimate own = estimate_for(context, work, slot->devices[index]);
      /* Of equals, the later driver and its first device. */
      if (!best.device || own.seconds < best.seconds ||
          (own.seconds == best.seconds && best.device->driver != driver))
        second = best, best = own;
      else if (!second.device || own.seconds < second.seconds)
        second = own;
    }
  }
  *context->why = '\0';
  if (best.device)
    say_estimate(context, "auto expects ", &best);
  if (second.device)
    say_estimate(context, ", against ", &second);
  if (unstarted)
    say(context, "; the job is too short to start %s", unstarted->problem.driver);
  return best.device;
}

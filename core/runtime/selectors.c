/* From a selector, such as "opencl:gpu,openmp", to an open device. */
#include <ctype.h>
#include <stdlib.h>
#include <strew/compare.h>
#include <string.h>
#include <strings.h>

#include "runtime/auto.h"

/* One entry of a selector. */
typedef struct choice {
  strew_driver_slot *slot; /* NULL for `auto`. */
  char filter[128];        /* What follows the colon. */
} choice;

static void copy_trimmed(char *to, size_t size, const char *from, const char *end) {
  while (from < end && isspace((unsigned char)*from))
    from++;
  while (from < end && isspace((unsigned char)end[-1]))
    end--;
  snprintf(to, size, "%.*s", (int)(end - from), from);
}

static strew_status refuse_name(strew_context *context, const char *name) {
  const strew_drivers *drivers = strew_drivers_of(context);
  const char *names[STREW_MAX_DRIVERS + 1] = {"auto"};
  char all[STREW_MAX_DRIVERS * 36] = "auto";
  for (size_t index = 0; index < drivers->count; index++) {
    names[index + 1] = drivers->slots[index].problem.driver;
    snprintf(all + strlen(all), sizeof all - strlen(all), ", %s", names[index + 1]);
  }
  const bool means_gpu = strew_same_word(name, "gpu") || strew_same_word(name, "cuda");
  const char *likely =
      means_gpu ? "opencl:gpu" : strew_likely_word(name, names, drivers->count + 1);
  if (likely)
    return strew_fail(context, STREW_ERROR_INPUT, "unknown backend '%s'; did you mean '%s'?", name,
                      likely);
  return strew_fail(context, STREW_ERROR_INPUT, "unknown backend '%s'; choose from %s", name, all);
}

/* Reads one entry and moves `text` to the next, or to NULL after the last. */
static strew_status read_choice(strew_context *context, const char **text, choice *entry) {
  const char *start = *text;
  const char *name_end = start + strcspn(start, ":,");
  const char *end = start + strcspn(start, ",");
  *text = *end ? end + 1 : NULL;
  char name[64];
  copy_trimmed(name, sizeof name, start, name_end);
  copy_trimmed(entry->filter, sizeof entry->filter, name_end + (name_end < end), end);
  entry->slot = NULL;
  if (!strcasecmp(name, "auto"))
    return *entry->filter ? strew_fail(context, STREW_ERROR_INPUT,
                                       "the backend 'auto' takes nothing after a colon")
                          : STREW_OK;
  strew_drivers *drivers = strew_drivers_of(context);
  for (size_t index = 0; index < drivers->count; index++)
    if (!strcasecmp(name, drivers->slots[index].problem.driver))
      entry->slot = &drivers->slots[index];
  return entry->slot ? STREW_OK : refuse_name(context, name);
}

strew_status strew_selector_check(strew_context *context, const char *selector) {
  strew_status status = STREW_OK;
  for (choice entry; selector && status == STREW_OK;)
    status = read_choice(context, &selector, &entry);
  return status;
}

static bool matches(const strew_device *device, const char *filter) {
  const strew_device_info *info = &device->described.info;
  if (!*filter)
    return true;
  if (!strcasecmp(filter, "gpu"))
    return info->kind == STREW_DEVICE_GPU;
  if (!strcasecmp(filter, "cpu"))
    return info->kind == STREW_DEVICE_CPU;
  /* Longer numbers are model names, such as 4090. */
  if (strlen(filter) <= 2 && strspn(filter, "0123456789") == strlen(filter))
    return device->index == strtoul(filter, NULL, 10);
  return strcasestr(info->name, filter) || strcasestr(info->platform, filter);
}

bool strew_is_candidate(const strew_device *device, const strew_tried_devices *tried) {
  for (size_t index = 0; index < tried->count; index++)
    if (tried->devices[index] == device)
      return false;
  return !device->has_failed;
}

static strew_device *fastest_of(strew_driver_slot *slot, const char *filter,
                                const strew_tried_devices *tried) {
  strew_device *best = NULL;
  for (size_t index = 0; index < strew_driver_list(slot); index++) {
    strew_device *device = slot->devices[index];
    if (matches(device, filter) && strew_is_candidate(device, tried) &&
        (!best || device->described.speed > best->described.speed))
      best = device;
  }
  return best;
}

static void explain(const choice *entry, char *text, size_t size) {
  const strew_driver_slot *slot = entry->slot;
  const size_t used = strlen(text);
  const char *separator = used ? "; " : "";
  if (!slot)
    return;
  for (size_t index = 0; index < slot->device_count; index++) {
    const strew_device *device = slot->devices[index];
    if (device->has_failed && matches(device, entry->filter)) {
      snprintf(text + used, size - used, "%s%s (%s) is unusable: %s", separator,
               device->described.info.selector, device->described.info.name, device->failure.text);
      return;
    }
  }
  if (slot->device_count)
    snprintf(text + used, size - used, "%sno %s device matches '%s' (`strew devices` lists them)",
             separator, slot->problem.driver, entry->filter);
  else
    snprintf(text + used, size - used, "%s%s is not available: %s", separator, slot->problem.driver,
             slot->problem.reason);
}

static strew_device *open_choice(strew_context *context, const choice *entry,
                                 const strew_work *work, const strew_tried_devices *tried) {
  for (;;) {
    strew_device *device = entry->slot ? fastest_of(entry->slot, entry->filter, tried)
                                       : strew_soonest_device(context, work, tried);
    if (!device || strew_device_open(device))
      return device;
    strew_log(context, STREW_LOG_WARNING, "passing over %s (%s): %s",
              device->described.info.selector, device->described.info.name, device->failure.text);
  }
}

bool strew_backend_is_chosen(const strew_context *context) {
  const char *environment = getenv("STREW_BACKEND");
  return context->backend || (environment && *environment);
}

static strew_status selector_in_force(strew_context *context, const char **selector) {
  const char *from_environment = getenv("STREW_BACKEND");
  *selector = context->config_backend ? context->config_backend : "auto";
  if (context->backend) {
    *selector = context->backend;
  } else if (from_environment && *from_environment) {
    *selector = from_environment;
    if (strew_selector_check(context, from_environment) != STREW_OK)
      return strew_fail(context, STREW_ERROR_INPUT, "STREW_BACKEND: %s", context->message);
  }
  return STREW_OK;
}

strew_status strew_device_choose(strew_context *context, const strew_work *work,
                                 const strew_tried_devices *tried, strew_device **device) {
  char reasons[sizeof context->message] = "";
  const char *selector = NULL;
  strew_status status = selector_in_force(context, &selector);
  for (const char *whole = selector; selector && status == STREW_OK;) {
    choice entry;
    status = read_choice(context, &selector, &entry);
    if (status != STREW_OK)
      break;
    *device = open_choice(context, &entry, work, tried);
    if (*device && entry.slot)
      snprintf(context->why, sizeof context->why, "the selector is '%.100s'%s", whole,
               *reasons ? ", and nothing before it works" : "");
    if (*device)
      return STREW_OK;
    explain(&entry, reasons, sizeof reasons);
  }
  return status != STREW_OK ? status : strew_fail(context, STREW_ERROR_BACKEND, "%s", reasons);
}

static strew_status find_coverage(strew_context *context, const char *selector,
                                  const strew_device_info *device, bool *is_covered) {
  choice entry;
  *is_covered = false;
  const strew_status status = read_choice(context, &selector, &entry);
  if (status != STREW_OK)
    return status;
  if (selector || !entry.slot)
    return strew_fail(context, STREW_ERROR_INPUT, "this takes one selector, and not 'auto'");
  bool covers_any = false;
  for (size_t index = 0; index < strew_driver_list(entry.slot); index++) {
    const strew_device *own = entry.slot->devices[index];
    covers_any |= matches(own, entry.filter);
    *is_covered |= matches(own, entry.filter) && &own->described.info == device;
  }
  char reason[sizeof context->message] = "";
  explain(&entry, reason, sizeof reason);
  return covers_any ? STREW_OK : strew_fail(context, STREW_ERROR_BACKEND, "%s", reason);
}

strew_status strew_selector_covers(strew_context *context, const char *selector,
                                   const strew_device_info *device, bool *is_covered) {
  const strew_host_modes modes = strew_enter(context);
  const strew_status status = find_coverage(context, selector, device, is_covered);
  strew_leave(&modes);
  return status;
}

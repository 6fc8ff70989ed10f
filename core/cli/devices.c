/* strew devices */
#include "cli.h"

static const char *const kind_names[] = {"cpu", "gpu", "other"};

json_t *device_json(const strew_device_info *device) {
  return json_pack("{so so so ss so sI sI sI}", "selector", text_json(device->selector), "name",
                   text_json(device->name), "platform", text_json(device->platform), "kind",
                   kind_names[device->kind], "features", text_json(device->features),
                   "compute_units", (json_int_t)device->compute_units, "memory_bytes",
                   (json_int_t)device->memory_bytes, "largest_buffer_bytes",
                   (json_int_t)device->largest_buffer_bytes);
}

static json_t *devices_json(strew_context *context) {
  json_t *devices = json_array(), *problems = json_array();
  const strew_device_info *device;
  for (size_t index = 0; (device = strew_device_at(context, index)); index++)
    devices = with_item(devices, device_json(device));
  const strew_driver_problem *problem;
  for (size_t index = 0; (problem = strew_driver_problem_at(context, index)); index++)
    problems = with_item(problems, json_pack("{so so}", "driver", text_json(problem->driver),
                                             "reason", text_json(problem->reason)));
  return with_member(with_member(json_object(), "devices", devices), "unusable", problems);
}

int devices_command(strew_context *context, const options *given) {
  if (given->json)
    return print_json(devices_json(context), false);
  printf("%-10s %-5s %5s %9s %15s  %s\n", "selector", "kind", "units", "memory", "largest buffer",
         "name");
  const strew_device_info *device;
  for (size_t index = 0; (device = strew_device_at(context, index)); index++) {
    char memory[32], buffer[32];
    printf("%-10s %-5s %5u %9s %15s  %s", device->selector, kind_names[device->kind],
           device->compute_units, strew_bytes_text((double)device->memory_bytes, memory),
           strew_bytes_text((double)device->largest_buffer_bytes, buffer), device->name);
    if (*device->platform)
      printf(", %s", device->platform);
    if (*device->features)
      printf(" (%s)", device->features);
    putchar('\n');
  }
  const strew_driver_problem *problem;
  for (size_t index = 0; (problem = strew_driver_problem_at(context, index)); index++)
    printf("%-10s unusable: %s\n", problem->driver, problem->reason);
  return 0;
}

#include "switches.h"

#include <stdlib.h>
#include <strings.h>

#include "errors.h"

/* The choice that a variable names, `unset` if it is empty, or else NULL. */
static const char *read_choice(const char *variable, const char *unset, const char *const *choices,
                               strew_reason *reason) {
  const char *value = getenv(variable);
  if (!value || !*value)
    return unset;
  for (size_t index = 0; choices[index]; index++)
    if (!strcasecmp(value, choices[index]))
      return choices[index];
  strew_opencl_fail(reason, STREW_ERROR_INPUT, "%s is '%.40s', but must be %s", variable, value,
                    choices[0]);
  for (size_t index = 1; choices[index]; index++)
    strew_opencl_append(reason, "%s%s", choices[index + 1] ? ", " : " or ", choices[index]);
  return NULL;
}

bool strew_opencl_read_switches(opencl_switches *switches, strew_reason *reason) {
  const char *soft =
      read_choice("STREW_OPENCL_SOFT_DOUBLES", "0", (const char *[]){"0", "1", NULL}, reason);
  const char *lanes =
      read_choice("STREW_OPENCL_LANES", "0", (const char *[]){"1", "8", "16", NULL}, reason);
  const char *standard = read_choice("STREW_OPENCL_STANDARD", "CL1.2",
                                     (const char *[]){"CL1.2", "CL2.0", "CL3.0", NULL}, reason);
  const char *own =
      read_choice("STREW_OPENCL_OWN_MEMORY", "0", (const char *[]){"0", "1", NULL}, reason);
  if (!soft || !lanes || !standard || !own)
    return false;
  *switches =
      (opencl_switches){*soft == '1', (unsigned)strtoul(lanes, NULL, 10), standard, *own == '1'};
  return true;
}

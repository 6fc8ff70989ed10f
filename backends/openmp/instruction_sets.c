/* Compiled without vector flags, so that it runs on any CPU. */
#include "instruction_sets.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

extern strew_host_entry *const strew_baseline_entries[];
extern strew_host_entry *const strew_avx2_entries[];
extern strew_host_entry *const strew_avx512_entries[];

/* Each needs all that those before it need. */
static const instruction_set sets[] = {
    {"baseline", strew_baseline_entries, 2},
#ifdef __x86_64__
    {"avx2", strew_avx2_entries, 6},
    {"avx512", strew_avx512_entries, 8},
#endif
};

static size_t supported_count(void) {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
      !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("popcnt"))
    return 1;
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512bw") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512vl"))
    return 2;
#endif
  return sizeof sets / sizeof *sets;
}

const instruction_set *strew_choose_instruction_set(strew_reason *reason) {
  const size_t count = supported_count();
  const char *wanted = getenv("STREW_ISA");
  if (!wanted || !*wanted)
    return &sets[count - 1];
  for (size_t index = 0; index < count; index++)
    if (!strcasecmp(wanted, sets[index].name))
      return &sets[index];
  snprintf(reason->text, sizeof reason->text,
           "STREW_ISA asks for '%s', but this CPU offers baseline%s%s", wanted,
           count > 1 ? ", avx2" : "", count > 2 ? ", avx512" : "");
  return NULL;
}

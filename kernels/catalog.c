#include "catalog.h"

#include "all_args.h"
#include "kernel_fingerprint.h"
#include "kernel_sources.h"

/* Stands for any width above 1 in list.h. */
#undef LANES
#define LANES 2

enum {
#define KERNEL_ENTRY(family, name, ...) INDEX_##name,
#include "list.h"
#undef KERNEL_ENTRY
};

#define DESCRIPTOR(variant, family, name, args, step, buffers, written)                      \
  {                                                                                          \
    INDEX_##name, #name, #args, sizeof(args), buffers, written, (step) > 1, source_##family, \
        variant, variants_##name, NULL, {                                                    \
      0                                                                                      \
    }                                                                                        \
  }
#define CHECK_ARGS(name, args, ...) \
  _Static_assert(sizeof(args) <= STREW_MAX_ARGS_SIZE, #name " has too many args");
#define KERNEL_ENTRY(family, name, ...)                                                   \
  CHECK_ARGS(name, __VA_ARGS__)                                                           \
  static const strew_kernel variants_##name[STREW_KERNEL_VARIANTS] = {                    \
      DESCRIPTOR(1, family, name, __VA_ARGS__), DESCRIPTOR(2, family, name, __VA_ARGS__), \
      DESCRIPTOR(3, family, name, __VA_ARGS__), DESCRIPTOR(4, family, name, __VA_ARGS__), \
      DESCRIPTOR(5, family, name, __VA_ARGS__)};                                          \
  const strew_kernel strew_kernel_##name = DESCRIPTOR(0, family, name, __VA_ARGS__);
#include "list.h"
#undef KERNEL_ENTRY

const char strew_kernel_fingerprint[] = KERNEL_FINGERPRINT;

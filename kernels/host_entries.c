/* One family's kernels as host functions, compiled once per instruction set.
 * The build defines LANES, SET, and the family's two headers. */
#include "host_entries.h"

#include FAMILY_KERNELS

/* The local copies tell the compiler that no store changes the arguments. */
#define KERNEL_ENTRY(family, name, args_type, step, buffer_count, written)                       \
  strew_host_entry STREW_ENTRY_NAME(SET, name);                                                  \
  void STREW_ENTRY_NAME(SET, name)(const void *given, void *const *buffers, strew_items items) { \
    const args_type args = *(const args_type *)given;                                            \
    void *list[buffer_count];                                                                    \
    memcpy(list, buffers, sizeof list);                                                          \
    for (u32 y = items.y; y < items.y + items.height; y++)                                       \
      for (u32 x = items.x; x < items.x + items.width; x += (step))                              \
        name(x, y, &args, STREW_FIRST_##buffer_count(list));                                     \
  }
#include FAMILY_LIST

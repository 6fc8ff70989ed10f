/* One family's kernels as host functions, compiled once per instruction set.
 * The build defines LANES, SET, and the family's two headers. */
#include "host_entries.h"

#include FAMILY_KERNELS

#define BUFFERS_1 list[0]
#define BUFFERS_2 BUFFERS_1, list[1]
#define BUFFERS_3 BUFFERS_2, list[2]
#define BUFFERS_4 BUFFERS_3, list[3]
#define BUFFERS_5 BUFFERS_4, list[4]
#define BUFFERS_6 BUFFERS_5, list[5]
#define BUFFERS_7 BUFFERS_6, list[6]
#define BUFFERS_8 BUFFERS_7, list[7]
#define BUFFERS_9 BUFFERS_8, list[8]
#define BUFFERS_10 BUFFERS_9, list[9]
#define BUFFERS_11 BUFFERS_10, list[10]
#define BUFFERS_12 BUFFERS_11, list[11]

/* The local copies tell the compiler that no store changes the arguments. */
#define KERNEL_ENTRY(family, name, args_type, step, buffer_count, written)                       \
  strew_host_entry STREW_ENTRY_NAME(SET, name);                                                  \
  void STREW_ENTRY_NAME(SET, name)(const void *given, void *const *buffers, strew_items items) { \
    const args_type args = *(const args_type *)given;                                            \
    void *list[buffer_count];                                                                    \
    memcpy(list, buffers, sizeof list);                                                          \
    for (u32 y = items.y; y < items.y + items.height; y++)                                       \
      for (u32 x = items.x; x < items.x + items.width; x += (step))                              \
        name(x, y, &args, BUFFERS_##buffer_count);                                               \
  }
#include FAMILY_LIST

/* Packs the elements that are kept. `starts` is the scan of their flags. */
#include "keep/args.h"
#include "shared/ranks.h"

KERNEL keep_part(u32 x, u32 y, const keep_part_args *args, GLOBAL const f64 *positions,
                 GLOBAL u32 *flags) {
  u32 is_inside = 1;
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const i64 rank = rank_of(positions[(u64)x * args->dimensions + axis]);
    is_inside &= (u32)(rank >= args->low[axis]) & (u32)(rank < args->high[axis]);
  }
  flags[x] = is_inside;
}

KERNEL keep_copy(u32 x, u32 y, const keep_args *args, GLOBAL const u32 *starts,
                 GLOBAL const void *from, GLOBAL void *to) {
  const u64 slot = starts[x];
  if (starts[x + 1] == slot)
    return;
  const u32 size = args->size;
  if (size % 4 == 0) {
    for (u32 word = 0; word < size / 4; word++)
      ((GLOBAL u32 *)to)[slot * (size / 4) + word] =
          ((GLOBAL const u32 *)from)[(u64)x * (size / 4) + word];
  } else {
    for (u32 byte = 0; byte < size; byte++)
      ((GLOBAL u8 *)to)[slot * size + byte] = ((GLOBAL const u8 *)from)[(u64)x * size + byte];
  }
}

/* The positions of a grid's samples. */
KERNEL keep_grid(u32 x, u32 y, const keep_grid_args *args, GLOBAL const u32 *starts,
                 GLOBAL f64 *positions) {
  const u64 slot = starts[x];
  if (starts[x + 1] == slot)
    return;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    positions[slot * args->dimensions + axis] = grid_coordinate(&args->axes[axis], x);
}

/* Prefix sums in levels: one item sums a block, and later spreads its start over that block. */
#include "scan/args.h"

KERNEL scan_sum(u32 x, u32 y, const scan_args *args, GLOBAL const u32 *counts, GLOBAL u32 *sums) {
  const u32 end = lesser((x + 1) * SCAN_BLOCK, args->count);
  u32 sum = 0;
  for (u32 at = x * SCAN_BLOCK; at < end; at++)
    sum += counts[at];
  sums[x] = sum;
}

KERNEL scan_spread(u32 x, u32 y, const scan_args *args, GLOBAL const u32 *starts,
                   GLOBAL u32 *counts) {
  const u32 end = lesser((x + 1) * SCAN_BLOCK, args->count);
  u32 sum = args->has_starts ? starts[x] : 0;
  for (u32 at = x * SCAN_BLOCK; at < end; at++) {
    const u32 count = counts[at];
    counts[at] = sum;
    sum += count;
  }
  if (end == args->count)
    counts[end] = sum;
}

/* Puts points in the order of a Hilbert curve, so that any run of them is compact.
 * An entry of that order is a key above a point's index. Its place is the point's "slot". */
#ifndef STREW_RELAX_CURVE_H
#define STREW_RELAX_CURVE_H

#include "relax/args.h"
#include "shared/numbers.h"

/* In fractions of a step. */
HELPER u64 frame_coordinate(const relax_args *args, u32 axis, f64 position) {
  const f64 steps =
      double_multiply(double_subtract(position, args->origin[axis]), args->steps_per_unit);
  return (u64)nearest_integer(double_multiply(steps, double_of_integer(1 << FRAME_FRACTION_BITS)));
}

/* From the coarsest level down, each bit mirrors or swaps the axes below it. */
HELPER vuint curve_keys(vuint *axes, u32 dimensions, u32 levels) {
  vuint keys = splat(0);
  vuint parity = splat(0);
  for (u32 level = levels; level--;) {
    const u32 below = (1U << level) - 1;
    UNROLL
    for (u32 axis = 0; axis < dimensions; axis++) {
      const vuint is_set = where_negative(axes[axis] << (31 - level));
      const vuint swapped = (axes[0] ^ axes[axis]) & below & ~is_set;
      axes[0] ^= swapped ^ (is_set & below);
      axes[axis] ^= swapped;
      parity ^= is_set;
      keys = keys + keys - parity;
    }
  }
  return keys;
}

KERNEL relax_keys(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                  GLOBAL u64 *order) {
  const u32 lanes = lesser(LANES, args->count - x);
  const u32 lift = 64 - FRAME_WHOLE_BITS - FRAME_FRACTION_BITS + args->curve_skip;
  u32 indices[LANES] = {0};
  u32 bits[3][LANES] = {{0}};
  for (u32 lane = 0; lane < lanes; lane++) {
    indices[lane] = args->has_order ? (u32)order[x + lane] : x + lane;
    for (u32 axis = 0; axis < args->dimensions; axis++) {
      const f64 position = positions[(size_t)indices[lane] * args->dimensions + axis];
      bits[axis][lane] =
          (u32)(frame_coordinate(args, axis, position) << lift >> (64 - args->curve_levels));
    }
  }
  vuint axes[3] = {load_lanes(bits[0]), load_lanes(bits[1]), load_lanes(bits[2])};
  store_lanes(bits[0], args->dimensions == 2 ? curve_keys(axes, 2, args->curve_levels)
                                             : curve_keys(axes, 3, args->curve_levels));
  for (u32 lane = 0; lane < lanes; lane++)
    order[x + lane] = (u64)bits[0][lane] << 32 | indices[lane];
}

/* A pass of a stable radix sort: count each block's digits, scan the counts, deal out. */
HELPER u32 curve_digit(const curve_sort_args *args, u64 entry) {
  return (u32)(entry >> (32 + args->shift)) & ((1U << args->bits) - 1);
}

KERNEL relax_tally(u32 x, u32 y, const curve_sort_args *args, GLOBAL const u64 *order,
                   GLOBAL u32 *counts) {
  u16 tally[1 << CURVE_DIGIT_BITS] = {0};
  const u32 end = lesser((x + 1) * CURVE_SORT_BLOCK, args->count);
  for (u32 slot = x * CURVE_SORT_BLOCK; slot < end; slot++)
    tally[curve_digit(args, order[slot])]++;
  for (u32 digit = 0; digit < 1U << args->bits; digit++)
    counts[digit * args->blocks + x] = tally[digit];
}

KERNEL relax_deal(u32 x, u32 y, const curve_sort_args *args, GLOBAL const u64 *order,
                  GLOBAL const u32 *starts, GLOBAL u64 *sorted) {
  u32 next[1 << CURVE_DIGIT_BITS];
  for (u32 digit = 0; digit < 1U << args->bits; digit++)
    next[digit] = starts[digit * args->blocks + x];
  const u32 end = lesser((x + 1) * CURVE_SORT_BLOCK, args->count);
  for (u32 slot = x * CURVE_SORT_BLOCK; slot < end; slot++)
    sorted[next[curve_digit(args, order[slot])]++] = order[slot];
}

#endif

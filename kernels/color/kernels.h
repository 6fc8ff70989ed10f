/* Colours from a table, by any kind of value. */
#include "color/args.h"

/* By integers, since some devices flush small floats. Subnormals become 0 on all. */
HELPER f64 double_of_float_bits(u32 bits) {
  const u64 exponent = bits >> 23 & 0xFF;
  const u64 rest =
      ((u64)(bits & 0x7FFFFFFFU) << 29) + ((exponent == 0xFF ? 0x700UL : 0x380UL) << 52);
  return double_of_bits((u64)(bits >> 31) << 63 | (exponent ? rest : 0));
}

HELPER f64 value_at(const color_args *args, GLOBAL const void *values, u32 element) {
  const u64 at = (u64)element * args->stride + args->offset;
  switch (args->type) {
  case VALUES_F32:
    return double_of_float_bits(((GLOBAL const u32 *)values)[at]);
  case VALUES_F64:
    return ((GLOBAL const f64 *)values)[at];
  case VALUES_U8:
    return double_of_integer(((GLOBAL const u8 *)values)[at]);
  case VALUES_U16:
    return double_of_integer(((GLOBAL const u16 *)values)[at]);
  case VALUES_U32:
    return double_of_integer(((GLOBAL const u32 *)values)[at]);
  case VALUES_U64: {
    const u64 value = ((GLOBAL const u64 *)values)[at];
    return double_add(
        double_multiply(double_of_integer((i64)(value >> 32)), double_of_integer(1L << 32)),
        double_of_integer((u32)value));
  }
  default: {
    const i64 step =
        args->grid_first + args->grid_sense * (i64)(element / args->grid_run % args->grid_size);
    return double_add(args->grid_origin,
                      double_multiply(double_of_integer(step), args->grid_spacing));
  }
  }
}

/* Each block's least and greatest finite value, as ranks. */
KERNEL color_extremes(u32 x, u32 y, const color_args *args, GLOBAL const void *values,
                      GLOBAL i64 *extremes) {
  i64 least = INFINITE_RANK;
  i64 greatest = -INFINITE_RANK;
  for (u32 at = x * EXTREMES_BLOCK; at < lesser((x + 1) * EXTREMES_BLOCK, args->count); at++) {
    const i64 rank = swap_rank(bits_of_double(value_at(args, values, at)));
    if (rank >= -INFINITE_RANK && rank < INFINITE_RANK) {
      least = lesser_wide(least, rank);
      greatest = greater_wide(greatest, rank);
    }
  }
  extremes[2 * x] = least;
  extremes[2 * x + 1] = greatest;
}

KERNEL color_paint(u32 x, u32 y, const color_args *args, GLOBAL const void *values,
                   GLOBAL const u32 *ramp, GLOBAL u32 *colors) {
  const u64 bits = bits_of_double(value_at(args, values, x));
  const f64 value =
      double_of_bits((u64)swap_rank((u64)clamped(swap_rank(bits), args->least, args->greatest)));
  const i64 entry =
      nearest_integer(double_multiply(double_subtract(value, args->start), args->entries_per_unit));
  colors[x] = (bits & ~DOUBLE_SIGN) > INFINITE_RANK ? 0 : ramp[from_zero_to(entry, RAMP_SIZE - 1)];
}

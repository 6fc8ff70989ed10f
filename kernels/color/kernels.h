/* Colours from a table, by any kind of value. */
#include "color/args.h"

/* Each block's least and greatest finite value, as ranks. */
KERNEL color_extremes(u32 x, u32 y, const color_args *args, GLOBAL const void *values,
                      GLOBAL i64 *extremes) {
  i64 least = INFINITE_RANK;
  i64 greatest = -INFINITE_RANK;
  for (u32 at = x * EXTREMES_BLOCK; at < lesser((x + 1) * EXTREMES_BLOCK, args->count); at++) {
    const i64 rank = swap_rank(bits_of_double(value_at(&args->values, values, at)));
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
  const u64 bits = bits_of_double(value_at(&args->values, values, x));
  const f64 value =
      double_of_bits((u64)swap_rank((u64)clamped(swap_rank(bits), args->least, args->greatest)));
  const i64 entry =
      nearest_integer(double_multiply(double_subtract(value, args->start), args->entries_per_unit));
  colors[x] = (bits & ~DOUBLE_SIGN) > INFINITE_RANK ? 0 : ramp[from_zero_to(entry, RAMP_SIZE - 1)];
}

/* Gives elements whose value is 0 their old colour back, or white. */
KERNEL color_restore(u32 x, u32 y, const restore_args *args, GLOBAL const void *where,
                     GLOBAL const u8 *old, GLOBAL const u32 *painted, GLOBAL u32 *colors) {
  u32 color = args->old_bytes ? 0 : ~0U;
  for (u32 channel = 0; args->old_bytes && channel < 4; channel++)
    color |= (u32)old[((u64)x * 4 + channel + 1) * args->old_bytes - 1] << 8 * channel;
  colors[x] = bits_of_double(value_at(&args->where, where, x)) & ~DOUBLE_SIGN ? painted[x] : color;
}

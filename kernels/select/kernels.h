/* Each test clears the flags of the elements that fail it. */
#include "select/args.h"
#include "shared/region.h"

KERNEL select_range(u32 x, u32 y, const select_range_args *args, GLOBAL const void *values,
                    GLOBAL const u32 *table, GLOBAL u32 *flags) {
  const f64 value = value_at(&args->values, values, x);
  u32 passes = (u32)(rank_of(value) >= args->least) & (u32)(rank_of(value) <= args->greatest);
  if (args->has_table && passes)
    passes = table[nearest_integer(value)];
  flags[x] = args->is_first ? passes : flags[x] & passes;
}

HELPER bool select_is_drawn(const select_place_args *args, GLOBAL const float *shares,
                            const f64 *position, u64 identity) {
  const f64 share = double_of_float_bits(bits_of_float(field_at(&args->field, shares, position)));
  const i64 draw = (i64)(hash_with(args->key, identity) >> 32);
  return rank_of(double_of_integer(draw)) < rank_of(double_multiply(share, args->draws_per_unit));
}

/* The last test, which also inverts. */
KERNEL select_place(u32 x, u32 y, const select_place_args *args, GLOBAL const void *positions,
                    GLOBAL const void *heights, GLOBAL const void *ids, GLOBAL const u32 *words,
                    GLOBAL const float *shares, GLOBAL u32 *flags) {
  bool passes = args->is_first || flags[x];
  if (passes && (args->place_axes || args->has_share)) {
    f64 position[3];
    spot_position(&args->spots, positions, heights, x, position);
    /* Where there is no height, only a test on the map can pass. */
    if ((bits_of_double(position[2]) & ~DOUBLE_SIGN) >= (u64)ENDLESS_RANK) {
      position[2] = double_of_bits(0);
      passes = args->place_axes < 3;
    }
    if (args->has_share && passes)
      passes =
          select_is_drawn(args, shares, position, spot_identity(&args->spots, ids, x, position));
    passes = passes && frustum_holds(&args->frustum, position) &&
             region_holds(&args->region, words, position);
  }
  flags[x] = (u32)passes ^ args->is_inverted;
}

/* The known-answer test: a chain through every primitive that results depend on. */
#include "dialect/hash.h"
#include "probe/args.h"

HELPER u32 probe_doubles(u32 item, const probe_args *args) {
  const u64 random = hash_with(args->salt, item);
  const f64 a = double_multiply(double_of_integer((i64)random >> 24), args->scale);
  const f64 b = double_subtract(double_multiply(a, args->scale), a);
  const u64 all = bits_of_double(b) + fixed_point(a) + (u64)integer_below(b) +
                  multiply_wide(random, args->salt).high;
  return (u32)(all ^ all >> 32) + leading_zeros(random | 1) + lowest_one(random | DOUBLE_SIGN) +
         count_ones((u32)random);
}

KERNEL probe(u32 x, u32 y, const probe_args *args, GLOBAL u32 *answers) {
  const vuint a = scramble_lanes((lane_numbers() + x) ^ args->key);
  const vuint b = scramble_lanes(a);
  const vuint pair = pair_subtract(a, b);
  const vuint integers =
      pair_dot(pair_absolute(pair), b) + signed_min(a, b) * 3U + signed_max(a, b);
  /* A fused multiply-add would leave a rounding error here where there should be none. */
  const vfloat first = convert_to_floats(a) * args->factor;
  const vfloat second = convert_to_floats(b) * args->factor;
  const vfloat chain = (first * second + first) * args->factor - float_min(first, second);
  const vuint floats = bits_of_floats(chain) ^ convert_to_integers(float_max(first, second));
  u32 scalars[LANES];
  for (u32 lane = 0; lane < LANES; lane++)
    scalars[lane] = probe_doubles(x + lane, args) + (negative_lanes(b) >> lane & 1);
  store_lanes(answers + x,
              scramble_lanes(integers + (b >> (a & 31U))) + floats + load_lanes(scalars));
}

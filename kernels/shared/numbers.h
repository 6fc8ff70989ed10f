/* Division and conversions, built from what every device does alike. */
#ifndef STREW_NUMBERS_H
#define STREW_NUMBERS_H

#include "dialect/double.h"
#include "dialect/lanes.h"
#include "shared/roots.h"

HELPER float lower_of(float a, float b) { return a < b ? a : b; }
HELPER float higher_of(float a, float b) { return a > b ? a : b; }

HELPER i32 whole_below(float value) {
  const i32 whole = (i32)value;
  return whole - (i32)((float)whole > value);
}

/* Newton's method, for numbers above 0. The last step adds a correction, which rounds least. */
#define REFINE_INVERSE(guess, value)                                         \
  ((guess) *= 2.0F - (value) * (guess), (guess) *= 2.0F - (value) * (guess), \
   (guess) + (guess) * (1.0F - (value) * (guess)))

HELPER float one_over(float value) {
  float guess = float_of_bits(0x7EF311C7U - bits_of_float(value));
  return REFINE_INVERSE(guess, value);
}

HELPER vfloat one_over_lanes(vfloat value) {
  vfloat guess = floats_of_bits(0x7EF311C7U - bits_of_floats(value));
  return REFINE_INVERSE(guess, value);
}

#define F64_ZERO double_of_bits(0)
#define F64_HALF double_of_bits(0x3FE0000000000000UL)
#define F64_QUARTER double_of_bits(0x3FD0000000000000UL)
#define F64_TWO double_of_bits(0x4000000000000000UL)

HELPER f64 f64_one_over(f64 value) {
  f64 guess = double_of_bits(0x7FDE623822FC16E6UL - bits_of_double(value));
  for (u32 step = 0; step < 4; step++)
    guess = double_multiply(guess, double_subtract(F64_TWO, double_multiply(value, guess)));
  return guess;
}

HELPER bool f64_is_less(f64 a, f64 b) {
  return bits_of_double(double_subtract(a, b)) > DOUBLE_SIGN;
}

HELPER f64 f64_between(f64 from, f64 to, f64 share) {
  return double_add(from, double_multiply(double_subtract(to, from), share));
}

HELPER f64 f64_dot(const f64 *a, const f64 *b) {
  return double_add(double_add(double_multiply(a[0], b[0]), double_multiply(a[1], b[1])),
                    double_multiply(a[2], b[2]));
}

/* Both turn what is too small for a normal float into 0. */
HELPER f64 widened(float value) {
  const u64 bits = bits_of_float(value);
  const u64 size = bits & 0x7FFFFFFFU;
  return double_of_bits(size >> 23 ? bits >> 31 << 63 | ((size << 29) + ((u64)896 << 52)) : 0);
}

HELPER float narrowed(f64 value) {
  const u64 bits = bits_of_double(value);
  const u64 size = ((bits & ~DOUBLE_SIGN) + (1U << 28)) >> 29;
  return float_of_bits(size >> 23 > 896 ? (u32)(bits >> 63 << 31 | (size - ((u64)896 << 23))) : 0);
}

#endif

/* Positions are IEEE doubles on every device. Kernels only add and multiply them, which the
 * standard defines to the bit, so a device without doubles does the same with integers. */
#ifndef STREW_DOUBLE_H
#define STREW_DOUBLE_H

#include "dialect/soft_double.h"

#ifdef SOFT_DOUBLES

typedef u64 f64;

HELPER u64 bits_of_double(f64 value) { return value; }
HELPER f64 double_of_bits(u64 bits) { return bits; }
HELPER f64 double_add(f64 a, f64 b) { return soft_add(a, b); }
HELPER f64 double_subtract(f64 a, f64 b) { return soft_add(a, b ^ DOUBLE_SIGN); }
HELPER f64 double_multiply(f64 a, f64 b) { return soft_multiply(a, b); }

#else

#ifdef __OPENCL_VERSION__
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif

typedef double f64;

typedef union double_bits {
  f64 value;
  u64 bits;
} double_bits;

HELPER u64 bits_of_double(f64 value) {
  const double_bits both = {.value = value};
  return both.bits;
}
HELPER f64 double_of_bits(u64 bits) {
  const double_bits both = {.bits = bits};
  return both.value;
}
HELPER f64 double_add(f64 a, f64 b) { return a + b; }
HELPER f64 double_subtract(f64 a, f64 b) { return a - b; }
HELPER f64 double_multiply(f64 a, f64 b) { return a * b; }

#endif

/* Near 1.5 * 2^52 doubles are whole numbers, and count up with their bits. So the conversions below
 * need only a sum, and hold for magnitudes under 2^51. */
#define WHOLE_NUMBER_BIAS 0x4338000000000000UL

HELPER f64 double_of_integer(i64 value) {
  return double_subtract(double_of_bits(WHOLE_NUMBER_BIAS + (u64)value),
                         double_of_bits(WHOLE_NUMBER_BIAS));
}

HELPER i64 nearest_integer(f64 value) {
  return (i64)(bits_of_double(double_add(value, double_of_bits(WHOLE_NUMBER_BIAS))) -
               WHOLE_NUMBER_BIAS);
}

HELPER i64 integer_below(f64 value) {
  const i64 nearest = nearest_integer(value);
  const u64 rest = bits_of_double(double_subtract(value, double_of_integer(nearest)));
  return nearest - (i64)(rest > DOUBLE_SIGN);
}

#define FIXED_BITS 30

/* The value in steps of 2^-FIXED_BITS, modulo 2^64. */
HELPER u64 fixed_point(f64 value) {
  const u64 fraction_bias = WHOLE_NUMBER_BIAS - ((u64)FIXED_BITS << 52);
  const i64 whole = nearest_integer(value);
  const f64 rest = double_subtract(value, double_of_integer(whole));
  return ((u64)whole << FIXED_BITS) +
         (bits_of_double(double_add(rest, double_of_bits(fraction_bias))) - fraction_bias);
}

#endif

/* IEEE 754 double-precision sums and products from integers, for devices without doubles.
 * They round to nearest, ties to even, and handle subnormals. Inputs and results are finite. */
#ifndef STREW_SOFT_DOUBLE_H
#define STREW_SOFT_DOUBLE_H

#include "dialect/dialect.h"

#define DOUBLE_SIGN 0x8000000000000000UL

typedef struct wide_product {
  u64 high, low;
} wide_product;

HELPER wide_product multiply_wide(u64 a, u64 b) {
  const u64 lows = (a & 0xFFFFFFFFU) * (b & 0xFFFFFFFFU);
  const u64 first = (a >> 32) * (b & 0xFFFFFFFFU) + (lows >> 32);
  const u64 second = (a & 0xFFFFFFFFU) * (b >> 32) + (first & 0xFFFFFFFFU);
  const wide_product product = {(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
  return product;
}

/* A double's magnitude is its significand times 2^(exponent - 1075). */
HELPER i32 soft_exponent(u64 bits) {
  const i32 field = (i32)(bits >> 52) & 0x7FF;
  return field ? field : 1;
}

HELPER u64 soft_significand(u64 bits) {
  return (bits & 0xFFFFFFFFFFFFFUL) | (u64)((bits << 1 >> 53) != 0) << 52;
}

/* Bits that fall off leave a trace in the lowest, which is all that rounding needs of them. */
HELPER u64 shift_with_trace(u64 value, i32 distance) {
  const u32 shift = lesser((u32)distance, 63);
  return value >> shift | (u64)((value & (((u64)1 << shift) - 1)) != 0);
}

/* Rounds significand * 2^(exponent - 1085). The significand is neither 0 nor past 2^63. */
HELPER u64 soft_round(u64 sign, i32 exponent, u64 significand) {
  const i32 lift = (i32)leading_zeros(significand) - 1;
  significand <<= lift;
  exponent -= lift;
  if (exponent < 1) {
    significand = shift_with_trace(significand, 1 - exponent);
    exponent = 1;
  }
  const u64 rounded = (significand + 0x1FF + (significand >> 10 & 1)) >> 10;
  return sign | (((u64)(exponent - 1) << 52) + rounded);
}

HELPER u64 soft_add(u64 a, u64 b) {
  const u64 large = a << 1 < b << 1 ? b : a;
  const u64 small = a ^ b ^ large;
  const i32 exponent = soft_exponent(large);
  const u64 first = soft_significand(large) << 9;
  const u64 second =
      shift_with_trace(soft_significand(small) << 9, exponent - soft_exponent(small));
  const u64 sum = (a ^ b) >> 63 ? first - second : first + second;
  return sum ? soft_round(large & DOUBLE_SIGN, exponent + 1, sum) : a & b & DOUBLE_SIGN;
}

HELPER u64 soft_multiply(u64 a, u64 b) {
  const u64 sign = (a ^ b) & DOUBLE_SIGN;
  if (!(a << 1) || !(b << 1))
    return sign;
  const u32 lift_a = leading_zeros(soft_significand(a));
  const u32 lift_b = leading_zeros(soft_significand(b)) - 1;
  const wide_product product =
      multiply_wide(soft_significand(a) << lift_a, soft_significand(b) << lift_b);
  return soft_round(sign, soft_exponent(a) + soft_exponent(b) - (i32)(lift_a + lift_b) - 1001,
                    product.high | (u64)(product.low != 0));
}

#endif

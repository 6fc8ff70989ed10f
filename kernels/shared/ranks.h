/* Comparing doubles on devices that have none. */
#ifndef STREW_KERNEL_RANKS_H
#define STREW_KERNEL_RANKS_H

#include "dialect/double.h"

/* That of infinity. NaNs lie beyond it, on either side. */
#define ENDLESS_RANK 0x7FF0000000000000L

/* An integer in the same order as the doubles. Both zeros give 0. */
HELPER i64 rank_of(f64 value) {
  const u64 bits = bits_of_double(value);
  const i64 size = (i64)(bits & ~DOUBLE_SIGN);
  return bits >> 63 ? -size : size;
}

/* Neither is a NaN. */
HELPER bool double_less(f64 a, f64 b) {
#ifdef SOFT_DOUBLES
  return rank_of(a) < rank_of(b);
#else
  return a < b;
#endif
}

#endif

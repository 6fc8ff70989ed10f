/* Rounding doubles to floats, to the safe side. */
#ifndef STREW_FLOATS_H
#define STREW_FLOATS_H

#include "dialect/dialect.h"

/* The least float that is not under `value`, which is not negative. */
static inline float strew_float_above(double value) {
  const float near = (float)value;
  return float_of_bits(bits_of_float(near) + (near < value));
}

#endif

/* One over the square root of numbers above 0, by Newton's method. */
#ifndef STREW_ROOTS_H
#define STREW_ROOTS_H

#include "dialect/lanes.h"

#define ROOT_GUESS(bits) (0x5F375A86U - ((bits) >> 1))
#define REFINE_ROOT(guess, value) ((guess) += (guess) * (0.5F - 0.5F * (value) * (guess) * (guess)))

HELPER float one_over_root(float value) {
  float guess = float_of_bits(ROOT_GUESS(bits_of_float(value)));
  UNROLL
  for (u32 step = 0; step < 3; step++)
    REFINE_ROOT(guess, value);
  return guess;
}

HELPER vfloat one_over_root_lanes(vfloat value) {
  vfloat guess = floats_of_bits(ROOT_GUESS(bits_of_floats(value)));
  UNROLL
  for (u32 step = 0; step < 3; step++)
    REFINE_ROOT(guess, value);
  return guess;
}

#endif

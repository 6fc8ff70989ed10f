/* Finds the colours that mix to a given light. The host uses this too. */
#ifndef STREW_HALFTONE_MIXES_H
#define STREW_HALFTONE_MIXES_H

#include "halftone/args.h"

/* More than rounding can take from a weight, and less than any threshold. */
#define MIX_TOLERANCE ((i64)1 << (MIX_BITS - THRESHOLD_BITS - 3))

enum { MOST_MIX_STEPS = 200 };

/* The terms may wrap, where the sum does not. */
HELPER i64 mix_weight(GLOBAL const dither_mix *mix, u32 place, const u32 *light) {
  GLOBAL const i64 *terms = mix->weights[place];
  return (i64)((u64)terms[0] * light[0] + (u64)terms[1] * light[1] + (u64)terms[2] * light[2] +
               (u64)terms[3]);
}

/* Walks from `at` to the mix in which no weight is negative. */
HELPER u32 find_mix(GLOBAL const dither_mix *mixes, u32 at, const u32 *light, i64 *weights) {
  for (u32 step = 0;; step++) {
    UNROLL
    for (u32 place = 0; place < 4; place++)
      weights[place] = mix_weight(mixes + at, place, light);
    const i64 signs = (weights[0] + MIX_TOLERANCE) | (weights[1] + MIX_TOLERANCE) |
                      (weights[2] + MIX_TOLERANCE) | (weights[3] + MIX_TOLERANCE);
    if (signs >= 0 || step == MOST_MIX_STEPS)
      return at;
    const u32 first = weights[1] < weights[0], second = 2 + (weights[3] < weights[2]);
    const bool is_first = lesser_wide(weights[0], weights[1]) < lesser_wide(weights[2], weights[3]);
    at = mixes[at].next[is_first ? first : second];
  }
}

#endif

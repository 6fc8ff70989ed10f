/* From 64-bit numbers to a vector of lanes. */
#ifndef STREW_WORDS_H
#define STREW_WORDS_H

#include "dialect/lanes.h"

/* The low 32 bits of LANES numbers. For AVX2, compilers would spend five shuffles on it. */
HELPER vuint low_words(const u64 *numbers) {
#if LANES == 8 && defined(X86)
  const vfloat both = X86(shuffle_ps)(load_floats((const float *)numbers),
                                      load_floats((const float *)numbers + LANES), 0x88);
  return (vuint)X86(permute4x64_epi64)((x86_integers)both, 0xD8);
#else
  u32 words[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    words[lane] = (u32)numbers[lane];
  return load_lanes(words);
#endif
}

#endif

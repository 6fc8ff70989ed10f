/* All randomness is a hash of the seed, a purpose and a place. Kernels keep no generator state. */
#ifndef STREW_HASH_H
#define STREW_HASH_H

#include "dialect/lanes.h"

/* The shifts and multipliers are those that Chris Wellons found for "lowbias32". */
#define SCRAMBLE(value)                                                        \
  ((value) ^= (value) >> 16, (value) *= 0x7FEB352DU, (value) ^= (value) >> 15, \
   (value) *= 0x846CA68BU, (value) ^ (value) >> 16)

HELPER u32 scramble(u32 value) { return SCRAMBLE(value); }
HELPER vuint scramble_lanes(vuint value) { return SCRAMBLE(value); }

#define GOLDEN_32 0x9E3779B9U

/* Folds a value into a key, with the finaliser of SplitMix64. */
HELPER u64 hash_with(u64 key, u64 value) {
  u64 mixed = key + (value + 1) * 0x9E3779B97F4A7C15UL;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9UL;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBUL;
  return mixed ^ mixed >> 31;
}

/* Unrelated uses of one seed get unrelated keys. These numbers are part of every result. */
enum { PURPOSE_SAMPLE = 1, PURPOSE_NOISE = 2, PURPOSE_NOISE_TABLE = 3 };
enum { PURPOSE_SAMPLE_LAYERS = 20, PURPOSE_SAMPLE_ORDER = 21 };
enum { PURPOSE_RELAX = 30 };
enum { PURPOSE_TILESET = 40, PURPOSE_TILING = 41 };
enum { PURPOSE_INSTANCE = 50, PURPOSE_SELECT = 51, PURPOSE_MODEL = 52 };
enum { PURPOSE_NOISE_WARP = 60, PURPOSE_DIAMOND_SQUARE = 61, PURPOSE_CELLULAR = 62 };

HELPER u64 key_for(u64 seed, u32 purpose) { return hash_with(hash_with(0, seed), purpose); }

#endif

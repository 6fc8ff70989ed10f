/* The primitives of lanes_one.h on GCC's and Clang's vector types, with x86 forms where the
 * compilers do not find the instruction. */
#ifndef STREW_LANES_CPU_H
#define STREW_LANES_CPU_H

#include "dialect/dialect.h"

typedef u32 vuint __attribute__((vector_size(4 * LANES)));
typedef i32 vint __attribute__((vector_size(4 * LANES)));
typedef float vfloat __attribute__((vector_size(4 * LANES)));
typedef u16 vhalves __attribute__((vector_size(4 * LANES)));
typedef i16 vsigned_halves __attribute__((vector_size(4 * LANES)));

#ifdef __SSE2__
/* The whole of immintrin.h takes longer to parse than most families take to compile. */
#ifdef __AVX__
#include <immintrin.h>
#else
#include <emmintrin.h>
#endif
#if LANES == 16
#define X86(name) _mm512_##name
typedef __m512i x86_integers;
#elif LANES == 8
#define X86(name) _mm256_##name
typedef __m256i x86_integers;
#else
#define X86(name) _mm_##name
typedef __m128i x86_integers;
#endif
#endif

HELPER vuint load_lanes(const u32 *from) {
  vuint value;
  memcpy(&value, from, sizeof value);
  return value;
}

HELPER void store_lanes(u32 *to, vuint value) { memcpy(to, &value, sizeof value); }

HELPER vfloat load_floats(const float *from) { return (vfloat)load_lanes((const u32 *)from); }
HELPER void store_floats(float *to, vfloat value) { memcpy(to, &value, sizeof value); }

HELPER vuint lane_numbers(void) {
  static const u32 numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load_lanes(numbers);
}

HELPER vuint splat(u32 value) { return (vuint){0} + value; }
HELPER vfloat splat_float(float value) { return (vfloat)splat(bits_of_float(value)); }
HELPER vint to_signed(vuint value) { return (vint)value; }
HELPER vuint to_unsigned(vint value) { return (vuint)value; }
HELPER vuint bits_of_floats(vfloat value) { return (vuint)value; }
HELPER vfloat floats_of_bits(vuint bits) { return (vfloat)bits; }
HELPER vfloat convert_to_floats(vuint value) {
  return __builtin_convertvector((vint)value, vfloat);
}
HELPER vuint convert_to_integers(vfloat value) {
  return (vuint) __builtin_convertvector(value, vint);
}
HELPER vuint pair_subtract(vuint a, vuint b) { return (vuint)((vhalves)a - (vhalves)b); }

HELPER vuint choose(vint condition, vuint yes, vuint no) {
  return (yes & (vuint)condition) | (no & ~(vuint)condition);
}

#if defined(__SSE2__) && LANES >= 8

HELPER vuint signed_min(vuint a, vuint b) {
  return (vuint)X86(min_epi32)((x86_integers)a, (x86_integers)b);
}
HELPER vuint signed_max(vuint a, vuint b) {
  return (vuint)X86(max_epi32)((x86_integers)a, (x86_integers)b);
}
HELPER vuint pair_absolute(vuint a) { return (vuint)X86(abs_epi16)((x86_integers)a); }

#define HAS_SELECTED_LANES
HELPER vuint selected_lanes(vuint value, u32 lanes) {
#if LANES == 16
  return (vuint)_mm512_maskz_compress_epi32((__mmask16)lanes, (x86_integers)value);
#else
  /* The numbers of the set bits of four, a byte each. */
  static const u32 numbers[16] = {0, 0,     1,     0x100,   2,     0x200,   0x201,   0x20100,
                                  3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100};
  const u64 all = numbers[lanes & 15] | (u64)(numbers[lanes >> 4] + 0x4040404U)
                                            << 8 * count_ones(lanes & 15);
  return (vuint)_mm256_permutevar8x32_epi32(
      (x86_integers)value, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)all)));
#endif
}

#else

HELPER vuint signed_min(vuint a, vuint b) { return choose((vint)a < (vint)b, a, b); }
HELPER vuint signed_max(vuint a, vuint b) { return choose((vint)a > (vint)b, a, b); }
HELPER vuint pair_absolute(vuint a) {
  const vuint signs = (vuint)((vsigned_halves)a >> 15);
  return pair_subtract(a ^ signs, signs);
}

#endif

#ifdef __SSE2__

HELPER u32 negative_lanes(vuint value) {
#if LANES == 16
  return _mm512_movepi32_mask((x86_integers)value);
#else
  return (u32)X86(movemask_ps)((vfloat)value);
#endif
}

HELPER vfloat float_min(vfloat a, vfloat b) { return X86(min_ps)(a, b); }
HELPER vfloat float_max(vfloat a, vfloat b) { return X86(max_ps)(a, b); }
HELPER vuint pair_dot(vuint a, vuint b) {
  return (vuint)X86(madd_epi16)((x86_integers)a, (x86_integers)b);
}

#else

HELPER u32 negative_lanes(vuint value) {
  const vuint bits = (value >> 31) << lane_numbers();
  u32 all = 0;
  for (u32 lane = 0; lane < LANES; lane++)
    all |= bits[lane];
  return all;
}

HELPER vfloat float_min(vfloat a, vfloat b) { return (vfloat)choose(a < b, (vuint)a, (vuint)b); }
HELPER vfloat float_max(vfloat a, vfloat b) { return (vfloat)choose(a > b, (vuint)a, (vuint)b); }
HELPER vuint pair_dot(vuint a, vuint b) {
  return (vuint)(((vint)(a << 16) >> 16) * ((vint)(b << 16) >> 16)) +
         (vuint)(((vint)a >> 16) * ((vint)b >> 16));
}

#endif

#endif

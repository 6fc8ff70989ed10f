/* Lets one source compile as C11 and as OpenCL C 1.2. */
#ifndef STREW_DIALECT_H
#define STREW_DIALECT_H

#ifdef __OPENCL_VERSION__

#pragma OPENCL FP_CONTRACT OFF

typedef uchar u8;
typedef ushort u16;
typedef short i16;
typedef uint u32;
typedef int i32;
typedef ulong u64;
typedef long i64;

#define GLOBAL __global
#define CONSTANT __constant
/* Inlining a function that returns a struct leaves a marker that Oclgrind cannot interpret. */
#ifdef NO_INLINING
#define HELPER static
#else
#define HELPER static inline __attribute__((always_inline))
#endif
/* A real call needs the args' address, so every item on a GPU would first copy them to memory.
 * llvmpipe, which has a STRIDE, would only compile for longer. */
#if LANES == 1 && STRIDE == 1 && !defined(NO_INLINING)
#define RARELY_CALLED HELPER
#else
#define RARELY_CALLED static __attribute__((noinline))
#endif
#define UNROLL _Pragma("unroll")
#define OVER_LANES

HELPER u32 bits_of_float(float value) { return as_uint(value); }
HELPER float float_of_bits(u32 bits) { return as_float(bits); }
HELPER u32 count_ones(u32 bits) { return popcount(bits); }
HELPER u32 leading_zeros(u64 bits) { return (u32)clz(bits); }
HELPER u32 lowest_one(u64 bits) { return 63 - (u32)clz(bits & (0 - bits)); }

#else

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef int16_t i16;
typedef uint32_t u32;
typedef int32_t i32;
typedef uint64_t u64;
typedef int64_t i64;

#define GLOBAL
#define CONSTANT static const
#define RARELY_CALLED static __attribute__((noinline, unused))
/* With a sanitizer's checks in every copy, inlined and unrolled kernels compile for minutes. */
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
#define HELPER static inline __attribute__((unused))
#define UNROLL
#else
#define HELPER static inline __attribute__((always_inline, unused))
#define UNROLL _Pragma("GCC unroll 32")
#endif
/* GCC vectorises a short loop over lanes only if it has not unrolled it first. */
#define OVER_LANES _Pragma("GCC unroll 1")

HELPER u32 bits_of_float(float value) {
  u32 bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

HELPER float float_of_bits(u32 bits) {
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

HELPER u32 count_ones(u32 bits) { return (u32)__builtin_popcount(bits); }

/* `bits` is not 0 in these two. */
HELPER u32 leading_zeros(u64 bits) { return (u32)__builtin_clzll(bits); }
HELPER u32 lowest_one(u64 bits) { return (u32)__builtin_ctzll(bits); }

#endif

/* A function (x, y, args, buffer...) that is named in list.h. */
#define KERNEL HELPER void

HELPER u32 lesser(u32 a, u32 b) { return a < b ? a : b; }
HELPER i64 lesser_wide(i64 a, i64 b) { return a < b ? a : b; }
HELPER i64 greater_wide(i64 a, i64 b) { return a > b ? a : b; }
HELPER i64 clamped(i64 value, i64 low, i64 high) {
  return value < low ? low : value > high ? high : value;
}
/* Not through clamped(): with a lower bound of 0, rusticl 22 can let negative values through. */
HELPER i64 from_zero_to(i64 value, i64 high) { return lesser_wide(value & ~(value >> 63), high); }
HELPER float magnitude(float value) { return float_of_bits(bits_of_float(value) & 0x7FFFFFFFU); }

#endif

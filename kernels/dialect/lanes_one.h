/* One lane: the plain definition of every vector primitive. */
#ifndef STREW_LANES_ONE_H
#define STREW_LANES_ONE_H

#include "dialect/dialect.h"

typedef u32 vuint;
typedef i32 vint;
typedef float vfloat;

#define load_lanes(from) (*(from))
#define store_lanes(to, value) ((void)(*(to) = (value)))
#define load_floats(from) load_lanes(from)
#define store_floats(to, value) store_lanes(to, value)

HELPER vuint lane_numbers(void) { return 0; }
HELPER vuint splat(u32 value) { return value; }
HELPER vfloat splat_float(float value) { return value; }
HELPER vint to_signed(vuint value) { return (vint)value; }
HELPER vuint to_unsigned(vint value) { return (vuint)value; }
HELPER vuint bits_of_floats(vfloat value) { return bits_of_float(value); }
HELPER vfloat floats_of_bits(vuint bits) { return float_of_bits(bits); }

/* Both read and give signed integers. The second rounds towards zero. */
HELPER vfloat convert_to_floats(vuint value) { return (float)(i32)value; }
HELPER vuint convert_to_integers(vfloat value) { return (u32)(i32)value; }

/* One bit per lane. */
HELPER u32 negative_lanes(vuint value) { return value >> 31; }

HELPER vuint signed_min(vuint a, vuint b) { return (i32)a < (i32)b ? a : b; }
HELPER vuint signed_max(vuint a, vuint b) { return (i32)a > (i32)b ? a : b; }

/* Both give `b` if either is NaN. */
HELPER vfloat float_min(vfloat a, vfloat b) { return a < b ? a : b; }
HELPER vfloat float_max(vfloat a, vfloat b) { return a > b ? a : b; }

HELPER vuint pair_subtract(vuint a, vuint b) {
  return ((a - b) & 0xFFFFU) | (((a >> 16) - (b >> 16)) << 16);
}

HELPER vuint pair_absolute(vuint a) {
  const i32 x = (i16)(u16)a;
  const i32 y = (i16)(u16)(a >> 16);
  return (u32)(x < 0 ? -x : x) | (u32)(y < 0 ? -y : y) << 16;
}

HELPER vuint pair_dot(vuint a, vuint b) {
  return (u32)((i32)(i16)(u16)a * (i16)(u16)b) +
         (u32)((i32)(i16)(u16)(a >> 16) * (i16)(u16)(b >> 16));
}

#endif

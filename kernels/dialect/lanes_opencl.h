/* The primitives of lanes_one.h on OpenCL's vector types, for CPU devices. LANES is 8 or 16. */
#ifndef STREW_LANES_OPENCL_H
#define STREW_LANES_OPENCL_H

#include "dialect/dialect.h"

#if LANES == 16
#define WIDE(name) name##16
#else
#define WIDE(name) name##8
#endif

typedef WIDE(uint) vuint;
typedef WIDE(int) vint;
typedef WIDE(float) vfloat;

/* As OpenCL C 2.0, PoCL 3.1 has no vload or vstore for private memory. */
#if defined(__clang__) && __OPENCL_C_VERSION__ == 200
#define load_lanes(from)                              \
  ({                                                  \
    vuint loaded_;                                    \
    __builtin_memcpy(&loaded_, from, sizeof loaded_); \
    loaded_;                                          \
  })
#define store_lanes(to, value)                            \
  ({                                                      \
    const vuint stored_ = (value);                        \
    (void)__builtin_memcpy(to, &stored_, sizeof stored_); \
  })
#define load_floats(from) floats_of_bits(load_lanes(from))
#define store_floats(to, value) store_lanes(to, bits_of_floats(value))
#else
#define load_lanes(from) WIDE(vload)(0, from)
#define store_lanes(to, value) WIDE(vstore)(value, 0, to)
#define load_floats(from) load_lanes(from)
#define store_floats(to, value) store_lanes(to, value)
#endif

HELPER vuint splat(u32 value) { return (vuint)(value); }
HELPER vfloat splat_float(float value) { return (vfloat)(value); }
HELPER vint to_signed(vuint value) { return WIDE(as_int)(value); }
HELPER vuint to_unsigned(vint value) { return WIDE(as_uint)(value); }
HELPER vuint bits_of_floats(vfloat value) { return WIDE(as_uint)(value); }
HELPER vfloat floats_of_bits(vuint bits) { return WIDE(as_float)(bits); }
HELPER vfloat convert_to_floats(vuint value) { return WIDE(convert_float)(to_signed(value)); }
HELPER vuint convert_to_integers(vfloat value) { return to_unsigned(WIDE(convert_int)(value)); }
HELPER vuint signed_min(vuint a, vuint b) { return to_signed(a) < to_signed(b) ? a : b; }
HELPER vuint signed_max(vuint a, vuint b) { return to_signed(a) > to_signed(b) ? a : b; }
HELPER vfloat float_min(vfloat a, vfloat b) { return a < b ? a : b; }
HELPER vfloat float_max(vfloat a, vfloat b) { return a > b ? a : b; }

/* No vector has 32 halves, so pairs are worked on eight lanes at a time. */
HELPER uint8 subtract_eight(uint8 a, uint8 b) { return as_uint8(as_ushort16(a) - as_ushort16(b)); }
HELPER uint8 absolute_eight(uint8 a) { return as_uint8(abs(as_short16(a))); }
HELPER uint8 dot_eight(uint8 a, uint8 b) {
  const int16 products = convert_int16(as_short16(a)) * convert_int16(as_short16(b));
  return as_uint8(products.even) + as_uint8(products.odd);
}

HELPER u32 merge_eight(uint8 bits) {
  const uint4 four = bits.lo | bits.hi;
  const uint2 two = four.lo | four.hi;
  return two.x | two.y;
}

#if LANES == 16

HELPER vuint lane_numbers(void) {
  return (vuint)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}
HELPER vuint pair_subtract(vuint a, vuint b) {
  return (vuint)(subtract_eight(a.lo, b.lo), subtract_eight(a.hi, b.hi));
}
HELPER vuint pair_absolute(vuint a) { return (vuint)(absolute_eight(a.lo), absolute_eight(a.hi)); }
HELPER vuint pair_dot(vuint a, vuint b) {
  return (vuint)(dot_eight(a.lo, b.lo), dot_eight(a.hi, b.hi));
}
HELPER u32 negative_lanes(vuint value) {
  const vuint bits = (value >> 31) << lane_numbers();
  return merge_eight(bits.lo | bits.hi);
}

#else

HELPER vuint lane_numbers(void) { return (vuint)(0, 1, 2, 3, 4, 5, 6, 7); }
HELPER vuint pair_subtract(vuint a, vuint b) { return subtract_eight(a, b); }
HELPER vuint pair_absolute(vuint a) { return absolute_eight(a); }
HELPER vuint pair_dot(vuint a, vuint b) { return dot_eight(a, b); }
HELPER u32 negative_lanes(vuint value) { return merge_eight((value >> 31) << lane_numbers()); }

#endif

#endif

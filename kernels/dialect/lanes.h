/* Vectors of LANES 32-bit values. C's operators work on them, except comparisons: a condition is
 * held in the sign bit instead. LANES is 1 in the scalar driver and on GPUs, and 4, 8 or 16 on
 * CPUs. No result may depend on it.
 *
 * A "pair" is two 16-bit numbers in one lane, x below y. Its arithmetic wraps. */
#ifndef STREW_LANES_H
#define STREW_LANES_H

#include "dialect/dialect.h"

#ifndef LANES
#define LANES 1
#endif

#define ALL_LANES ((1U << LANES) - 1)

#if LANES == 1
#include "dialect/lanes_one.h"
#elif defined(__OPENCL_VERSION__)
#include "dialect/lanes_opencl.h"
#else
#include "dialect/lanes_cpu.h"
#endif

/* All ones where the sign bit is set. */
HELPER vuint where_negative(vuint value) { return to_unsigned(to_signed(value) >> 31); }

HELPER vuint blend(vuint mask, vuint yes, vuint no) { return (yes & mask) | (no & ~mask); }

HELPER vfloat blend_floats(vuint mask, vfloat yes, vfloat no) {
  return floats_of_bits(blend(mask, bits_of_floats(yes), bits_of_floats(no)));
}

HELPER vuint gather(GLOBAL const u32 *table, vuint indices) {
  u32 values[LANES];
  store_lanes(values, indices);
  for (u32 lane = 0; lane < LANES; lane++)
    values[lane] = table[values[lane]];
  return load_lanes(values);
}

/* No lane is negative. */
HELPER u32 least_lane(vuint value) {
#if LANES == 16 && defined(X86)
  return (u32)_mm512_reduce_min_epi32((x86_integers)value);
#else
  u32 values[LANES];
  store_lanes(values, value);
  u32 least = values[0];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    least = lesser(least, values[lane]);
  return least;
#endif
}

/* a * b + c, rounded once or twice as the device likes. Only for tests that change no result. */
HELPER vfloat rough_multiply_add(vfloat a, vfloat b, vfloat c) {
#if defined(__FMA__) && defined(X86)
  return X86(fmadd_ps)(a, b, c);
#else
  return a * b + c;
#endif
}

/* Stores the lanes whose bits are set, side by side. It may write LANES elements. */
HELPER void store_selected(u32 *to, vuint value, u32 lanes) {
#ifdef HAS_SELECTED_LANES
  store_lanes(to, selected_lanes(value, lanes));
#else
  u32 values[LANES];
  store_lanes(values, value);
  UNROLL
  for (u32 lane = 0; lane < LANES; lane++) {
    *to = values[lane];
    to += lanes >> lane & 1;
  }
#endif
}

/* Stores no more than `room` lanes, where the next element belongs to another item. */
HELPER void store_some_lanes(GLOBAL u32 *to, vuint value, u32 room) {
  if (room >= LANES) {
    store_lanes(to, value);
    return;
  }
  u32 values[LANES];
  store_lanes(values, value);
  for (u32 lane = 0; lane < room; lane++)
    to[lane] = values[lane];
}

#endif

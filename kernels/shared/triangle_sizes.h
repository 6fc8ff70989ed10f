/* How large triangles are expected to be, for trimming them to a mask or a region. */
#ifndef STREW_TRIANGLE_SIZES_H
#define STREW_TRIANGLE_SIZES_H

#include "dialect/double.h"

enum { SPACING_SHARE_BITS = 15 };

typedef struct triangle_sizes {
  f64 per_distance; /* 1 over a sample's minimum distance, or 0 to keep triangles of any size. */
  u32 is_varying;   /* Each triangle has a spacing, in steps of 2^-SPACING_SHARE_BITS of the widest.
                     */
  u32 unused;
} triangle_sizes;

/* Scales a reach that suits the widest spacing. */
HELPER i64 local_reach(const triangle_sizes *sizes, GLOBAL const u32 *spacings, u32 triangle,
                       i64 reach) {
  if (!sizes->is_varying)
    return reach;
  const i64 share = spacings[triangle];
  return (reach >> SPACING_SHARE_BITS) * share +
         (((reach & ((1 << SPACING_SHARE_BITS) - 1)) * share) >> SPACING_SHARE_BITS);
}

/* A sample's triangles with a larger circle than this, in distances, have its centre in the water.
 */
#define LARGEST_RADIUS 1.005F

HELPER bool is_too_large(const triangle_sizes *sizes, GLOBAL const f64 *positions,
                         GLOBAL const u32 *corners) {
  if (!bits_of_double(sizes->per_distance))
    return false;
  GLOBAL const f64 *a = positions + 2 * (u64)corners[0];
  GLOBAL const f64 *b = positions + 2 * (u64)corners[1];
  GLOBAL const f64 *c = positions + 2 * (u64)corners[2];
  float sides[4];
  UNROLL
  for (u32 index = 0; index < 4; index++) {
    const f64 difference = double_subtract((index < 2 ? b : c)[index % 2], a[index % 2]);
    const i64 steps = (i64)fixed_point(double_multiply(difference, sizes->per_distance)) >> 14;
    sides[index] = (float)(i32)clamped(steps, -(1 << 18), 1 << 18) * 0x1p-16F;
  }
  const float dx = sides[2] - sides[0];
  const float dy = sides[3] - sides[1];
  const float area = sides[0] * sides[3] - sides[1] * sides[2];
  return (sides[0] * sides[0] + sides[1] * sides[1]) * (sides[2] * sides[2] + sides[3] * sides[3]) *
             (dx * dx + dy * dy) >=
         4 * LARGEST_RADIUS * LARGEST_RADIUS * area * area;
}

#endif

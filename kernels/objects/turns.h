/* Rotations that a key picks evenly from all there are. */
#ifndef STREW_TURNS_H
#define STREW_TURNS_H

#include "dialect/hash.h"
#include "shared/roots.h"

/* Between 0 and 1, and never either. */
HELPER vfloat unit_shares(vuint hash) { return convert_to_floats(hash >> 8 | 1) * 0x1p-24F; }

/* The cosine and sine of a share of a turn, from series for a quarter of the angle. */
HELPER void on_circle(vuint hash, vfloat *cosine, vfloat *sine) {
  const vfloat angle = (unit_shares(hash) - 0.5F) * 1.5707964F;
  const vfloat square = angle * angle;
  *sine = angle * (1.0F + square * (-0.16666667F + square * (8.3333e-3F - square * 1.959e-4F)));
  *cosine = 1.0F + square * (-0.5F +
                             square * (4.166662e-2F + square * (-1.38867e-3F + square * 2.44e-5F)));
  UNROLL
  for (u32 doubling = 0; doubling < 2; doubling++) {
    const vfloat old = *cosine;
    *cosine = old * old - *sine * *sine;
    *sine *= old + old;
  }
}

/* Turns a vector about z in 2D. In 3D the turn is a quaternion, by Shoemake's method. */
HELPER void turn_at_random(vuint key, u32 axes, vfloat *vector) {
  vfloat w;
  vfloat axis[3] = {splat_float(0.0F), splat_float(0.0F), splat_float(0.0F)};
  on_circle(scramble_lanes(key + GOLDEN_32), &w, &axis[2]);
  if (axes == 3) {
    const vfloat share = unit_shares(scramble_lanes(key + 2 * GOLDEN_32));
    const vfloat first = share * one_over_root_lanes(share);
    const vfloat second = (1.0F - share) * one_over_root_lanes(1.0F - share);
    on_circle(scramble_lanes(key + 3 * GOLDEN_32), &axis[0], &axis[1]);
    w *= first;
    axis[2] *= first;
    axis[0] *= second;
    axis[1] *= second;
  }
  vfloat twice[3];
  UNROLL
  for (u32 at = 0; at < 3; at++)
    twice[at] = 2.0F * (axis[(at + 1) % 3] * vector[(at + 2) % 3] -
                        axis[(at + 2) % 3] * vector[(at + 1) % 3]);
  UNROLL
  for (u32 at = 0; at < 3; at++)
    vector[at] += w * twice[at] + (axis[(at + 1) % 3] * twice[(at + 2) % 3] -
                                   axis[(at + 2) % 3] * twice[(at + 1) % 3]);
}

#endif

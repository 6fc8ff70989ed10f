/* Rotations, as unit quaternions x, y, z, w. */
#ifndef STREW_QUATERNIONS_H
#define STREW_QUATERNIONS_H

#include "shared/numbers.h"

/* From 0 up to 1, in 24 bits. */
HELPER float share_of(u32 bits) { return (float)(i32)(bits >> 8) * 0x1p-24F; }

/* Cosine and sine of an angle that is uniform over the right half of the circle. */
HELPER void on_half_circle(u32 bits, float *cosine, float *sine) {
  const float angle = (share_of(bits) - 0.5F) * 3.14159265F;
  const float square = angle * angle;
  *sine =
      angle *
      (1 + square * (-1.66666667e-1F +
                     square * (8.33333333e-3F +
                               square * (-1.98412698e-4F +
                                         square * (2.75573192e-6F - square * 2.50521084e-8F)))));
  *cosine =
      1 + square *
              (-0.5F +
               square * (4.16666667e-2F +
                         square * (-1.38888889e-3F +
                                   square * (2.48015873e-5F + square * (-2.75573192e-7F +
                                                                        square * 2.0876757e-9F)))));
}

HELPER float root_of(float square) { return square > 0 ? square * one_over_root(square) : 0; }

/* Every orientation is as likely: on a sphere in four dimensions, the square of the radius in each
 * of two planes is uniform, and so is the angle there. */
HELPER void turn_anyhow(u64 bits, u64 more_bits, float *turn) {
  const float share = share_of((u32)more_bits);
  for (u32 plane = 0; plane < 2; plane++) {
    const u32 own = (u32)(bits >> 32 * plane);
    const float radius = root_of(plane ? share : 1 - share);
    on_half_circle(own, &turn[2 * plane], &turn[2 * plane + 1]);
    turn[2 * plane] *= own & 1 ? -radius : radius;
    turn[2 * plane + 1] *= radius;
  }
}

/* Follows a turn about z by the shortest one that takes z to `normal`, which is of unit length. */
HELPER void lean_to(const float *normal, float *turn) {
  const float level = normal[0] * normal[0] + normal[1] * normal[1];
  /* Both are 1 + z. The second keeps its digits on an underside. */
  const float rise = normal[2] >= 0 ? 1 + normal[2] : level * one_over(1 - normal[2]);
  const bool is_upside_down = level == 0 && normal[2] < 0;
  const float unit = is_upside_down ? 0 : one_over_root(level + rise * rise);
  const float x = is_upside_down ? 1 : -normal[1] * unit;
  const float y = normal[0] * unit;
  const float w = rise * unit;
  turn[0] = x * turn[3] + y * turn[2];
  turn[1] = y * turn[3] - x * turn[2];
  turn[2] *= w;
  turn[3] *= w;
}

#endif

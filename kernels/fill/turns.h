/* A shape's random rotation, as fill_body keeps it. */
#ifndef STREW_FILL_TURNS_H
#define STREW_FILL_TURNS_H

#include "dialect/hash.h"
#include "shared/quaternions.h"

HELPER void fill_turn_flat(u32 bits, float *turn) {
  float cosine;
  float sine;
  on_half_circle(bits, &cosine, &sine);
  /* Twice that angle, and half a turn more. */
  turn[0] = sine * sine - cosine * cosine;
  turn[1] = -2 * sine * cosine;
  turn[2] = share_of(bits);
}

HELPER void fill_draw_turn(u32 axes, u64 draw, float *turn) {
  if (axes == 3)
    turn_anyhow(hash_with(draw, 1), hash_with(draw, 2), turn);
  else
    fill_turn_flat((u32)hash_with(draw, 1), turn);
}

#endif

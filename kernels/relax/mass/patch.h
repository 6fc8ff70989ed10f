/* A patch is a convex polygon, anticlockwise, in steps from its cell's own point. */
#ifndef STREW_RELAX_PATCH_H
#define STREW_RELAX_PATCH_H

#include "relax/mass/ground.h"

enum { PATCH_CORNERS = 44 };

typedef struct patch {
  u32 count;
  float at[PATCH_CORNERS][2];
} patch;

typedef struct patch_box {
  float low[3], high[3];
} patch_box;

/* The integral of the weight, and of the weight times each coordinate. */
typedef struct patch_mass {
  float mass, moment[3];
} patch_mass;

HELPER void patch_add(patch *shape, float x, float y) {
  if (shape->count == PATCH_CORNERS)
    return;
  shape->at[shape->count][0] = x;
  shape->at[shape->count++][1] = y;
}

HELPER void patch_bounds(const patch *shape, patch_box *box) {
  for (u32 axis = 0; axis < 2; axis++) {
    box->low[axis] = 0x1p30F;
    box->high[axis] = -0x1p30F;
    for (u32 corner = 0; corner < shape->count; corner++) {
      box->low[axis] = lower_of(box->low[axis], shape->at[corner][axis]);
      box->high[axis] = higher_of(box->high[axis], shape->at[corner][axis]);
    }
  }
  box->low[2] = box->high[2] = 0;
}

/* Keeps the part that is above `wall` if `side` is 1, or below it if -1. */
HELPER void patch_cut(const patch *shape, u32 axis, float wall, float side, patch *kept) {
  kept->count = 0;
  for (u32 corner = 0, before = shape->count - 1; corner < shape->count; before = corner++) {
    const float *from = shape->at[before];
    const float *to = shape->at[corner];
    const float start = (from[axis] - wall) * side;
    const float end = (to[axis] - wall) * side;
    if ((start > 0) != (end > 0)) {
      const float share = magnitude(start) * one_over(magnitude(start - end) + 0x1p-60F);
      const float along = from[1 - axis] + (to[1 - axis] - from[1 - axis]) * share;
      patch_add(kept, axis ? along : wall, axis ? wall : along);
    }
    if (end > 0)
      patch_add(kept, to[0], to[1]);
  }
}

/* Returns whether anything is left. */
RARELY_CALLED bool patch_within(const patch *shape, const patch_box *box, patch *kept) {
  patch half_done;
  for (u32 axis = 0; axis < 2; axis++) {
    patch_cut(axis ? kept : shape, axis, box->low[axis], 1, &half_done);
    patch_cut(&half_done, axis, box->high[axis], -1, kept);
  }
  return kept->count > 2;
}

HELPER void weigh_evenly(const patch *shape, float weight, patch_mass *sum) {
  const float *first = shape->at[0];
  for (u32 corner = 2; corner < shape->count; corner++) {
    const float *a = shape->at[corner - 1];
    const float *b = shape->at[corner];
    const float mass =
        0.5F * weight *
        ((a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0]));
    sum->mass += mass;
    for (u32 axis = 0; axis < 2; axis++)
      sum->moment[axis] += mass * (first[axis] + a[axis] + b[axis]) * (1.0F / 3);
  }
}

#endif

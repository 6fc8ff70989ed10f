/* Moving points, which are inside the domain before and after. Every test is made on the very
 * doubles that are stored. */
#ifndef STREW_RELAX_MOVE_H
#define STREW_RELAX_MOVE_H

#include "relax/mass/patch.h"

enum { ENTRY_BOXES = 72, RETREAT_HALVINGS = 10 };

HELPER f64 into_box(const relax_args *args, u32 axis, f64 position) {
  if (args->is_periodic &&
      (f64_is_less(position, args->low[axis]) || f64_is_less(args->high[axis], position))) {
    const i64 turns = integer_below(
        double_multiply(double_subtract(position, args->low[axis]), args->per_period[axis]));
    position =
        double_subtract(position, double_multiply(double_of_integer(turns), args->period[axis]));
  }
  return f64_is_less(position, args->low[axis])    ? args->low[axis]
         : f64_is_less(args->high[axis], position) ? args->high[axis]
                                                   : position;
}

/* Takes a share of a shift along the axes whose bits are set, if that ends inside. */
RARELY_CALLED bool try_shift(const relax_args *args, const relax_ground *ground, const f64 *from,
                             const f64 *shift, float share, u32 axes, f64 *to) {
  f64 tried[3] = {from[0], from[1], from[2]};
  for (u32 axis = 0; axis < args->dimensions; axis++)
    if (axes >> axis & 1)
      tried[axis] = into_box(args, axis,
                             double_add(from[axis], double_multiply(shift[axis], widened(share))));
  if (!ground_holds(args, ground, tried))
    return false;
  for (u32 axis = 0; axis < 3; axis++)
    to[axis] = tried[axis];
  return true;
}

/* Goes as far along a shift as the domain allows, then slides along its edge with the rest. */
RARELY_CALLED void shift_within(const relax_args *args, const relax_ground *ground,
                                const f64 *shift, f64 *position) {
  const f64 start[3] = {position[0], position[1], position[2]};
  if (try_shift(args, ground, start, shift, 1, 7, position))
    return;
  float share = 0;
  float step = 0.5F;
  for (u32 halving = 0; halving < RETREAT_HALVINGS; halving++, step *= 0.5F)
    share += try_shift(args, ground, start, shift, share + step, 7, position) ? step : 0;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    try_shift(args, ground, position, shift, 1 - share, 1U << axis, position);
}

/* `shifts` are in steps. */
KERNEL relax_move(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                  GLOBAL const f64 *shifts, GLOBAL const u32 *land, GLOBAL const u32 *region,
                  GLOBAL f64 *moved) {
  const size_t first = (size_t)x * args->dimensions;
  f64 position[3];
  position_of(args, positions, x, position);
  if (x < args->moving) {
    f64 shift[3] = {F64_ZERO, F64_ZERO, F64_ZERO};
    for (u32 axis = 0; axis < args->dimensions; axis++)
      shift[axis] = double_multiply(shifts[first + axis], args->units_per_step);
    if (args->is_shaped) {
      const relax_ground ground = {land, region, 0};
      shift_within(args, &ground, shift, position);
    } else {
      for (u32 axis = 0; axis < args->dimensions; axis++)
        position[axis] = into_box(args, axis, double_add(position[axis], shift[axis]));
    }
  }
  for (u32 axis = 0; axis < args->dimensions; axis++)
    moved[first + axis] = position[axis];
}

/* Moves a stray point to about the nearest spot inside, by halving boxes that may hold one.
 * Returns false if there is none. */
RARELY_CALLED bool come_inside(const relax_args *args, const relax_ground *ground, f64 *position) {
  const f64 site[3] = {position[0], position[1], position[2]};
  patch_box boxes[ENTRY_BOXES];
  for (u32 axis = 0; axis < 3; axis++) {
    boxes[0].low[axis] = steps_between(args, site[axis], args->low[axis]);
    boxes[0].high[axis] = steps_between(args, site[axis], args->high[axis]);
  }
  float best = 0x1p60F;
  for (u32 waiting = 1; waiting--;) {
    patch_box *box = &boxes[waiting];
    f64 middle[3] = {F64_ZERO, F64_ZERO, F64_ZERO};
    float to_box = 0;
    float to_middle = 0;
    u32 longest = 0;
    for (u32 axis = 0; axis < args->dimensions; axis++) {
      const float gap = higher_of(box->low[axis], lower_of(box->high[axis], 0));
      const float steps = 0.5F * (box->low[axis] + box->high[axis]);
      to_box += gap * gap;
      to_middle += steps * steps;
      middle[axis] = double_multiply(widened(steps), args->units_per_step);
      if (box->high[axis] - box->low[axis] > box->high[longest] - box->low[longest])
        longest = axis;
    }
    if (to_box + 16 > 0.8F * best ||
        survey_ground(args, ground, site, box->low, box->high) == SOME_WATER)
      continue;
    /* A box may only touch the inside with its far wall, so a spot a little beyond is tried too. */
    for (u32 is_beyond = 0; is_beyond < 2; is_beyond++) {
      const float share = is_beyond ? 1.04F : 1;
      if (to_middle * share * share < best &&
          try_shift(args, ground, site, middle, share, 7, position))
        best = to_middle * share * share;
    }
    const float side = box->high[longest] - box->low[longest];
    if (side < 2 || side * side * 0x1p20F < to_box || waiting + 1 == ENTRY_BOXES)
      continue;
    const float half_way = box->low[longest] + 0.5F * side;
    const u32 upper = half_way < 0; /* The nearer half goes on top. */
    box[1] = box[0];
    box[upper].low[longest] = box[1 - upper].high[longest] = half_way;
    waiting += 2;
  }
  return best < 0x1p60F;
}

/* Brings the input into the domain, and puts the fixed points after it. Marks points that found no
 * way in. */
KERNEL relax_enter(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *input,
                   GLOBAL const f64 *fixed, GLOBAL const u32 *land, GLOBAL const u32 *region,
                   GLOBAL f64 *positions, GLOBAL u32 *marks) {
  const u32 index = args->first + x;
  const bool is_fixed = index >= args->moving;
  const relax_ground ground = {land, region, 0};
  f64 position[3];
  position_of(args, is_fixed ? fixed : input, is_fixed ? index - args->moving : index, position);
  for (u32 axis = 0; axis < args->dimensions && (!is_fixed || args->is_periodic); axis++)
    position[axis] = into_box(args, axis, position[axis]);
  marks[index] =
      !is_fixed && !ground_holds(args, &ground, position) && !come_inside(args, &ground, position);
  for (u32 axis = 0; axis < args->dimensions; axis++)
    positions[(size_t)index * args->dimensions + axis] = position[axis];
}

#endif

/* Relaxes the pieces of a tile set, all of one kind at once. The host checks the spacing after. */
#include "tileset/args.h"

/* The sum's order is the same for any LANES. */
HELPER void add_pushes(const tileset_args *args, u32 axes, GLOBAL const float *lines,
                       GLOBAL const u16 *others, u32 count, const vfloat *at, vfloat *push) {
  for (u32 next = 0; next < count; next++) {
    GLOBAL const float *other = lines + others[next];
    const vfloat x = at[0] - other[0];
    const vfloat y = at[1] - other[args->room];
    const vfloat z = axes == 3 ? at[2] - other[2 * args->room] : splat_float(0.0F);
    const vfloat squared = axes == 3 ? x * x + y * y + z * z : x * x + y * y;
    const vfloat weight = float_max(1.0F - squared * args->per_reach, splat_float(0.0F));
    push[0] += x * weight;
    push[1] += y * weight;
    if (axes == 3)
      push[2] += z * weight;
  }
}

/* x is a free point, and y a board. */
KERNEL tileset_relax(u32 x, u32 y, const tileset_args *args, GLOBAL const u32 *ranges,
                     GLOBAL const u16 *lists, GLOBAL const float *before, GLOBAL float *after) {
  const u32 axes = args->widths.axes;
  GLOBAL const float *own = before + y * axes * args->room;
  vfloat at[3];
  vfloat push[3];
  vuint steps[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    at[axis] = load_floats(own + lesser(axis, axes - 1) * args->room + x);
    steps[axis] = convert_to_integers(at[axis]);
    push[axis] = splat_float(0.0F);
  }
  ranges += (y * args->free_room + x) / BOARD_BLOCK * 3;
  const u32 count = ranges[1 + args->has_scaffold] - ranges[0];
  if (axes == 3)
    add_pushes(args, 3, own, lists + ranges[0], count, at, push);
  else
    add_pushes(args, 2, own, lists + ranges[0], count, at, push);
  /* A point stays in its piece and in its tile. Axis by axis, it slides along their walls. */
  const vuint thinness = piece_thinness(args->widths, steps[0], steps[1], steps[2]);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    if (axis >= axes)
      break;
    const vfloat move = float_min(push[axis] * args->gain, splat_float(args->longest));
    const vuint old = steps[axis];
    steps[axis] += convert_to_integers(float_max(move, splat_float(-args->longest)));
    const vuint strayed = (piece_thinness(args->widths, steps[0], steps[1], steps[2]) ^ thinness) |
                          (steps[axis] ^ old) >> TILE_BITS;
    steps[axis] = blend(where_negative(0 - strayed), old, steps[axis]);
    store_floats(after + (y * axes + axis) * args->room + x, convert_to_floats(steps[axis]));
  }
}

/* Pushes apart points that are nearer than args->reach, like soft balls with some momentum. */
#ifndef STREW_RELAX_PUSH_H
#define STREW_RELAX_PUSH_H

#include "dialect/hash.h"
#include "relax/index/nearby.h"

enum { PUSH_ROOM = 32, PUSH_LIST = PUSH_ROOM + TREE_WIDTH };

#define PUSH_STIFFNESS 0.4F
#define PUSH_MOMENTUM 0.8F
#define PUSH_TREMBLE 0.5F
#define PUSH_WALL_MARGIN 0.2F /* Of the reach. */
#define PUSH_MOST 0.3F        /* Of the reach, per axis and iteration. */

/* In a crowd, some of the nearest will do: the radius halves until they fit, or none is left. */
HELPER u32 list_overlaps(const relax_args *args, GLOBAL const float *tree, u32 dimensions, u32 slot,
                         const nearby_list *list) {
  tree_spot own;
  tree_spot_at(args, tree, dimensions, slot, &own);
  bool is_last = false;
  for (float radius = args->reach;;) {
    const u32 count = list_nearby(args, tree, dimensions, slot, &own, 0, radius, list);
    if (is_last ||
        (count <= PUSH_ROOM ? count || radius == args->reach : radius < NEARBY_LEAST_RADIUS))
      return count;
    is_last = !count;
    radius *= is_last ? 2 : 0.5F;
  }
}

/* Adds up the overlaps, and returns the distance to the nearest neighbour, at most the reach. */
HELPER float sum_overlaps(const relax_args *args, GLOBAL const float *tree, u32 slot,
                          float *force) {
  const u32 dimensions = args->dimensions;
  float offsets[3 * PUSH_LIST];
  const nearby_list list = {offsets, 1, PUSH_LIST, PUSH_ROOM};
  const u32 count = dimensions == 2 ? list_overlaps(args, tree, 2, slot, &list)
                                    : list_overlaps(args, tree, 3, slot, &list);
  float nearest = args->reach;
  for (u32 other = 0; other < count; other++) {
    float squared = 0;
    for (u32 axis = 0; axis < dimensions; axis++)
      squared += offsets[axis * PUSH_LIST + other] * offsets[axis * PUSH_LIST + other];
    const float per_distance = one_over_root(squared + 0x1p-60F);
    const float distance = squared * per_distance;
    nearest = lower_of(nearest, distance);
    for (u32 axis = 0; axis < dimensions; axis++)
      force[axis] -= offsets[axis * PUSH_LIST + other] * per_distance * (args->reach - distance);
  }
  return nearest;
}

/* Points that are pressed into a wall or onto each other would stay there, since every push runs
 * along the wall. So walls push back, and a point trembles by as much as it overlaps. */
HELPER void add_escapes(const relax_args *args, GLOBAL const float *tree, u32 slot, u64 key,
                        float overlap, float *force) {
  tree_spot own;
  tree_spot_at(args, tree, args->dimensions, slot, &own);
  const float margin = args->is_periodic ? 0 : PUSH_WALL_MARGIN * args->reach;
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const float random = (float)(i32)(hash_with(key, axis) >> 48) * 0x1p-15F - 1;
    force[axis] += PUSH_TREMBLE * overlap * random +
                   higher_of(margin + steps_to_wall(args, &own, axis, false), 0) -
                   higher_of(margin - steps_to_wall(args, &own, axis, true), 0);
  }
}

/* `shifts` holds the last iteration's, if args->has_momentum. Each mark is the distance to the
 * nearest neighbour, as a share of the reach. */
KERNEL relax_push(u32 x, u32 y, const relax_args *args, GLOBAL const u64 *order,
                  GLOBAL const float *tree, GLOBAL f64 *shifts, GLOBAL u32 *marks) {
  const u32 slot = args->first + x;
  const u32 index = (u32)order[slot];
  marks[slot] = 1U << CLEARANCE_BITS;
  if (index >= args->moving)
    return;

  float force[3] = {0, 0, 0};
  const float nearest = sum_overlaps(args, tree, slot, force);
  const bool is_pressed = nearest < args->reach;
  if (is_pressed) {
    marks[slot] = (u32)(i32)(nearest * one_over(args->reach) * (float)(1 << CLEARANCE_BITS));
    add_escapes(args, tree, slot, hash_with(args->key, index), args->reach - nearest, force);
  }
  GLOBAL f64 *shift = shifts + (size_t)index * args->dimensions;
  const float most = PUSH_MOST * args->reach;
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const float kept = args->has_momentum && is_pressed ? PUSH_MOMENTUM * narrowed(shift[axis]) : 0;
    const float steps = lower_of(higher_of(kept + PUSH_STIFFNESS * force[axis], -most), most);
    shift[axis] = widened(magnitude(steps) > 0x1p-40F ? steps : 0);
  }
}

#endif

/* A tree of boxes over the sorted points. It has no links: the children of node i are nodes 16 i to
 * 16 i + 15 of the level below. A node holds their boxes side by side, a line of floats for each
 * part and axis, so that one vector tests many. A leaf holds points, which need no high parts. */
#ifndef STREW_RELAX_TREE_H
#define STREW_RELAX_TREE_H

#include "relax/index/curve.h"

enum { LOW_WHOLE, LOW_FRACTION, HIGH_WHOLE, HIGH_FRACTION };

/* Where children that do not exist lie. */
#define TREE_NOWHERE 0x1p30F

HELPER size_t tree_node(const relax_args *args, u32 dimensions, u32 level, u32 index) {
  return (args->level_start[level] + (size_t)index * dimensions * (level ? 4 : 2)) * TREE_WIDTH;
}

HELPER u32 tree_line(u32 dimensions, u32 part, u32 axis) {
  return (part * dimensions + axis) * TREE_WIDTH;
}

/* How many children all nodes of a level have together. */
HELPER u32 tree_children(const relax_args *args, u32 level) {
  return ((args->count - 1) >> 4 * level) + 1;
}

/* A point as the tree knows it. */
typedef struct tree_spot {
  float whole[3], fraction[3];
} tree_spot;

HELPER void tree_spot_at(const relax_args *args, GLOBAL const float *tree, u32 dimensions, u32 slot,
                         tree_spot *place) {
  GLOBAL const float *leaf =
      tree + tree_node(args, dimensions, 0, slot / TREE_WIDTH) + slot % TREE_WIDTH;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    place->whole[axis] = axis < dimensions ? leaf[tree_line(dimensions, LOW_WHOLE, axis)] : 0;
    place->fraction[axis] = axis < dimensions ? leaf[tree_line(dimensions, LOW_FRACTION, axis)] : 0;
  }
}

/* The signed steps to a wall of the box. A periodic cell has walls too: half way to its images. */
HELPER float steps_to_wall(const relax_args *args, const tree_spot *place, u32 axis, bool is_high) {
  if (args->is_periodic)
    return (args->period_steps[2 * axis] + args->period_steps[2 * axis + 1]) *
           (is_high ? 0.5F : -0.5F);
  const float *wall = is_high ? &args->high_wall[2 * axis] : &args->low_wall[2 * axis];
  return (wall[0] - place->whole[axis]) + (wall[1] - place->fraction[axis]);
}

KERNEL relax_leaves(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                    GLOBAL const u64 *order, GLOBAL float *tree) {
  const u32 dimensions = args->dimensions;
  GLOBAL float *leaf = tree + tree_node(args, dimensions, 0, x);
  for (u32 child = 0; child < TREE_WIDTH; child++) {
    const u32 slot = x * TREE_WIDTH + child;
    const size_t index = (u32)order[lesser(slot, args->count - 1)];
    for (u32 axis = 0; axis < dimensions; axis++) {
      const u64 fine = frame_coordinate(args, axis, positions[index * dimensions + axis]);
      leaf[tree_line(dimensions, LOW_WHOLE, axis) + child] =
          slot < args->count ? (float)(i32)(fine >> FRAME_FRACTION_BITS) : TREE_NOWHERE;
      leaf[tree_line(dimensions, LOW_FRACTION, axis) + child] =
          (float)(i32)(fine & ((1U << FRAME_FRACTION_BITS) - 1)) * 0x1p-24F;
    }
  }
}

/* Neither float is negative, so their bits order as they do. */
HELPER u64 tree_rank(GLOBAL const float *whole, u32 dimensions) {
  return (u64)bits_of_float(whole[0]) << 32 | bits_of_float(whole[dimensions * TREE_WIDTH]);
}

/* Writes the box of node x of the level below into its parent. */
KERNEL relax_boxes(u32 x, u32 y, const relax_args *args, GLOBAL float *tree) {
  const u32 dimensions = args->dimensions;
  const u32 below = args->level - 1;
  const u32 children = x < tree_children(args, args->level)
                           ? lesser(TREE_WIDTH, tree_children(args, below) - x * TREE_WIDTH)
                           : 0;
  GLOBAL const float *node = tree + tree_node(args, dimensions, below, children ? x : 0);
  GLOBAL float *box =
      tree + tree_node(args, dimensions, args->level, x / TREE_WIDTH) + x % TREE_WIDTH;
  for (u32 axis = 0; axis < dimensions; axis++) {
    GLOBAL const float *lows = node + tree_line(dimensions, LOW_WHOLE, axis);
    GLOBAL const float *highs = node + tree_line(dimensions, below ? HIGH_WHOLE : LOW_WHOLE, axis);
    u64 low = (u64)bits_of_float(TREE_NOWHERE) << 32;
    u64 high = 0;
    for (u32 child = 0; child < children; child++) {
      low = (u64)lesser_wide((i64)low, (i64)tree_rank(lows + child, dimensions));
      high = (u64)greater_wide((i64)high, (i64)tree_rank(highs + child, dimensions));
    }
    box[tree_line(dimensions, LOW_WHOLE, axis)] = float_of_bits((u32)(low >> 32));
    box[tree_line(dimensions, LOW_FRACTION, axis)] = float_of_bits((u32)low);
    box[tree_line(dimensions, HIGH_WHOLE, axis)] = float_of_bits((u32)(high >> 32));
    box[tree_line(dimensions, HIGH_FRACTION, axis)] = float_of_bits((u32)high);
  }
}

/* The geometric mean of a leaf's sides, roughly: a float's bits are nearly its logarithm. */
HELPER float leaf_side(const relax_args *args, GLOBAL const float *tree, u32 leaf) {
  const u32 dimensions = args->dimensions;
  GLOBAL const float *box =
      tree + tree_node(args, dimensions, 1, leaf / TREE_WIDTH) + leaf % TREE_WIDTH;
  u32 sum = 0;
  for (u32 axis = 0; axis < dimensions; axis++)
    sum += bits_of_float(box[tree_line(dimensions, HIGH_WHOLE, axis)] -
                         box[tree_line(dimensions, LOW_WHOLE, axis)] + 1);
  return float_of_bits(dimensions == 2 ? sum / 2 : sum / 3);
}

/* Guesses the spacing of points around each leaf, from the median of three leaves' sizes.
 * Marks leaves whose keys are all alike: they need a finer sort. */
KERNEL relax_spacings(u32 x, u32 y, const relax_args *args, GLOBAL const u64 *order,
                      GLOBAL float *tree, GLOBAL u32 *marks) {
  const u32 last = tree_children(args, 1) - 1;
  const u32 end = lesser((x ? x : 1) + 1, last);
  const float a = leaf_side(args, tree, end);
  const float b = leaf_side(args, tree, end - lesser(end, 1));
  const float c = leaf_side(args, tree, end - lesser(end, 2));
  const float side = higher_of(lower_of(a, b), lower_of(higher_of(a, b), c));
  tree[(size_t)args->spacing_start * TREE_WIDTH + x] =
      side * (args->dimensions == 2 ? 0.24F : 0.37F);
  marks[x] = x < last && order[x * TREE_WIDTH] >> 32 == order[(x + 1) * TREE_WIDTH] >> 32;
}

HELPER float spacing_near(const relax_args *args, GLOBAL const float *tree, u32 slot) {
  return tree[(size_t)args->spacing_start * TREE_WIDTH + slot / TREE_WIDTH];
}

#endif

/* Finds the neighbours of a point within a radius. */
#ifndef STREW_RELAX_NEARBY_H
#define STREW_RELAX_NEARBY_H

#include "relax/index/tree.h"

/* The search compares boxes in whole steps only, so it suits no smaller radius. */
#define NEARBY_LEAST_RADIUS 16.0F
#define NEARBY_BOX_SLACK 4.0F

/* A radius that holds too few neighbours grows by this factor, at most this often. */
#define NEARBY_GROWTH 1.25F
enum { NEARBY_GROWTHS = 2 };

/* Neighbour i's offset along an axis is at[axis * axis_stride + i * stride]. There must be space
 * for TREE_WIDTH more than `room`. A count above `room` says that there were too many. */
typedef struct nearby_list {
  float *at;
  u32 stride, axis_stride, room;
} nearby_list;

HELPER u32 boxes_within(GLOBAL const float *node, u32 dimensions, const tree_spot *place,
                        float limit) {
  u32 found = 0;
  UNROLL
  for (u32 child = 0; child < TREE_WIDTH; child += LANES) {
    vfloat excess = splat_float(-limit);
    UNROLL
    for (u32 axis = 0; axis < dimensions; axis++) {
      const vfloat low = load_floats(node + tree_line(dimensions, LOW_WHOLE, axis) + child);
      const vfloat high = load_floats(node + tree_line(dimensions, HIGH_WHOLE, axis) + child);
      const vfloat own = splat_float(place->whole[axis]);
      const vfloat gap = float_max(low, float_min(high, own)) - own;
      excess += gap * gap;
    }
    found |= negative_lanes(bits_of_floats(excess)) << child;
  }
  return found;
}

/* Adds those of a leaf's points whose squared distance is at least `from` and under `to`. */
HELPER u32 add_from_leaf(GLOBAL const float *leaf, u32 dimensions, const tree_spot *place,
                         float from, float to, u32 allowed, const nearby_list *list, u32 count) {
  float offsets[3][TREE_WIDTH];
  u32 found = 0;
  UNROLL
  for (u32 child = 0; child < TREE_WIDTH; child += LANES) {
    vfloat squared = splat_float(0);
    UNROLL
    for (u32 axis = 0; axis < dimensions; axis++) {
      const vfloat whole = load_floats(leaf + tree_line(dimensions, LOW_WHOLE, axis) + child);
      const vfloat fraction = load_floats(leaf + tree_line(dimensions, LOW_FRACTION, axis) + child);
      const vfloat offset = (whole - place->whole[axis]) + (fraction - place->fraction[axis]);
      store_floats(offsets[axis] + child, offset);
      squared = axis ? squared + offset * offset : offset * offset;
    }
    const vuint is_within = bits_of_floats(squared - to);
    found |= negative_lanes(from > 0 ? is_within & ~bits_of_floats(squared - from) : is_within)
             << child;
  }
  for (found &= allowed; found; found &= found - 1, count++) {
    UNROLL
    for (u32 axis = 0; axis < dimensions; axis++)
      list->at[axis * list->axis_stride + count * list->stride] = offsets[axis][lowest_one(found)];
  }
  return count;
}

HELPER u32 add_from_tree(const relax_args *args, GLOBAL const float *tree, u32 dimensions, u32 slot,
                         const tree_spot *place, float inner, float radius, const nearby_list *list,
                         u32 count) {
  const float box_limit = (radius + NEARBY_BOX_SLACK) * (radius + NEARBY_BOX_SLACK);
  u32 waiting[TREE_LEVELS + 1]; /* Per level, the children that are still to visit. */
  u32 level = args->top;
  u32 index = 0;
  for (;;) {
    u32 children = boxes_within(tree + tree_node(args, dimensions, level, index), dimensions, place,
                                box_limit);
    for (; level == 1 && children; children &= children - 1) {
      const u32 leaf = index * TREE_WIDTH + lowest_one(children);
      const u32 others = ~((u32)(leaf == slot / TREE_WIDTH) << slot % TREE_WIDTH);
      count = add_from_leaf(tree + tree_node(args, dimensions, 0, leaf), dimensions, place,
                            inner * inner, radius * radius, others, list, count);
      if (count > list->room)
        return count;
    }
    for (; !children; children = waiting[++level], index /= TREE_WIDTH)
      if (level == args->top)
        return count;
    waiting[level--] = children & (children - 1);
    index = index * TREE_WIDTH + lowest_one(children);
  }
}

/* Periodic images are numbered in base 3, a digit for each axis: 0 stays, 1 is a period up and 2
 * a period down. */
HELPER i32 image_side(u32 image, u32 axis) {
  const u32 digit = (axis == 0 ? image : axis == 1 ? image / 3 : image / 9) % 3;
  return digit == 2 ? -1 : (i32)digit;
}

/* To see an image of the other points, the point itself moves the opposite way. */
HELPER void spot_for_image(const relax_args *args, const tree_spot *own, u32 image,
                           tree_spot *moved) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const float side = (float)image_side(image, axis);
    moved->whole[axis] = own->whole[axis] - side * args->period_steps[2 * axis];
    moved->fraction[axis] = own->fraction[axis] - side * args->period_steps[2 * axis + 1];
  }
}

/* A bit for each image that comes within `radius`. */
HELPER u32 images_within(const relax_args *args, u32 dimensions, const tree_spot *own,
                         float radius) {
  u32 images = 1;
  for (u32 axis = 0, digit = 1; args->is_periodic && axis < dimensions; axis++, digit *= 3) {
    const float reach = radius + NEARBY_BOX_SLACK;
    images |= (own->whole[axis] + reach > args->period_steps[2 * axis] ? images << digit : 0) |
              (own->whole[axis] < reach ? images << 2 * digit : 0);
  }
  return images;
}

/* Lists the other points from `inner` steps away up to `radius`, and returns their number. */
HELPER u32 list_nearby(const relax_args *args, GLOBAL const float *tree, u32 dimensions, u32 slot,
                       const tree_spot *own, float inner, float radius, const nearby_list *list) {
  u32 count = 0;
  tree_spot place = *own;
  for (u32 images = images_within(args, dimensions, own, radius);;) {
    count = add_from_tree(args, tree, dimensions, slot, &place, inner, radius, list, count);
    images &= images - 1;
    if (!images || count > list->room)
      return count;
    spot_for_image(args, own, lowest_one(images), &place);
  }
}

/* Changes `radius` until it holds from `least` neighbours to as many as there is room for.
 * The list may end up shorter. If it cannot be had at all, the radius is 0. */
HELPER u32 list_enough(const relax_args *args, GLOBAL const float *tree, u32 dimensions, u32 slot,
                       const tree_spot *own, u32 least, float *radius, const nearby_list *list) {
  bool has_shrunk = false;
  for (u32 attempt = 0; attempt < 6 && *radius >= NEARBY_LEAST_RADIUS; attempt++) {
    const u32 count = list_nearby(args, tree, dimensions, slot, own, 0, *radius, list);
    if (count <= list->room && (count >= least || has_shrunk || attempt == NEARBY_GROWTHS))
      return count;
    has_shrunk = count > list->room;
    *radius *= has_shrunk ? 0.8F : NEARBY_GROWTH;
  }
  *radius = 0;
  return 0;
}

#endif

/* Cuts a solid by every neighbour that can, however far away.
 * A point cuts off a corner if it is nearer to that corner than the cell's own point is. So a node
 * of the tree matters only if its box reaches into one of those balls. */
#ifndef STREW_RELAX_SEARCH_H
#define STREW_RELAX_SEARCH_H

#include "relax/cells/fine_solid.h"
#include "relax/index/nearby.h"

typedef struct cell_search {
  GLOBAL const f64 *positions;
  GLOBAL const u64 *order;
  GLOBAL const float *tree;
  u32 slot;
  f64 site[3];
  tree_spot place; /* For the image that is being searched. */
  u32 image;
  bool has_twin; /* Another point is in the same place. */
} cell_search;

/* Floats and the tree's fractions both round, so boxes grow a little. */
#define SEARCH_SLACK 0x1p-22F

HELPER vfloat offsets_in_line(const cell_search *search, GLOBAL const float *node, u32 dimensions,
                              u32 part, u32 axis) {
  return (load_floats(node + tree_line(dimensions, part, axis)) - search->place.whole[axis]) +
         (load_floats(node + tree_line(dimensions, part + 1, axis)) - search->place.fraction[axis]);
}

HELPER vfloat lane_magnitudes(vfloat values) {
  return floats_of_bits(bits_of_floats(values) & 0x7FFFFFFFU);
}

/* A bit for each child of a node that may cut the solid, and how far away each is. */
HELPER u32 children_that_matter(const cell_search *search, const solid *cell, u32 dimensions,
                                GLOBAL const float *node, bool is_leaf, u32 wanted,
                                float *distances) {
  u32 found = 0;
  for (u32 child = 0; child < TREE_WIDTH; child += LANES) {
    if (!(wanted >> child & ALL_LANES))
      continue;
    vfloat low[3];
    vfloat high[3];
    vfloat distance = splat_float(0);
    UNROLL
    for (u32 axis = 0; axis < dimensions; axis++) {
      low[axis] = offsets_in_line(search, node + child, dimensions, LOW_WHOLE, axis);
      high[axis] =
          is_leaf ? low[axis] : offsets_in_line(search, node + child, dimensions, HIGH_WHOLE, axis);
      low[axis] -= SEARCH_SLACK * (lane_magnitudes(low[axis]) + 1);
      high[axis] += SEARCH_SLACK * (lane_magnitudes(high[axis]) + 1);
      const vfloat gap = float_max(low[axis], float_min(high[axis], splat_float(0)));
      distance += gap * gap;
    }
    store_floats(distances + child, distance);
    vuint matters = splat(0);
    for (u64 rest = cell->bones.alive; rest; rest &= rest - 1) {
      vfloat excess = splat_float(-0x1p-60F);
      UNROLL
      for (u32 axis = 0; axis < dimensions; axis++) {
        const float corner = cell->at[axis][lowest_one(rest)];
        const vfloat nearest = float_max(low[axis], float_min(high[axis], splat_float(corner)));
        const vfloat term = nearest * (nearest - 2 * corner);
        excess += term - SEARCH_SLACK * lane_magnitudes(term);
      }
      matters |= bits_of_floats(excess);
    }
    found |= negative_lanes(matters) << child;
  }
  return found & wanted;
}

RARELY_CALLED u32 open_node(const relax_args *args, const cell_search *search, const solid *cell,
                            u32 level, u32 index, u32 wanted, float *distances) {
  GLOBAL const float *node = search->tree + tree_node(args, args->dimensions, level, index);
  return args->dimensions == 2
             ? children_that_matter(search, cell, 2, node, !level, wanted, distances)
             : children_that_matter(search, cell, 3, node, !level, wanted, distances);
}

/* Whether all points under a child are in one place, which may be the cell's own. */
HELPER bool is_one_spot(const relax_args *args, const cell_search *search, u32 level, u32 child,
                        bool *is_own) {
  const u32 dimensions = args->dimensions;
  GLOBAL const float *box =
      search->tree + tree_node(args, dimensions, level, child / TREE_WIDTH) + child % TREE_WIDTH;
  *is_own = true;
  for (u32 axis = 0; axis < dimensions; axis++) {
    GLOBAL const float *low = box + tree_line(dimensions, LOW_WHOLE, axis);
    if (level && tree_rank(low, dimensions) !=
                     tree_rank(box + tree_line(dimensions, HIGH_WHOLE, axis), dimensions))
      return false;
    *is_own &= low[0] == search->place.whole[axis] &&
               low[dimensions * TREE_WIDTH] == search->place.fraction[axis];
  }
  return true;
}

HELPER void cut_by_slot(const relax_args *args, const cell_search *search, u32 slot,
                        fine_solid *cell) {
  f64 offset[3];
  position_of(args, search->positions, (u32)search->order[slot], offset);
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const f64 wrap =
        double_multiply(double_of_integer(image_side(search->image, axis)), args->period[axis]);
    offset[axis] = double_multiply(
        double_add(double_subtract(offset[axis], search->site[axis]), wrap), args->steps_per_unit);
  }
  cut_fine_solid(cell, offset);
}

/* Takes the nearest out of a set of children. Ties go to the first. */
HELPER u32 take_nearest(u32 *children, const float *distances) {
  u32 nearest = lowest_one(*children);
  for (u32 rest = *children & (*children - 1); rest; rest &= rest - 1)
    nearest = distances[lowest_one(rest)] < distances[nearest] ? lowest_one(rest) : nearest;
  *children &= ~(1U << nearest);
  return nearest;
}

/* Depth first and nearest first. Stops early if the solid is gone, or full and `may_stop`. */
HELPER void search_image(const relax_args *args, cell_search *search, bool may_stop,
                         fine_solid *cell) {
  u32 waiting[TREE_LEVELS];
  u32 level = args->top;
  u32 index = 0;
  waiting[level] = (1U << tree_children(args, level)) - 1;
  while (cell->rough.bones.alive && !(cell->is_full && may_stop)) {
    /* The solid shrinks all the time, so the children that are left are tested again. */
    float distances[TREE_WIDTH];
    if (waiting[level])
      waiting[level] =
          open_node(args, search, &cell->rough, level, index, waiting[level], distances);
    if (!waiting[level]) {
      if (level++ == args->top)
        return;
      index /= TREE_WIDTH;
      continue;
    }
    /* Boxes overlap, and any but the point's own may hold only far points, which cut in vain. */
    const u32 own = search->slot >> 4 * level;
    if (!search->image && own / TREE_WIDTH == index)
      distances[own % TREE_WIDTH] = -1;
    const u32 child = index * TREE_WIDTH + take_nearest(&waiting[level], distances);
    bool is_own;
    if (!is_one_spot(args, search, level, child, &is_own)) {
      index = child;
      level--;
      waiting[level] =
          (1U << lesser(TREE_WIDTH, tree_children(args, level) - child * TREE_WIDTH)) - 1;
    } else if (is_own) {
      const u32 first = child << 4 * level;
      search->has_twin |= first != search->slot || (level && first + 1 < args->count);
    } else {
      cut_by_slot(args, search, child << 4 * level, cell);
    }
  }
}

HELPER void cut_by_all(const relax_args *args, cell_search *search, bool may_stop,
                       fine_solid *cell) {
  tree_spot own;
  tree_spot_at(args, search->tree, args->dimensions, search->slot, &own);
  for (u32 images = 1; images && cell->rough.bones.alive; images &= images - 1) {
    search->image = lowest_one(images);
    spot_for_image(args, &own, search->image, &search->place);
    search_image(args, search, may_stop, cell);
    if (!search->image && args->is_periodic) {
      patch_box box;
      solid_bounds(&cell->rough, &box);
      images = images_within(args, args->dimensions, &own, 4 * box_size(&box, args->dimensions));
    }
  }
}

#endif

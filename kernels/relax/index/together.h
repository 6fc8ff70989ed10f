/* One walk of the tree for a vector of 2D points, which are mostly near each other. Each gets the
 * list that list_nearby() would give it without periodic images, in the same order. */
#ifndef STREW_RELAX_TOGETHER_H
#define STREW_RELAX_TOGETHER_H

#include "relax/index/nearby.h"

enum { PLANE_ROOM = 80, PLANE_LIST = PLANE_ROOM + TREE_WIDTH };

#ifdef HAS_SELECTED_LANES

typedef struct joint_search {
  float offsets[LANES][2][PLANE_LIST];
  float whole[2][LANES], fraction[2][LANES], radii[LANES];
  u32 slots[LANES], counts[LANES];
  u32 lanes; /* A bit for each list that is wanted and has not run out of room. */
} joint_search;

HELPER u32 lanes_near_box(const joint_search *search, GLOBAL const float *box) {
  const vfloat reach = load_floats(search->radii) + NEARBY_BOX_SLACK;
  vfloat excess = -(reach * reach);
  UNROLL
  for (u32 axis = 0; axis < 2; axis++) {
    const vfloat own = load_floats(search->whole[axis]);
    const vfloat low = splat_float(box[tree_line(2, LOW_WHOLE, axis)]);
    const vfloat high = splat_float(box[tree_line(2, HIGH_WHOLE, axis)]);
    const vfloat gap = float_max(low, float_min(high, own)) - own;
    excess += gap * gap;
  }
  return negative_lanes(bits_of_floats(excess)) & search->lanes;
}

/* The children of a node that reach into the box around all lanes' circles. */
HELPER u32 children_in_box(GLOBAL const float *node, const float *low, const float *high) {
  u32 outside = 0;
  UNROLL
  for (u32 child = 0; child < TREE_WIDTH; child += LANES) {
    vuint signs = splat(0);
    UNROLL
    for (u32 axis = 0; axis < 2; axis++)
      signs |=
          bits_of_floats(high[axis] - load_floats(node + tree_line(2, LOW_WHOLE, axis) + child)) |
          bits_of_floats(load_floats(node + tree_line(2, HIGH_WHOLE, axis) + child) - low[axis]);
    outside |= negative_lanes(signs) << child;
  }
  return ~outside & ((1U << TREE_WIDTH) - 1);
}

HELPER void bound_lanes(const joint_search *search, float *low, float *high) {
  for (u32 axis = 0; axis < 2; axis++) {
    low[axis] = TREE_NOWHERE;
    high[axis] = -TREE_NOWHERE;
    for (u32 rest = search->lanes; rest; rest &= rest - 1) {
      const float reach = search->radii[lowest_one(rest)] * 1.001F + 2 * NEARBY_BOX_SLACK;
      low[axis] = lower_of(low[axis], search->whole[axis][lowest_one(rest)] - reach);
      high[axis] = higher_of(high[axis], search->whole[axis][lowest_one(rest)] + reach);
    }
  }
}

HELPER void add_leaf_to_lane(joint_search *search, GLOBAL const float *points, u32 leaf, u32 lane) {
  const u32 slot = search->slots[lane];
  const u32 others = ~((u32)(leaf == slot / TREE_WIDTH) << slot % TREE_WIDTH);
  const float limit = search->radii[lane] * search->radii[lane];
  u32 count = search->counts[lane];
  UNROLL
  for (u32 child = 0; child < TREE_WIDTH; child += LANES) {
    vfloat offset[2];
    UNROLL
    for (u32 axis = 0; axis < 2; axis++)
      offset[axis] = (load_floats(points + tree_line(2, LOW_WHOLE, axis) + child) -
                      search->whole[axis][lane]) +
                     (load_floats(points + tree_line(2, LOW_FRACTION, axis) + child) -
                      search->fraction[axis][lane]);
    const vfloat excess = offset[0] * offset[0] + offset[1] * offset[1] - limit;
    const u32 found = negative_lanes(bits_of_floats(excess)) & others >> child;
    UNROLL
    for (u32 axis = 0; axis < 2; axis++)
      store_floats(search->offsets[lane][axis] + count,
                   floats_of_bits(selected_lanes(bits_of_floats(offset[axis]), found)));
    count += count_ones(found);
  }
  search->counts[lane] = count;
  search->lanes &= ~((u32)(count > PLANE_ROOM) << lane);
}

HELPER void search_together(const relax_args *args, GLOBAL const float *tree,
                            joint_search *search) {
  float low[2];
  float high[2];
  bound_lanes(search, low, high);
  u32 waiting[TREE_LEVELS + 1];
  u32 level = args->top;
  u32 index = 0;
  for (;;) {
    GLOBAL const float *node = tree + tree_node(args, 2, level, index);
    u32 near[TREE_WIDTH];
    u32 children = 0;
    for (u32 rest = children_in_box(node, low, high); rest; rest &= rest - 1) {
      const u32 child = lowest_one(rest);
      near[child] = lanes_near_box(search, node + child);
      children |= (u32)(near[child] != 0) << child;
    }
    for (; level == 1 && children; children &= children - 1) {
      const u32 leaf = index * TREE_WIDTH + lowest_one(children);
      GLOBAL const float *points = tree + tree_node(args, 2, 0, leaf);
      for (u32 rest = near[lowest_one(children)] & search->lanes; rest; rest &= rest - 1)
        add_leaf_to_lane(search, points, leaf, lowest_one(rest));
    }
    for (; !children; children = waiting[++level], index /= TREE_WIDTH)
      if (level == args->top)
        return;
    waiting[level--] = children & (children - 1);
    index = index * TREE_WIDTH + lowest_one(children);
  }
}

/* Does what list_enough() does, for those of `wanted` that need no periodic image and never find
 * too many. Returns which they are, and sets only their offsets, counts and radii. */
HELPER u32 list_together(const relax_args *args, GLOBAL const float *tree, const u32 *slots,
                         u32 wanted, u32 least, float *offsets, u32 *counts, float *radii) {
  joint_search search;
  for (u32 lane = 0; lane < LANES; lane++) {
    tree_spot own;
    tree_spot_at(args, tree, 2, slots[lane], &own);
    for (u32 axis = 0; axis < 2; axis++) {
      search.whole[axis][lane] = own.whole[axis];
      search.fraction[axis][lane] = own.fraction[axis];
    }
    search.slots[lane] = slots[lane];
    search.radii[lane] = radii[lane];
    const float widest = radii[lane] * NEARBY_GROWTH * NEARBY_GROWTH;
    if (radii[lane] < NEARBY_LEAST_RADIUS || images_within(args, 2, &own, widest) != 1)
      wanted &= ~(1U << lane);
  }
  u32 done = 0;
  for (u32 attempt = 0; wanted; attempt++) {
    store_lanes(search.counts, splat(0));
    search.lanes = wanted;
    search_together(args, tree, &search);
    const u32 scarce = negative_lanes(load_lanes(search.counts) - least);
    wanted = attempt < NEARBY_GROWTHS ? search.lanes & scarce : 0;
    done |= search.lanes & ~wanted;
    for (u32 rest = search.lanes & ~wanted; rest; rest &= rest - 1) {
      const u32 lane = lowest_one(rest);
      counts[lane] = search.counts[lane];
      radii[lane] = search.radii[lane];
      for (size_t index = 0; index < search.counts[lane]; index++) {
        offsets[index * LANES + lane] = search.offsets[lane][0][index];
        offsets[(PLANE_LIST + index) * LANES + lane] = search.offsets[lane][1][index];
      }
    }
    store_floats(search.radii, load_floats(search.radii) * NEARBY_GROWTH);
  }
  return done;
}

#else

/* Sharing a walk pays only where one instruction packs a vector. */
#define list_together(args, tree, slots, wanted, least, offsets, counts, radii) 0U

#endif

#endif

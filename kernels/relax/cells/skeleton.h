/* Which planes meet in each corner of a convex solid. Sets of corners are bit masks, so the other
 * end of an edge is the one other corner that lies on both its planes. */
#ifndef STREW_RELAX_SKELETON_H
#define STREW_RELAX_SKELETON_H

#include "dialect/dialect.h"

enum { SOLID_CORNERS = 64, SOLID_PLANES = 64, SOLID_EDGES = 3 * SOLID_CORNERS / 2 };

typedef struct skeleton {
  u64 alive;
  u64 on[SOLID_PLANES];
  u32 planes[SOLID_CORNERS]; /* Three bytes, anticlockwise from outside, and the first again. */
  u32 planes_used;
} skeleton;

/* An edge is four bytes: the plane on its left, that on its right, its head and its tail. */
HELPER u32 edge_left(u32 edge) { return edge & 0xFF; }
HELPER u32 edge_right(u32 edge) { return edge >> 8 & 0xFF; }
HELPER u32 edge_head(u32 edge) { return edge >> 16 & 0xFF; }
HELPER u32 edge_tail(u32 edge) { return edge >> 24; }

HELPER u64 corner_bit(u32 corner) { return (u64)1 << corner; }
HELPER u32 corners_in(u64 set) { return count_ones((u32)set) + count_ones((u32)(set >> 32)); }

/* Corner i of a box is on the high side of each axis whose bit is set in i. */
HELPER void skeleton_of_box(skeleton *bones) {
  bones->alive = 0xFF;
  bones->planes_used = 6;
  UNROLL
  for (u32 plane = 0; plane < 6; plane++)
    bones->on[plane] = 0xF00FCC33AA55UL >> 8 * plane & 0xFF;
  UNROLL
  for (u32 corner = 0; corner < 8; corner++) {
    const u32 x = corner & 1;
    const u32 y = 2 + (corner >> 1 & 1);
    const u32 z = 4 + (corner >> 2);
    bones->planes[corner] =
        x * 0x1000001U | ((x ^ y ^ z) & 1 ? y << 8 | z << 16 : z << 8 | y << 16);
  }
}

/* Adds the edges from `others` into one corner, and a bit to `crossed` for each left plane. */
HELPER u32 add_edges(const skeleton *bones, u32 head, u64 others, u32 *edges, u32 count,
                     u64 *crossed) {
  UNROLL
  for (u32 turn = 0; turn < 3; turn++) {
    const u32 sides = bones->planes[head] >> 8 * turn & 0xFFFF;
    const u64 tails = bones->on[edge_left(sides)] & bones->on[edge_right(sides)] & others;
    edges[count] = sides | head << 16 | lowest_one(tails | corner_bit(63)) << 24;
    count += tails != 0;
    *crossed |= (u64)(tails != 0) << edge_left(sides);
  }
  return count;
}

/* Lists the edges from the other corners into `heads`. A plane has at most one on its right, unless
 * rounding has made the solid a little concave: then the count is 0. */
HELPER u32 edges_into(const skeleton *bones, u64 heads, u32 *edges) {
  const u64 others = bones->alive & ~heads;
  u32 count = 0;
  u64 crossed = 0;
  for (; heads; heads &= heads - 1)
    count = add_edges(bones, lowest_one(heads), others, edges, count, &crossed);
  return corners_in(crossed) == count ? count : 0;
}

HELPER u32 all_edges(const skeleton *bones, u32 *edges) {
  u32 count = 0;
  u64 crossed = 0;
  for (u64 rest = bones->alive; rest; rest &= rest - 1)
    count = add_edges(bones, lowest_one(rest), rest & (rest - 1), edges, count, &crossed);
  return count;
}

/* A cut goes in three steps. This one gives its plane a number. */
HELPER u32 begin_cut(skeleton *bones) {
  u32 plane = bones->planes_used;
  if (plane < SOLID_PLANES)
    bones->planes_used++;
  else
    for (plane = 0; plane + 1 < SOLID_PLANES && bones->on[plane] & bones->alive;)
      plane++;
  bones->on[plane] = 0;
  return plane;
}

/* Returns the corner that the cut makes on an edge. There must be room for it. */
HELPER u32 cut_edge(skeleton *bones, u32 edge, u32 plane, u64 *taken) {
  const u32 corner = lowest_one(~*taken);
  *taken |= corner_bit(corner);
  bones->planes[corner] = (edge & 0xFFFF) | plane << 16 | edge << 24;
  bones->on[edge_left(edge)] |= corner_bit(corner);
  bones->on[edge_right(edge)] |= corner_bit(corner);
  return corner;
}

HELPER void end_cut(skeleton *bones, u32 plane, u64 removed, u64 taken) {
  bones->on[plane] = taken & ~bones->alive;
  bones->alive = taken & ~removed;
  for (u64 rest = removed; rest; rest &= rest - 1) {
    UNROLL
    for (u32 turn = 0; turn < 3; turn++)
      bones->on[bones->planes[lowest_one(rest)] >> 8 * turn & 0xFF] &= ~removed;
  }
}

#endif

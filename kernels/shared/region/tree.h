/* Polygons and meshes. A tree halves a cube along each axis in turn. Each leaf lists the facets
 * that meet its cell and knows the winding number at its lowest corner, so a test never leaves it.
 *
 * A link is twice a place in the words, plus 1 for a leaf.
 * A fork is the links to its lower and upper half, and the link to the fork above.
 * A leaf is its winding number, its number of facets, and their places. */
#ifndef STREW_REGION_TREE_H
#define STREW_REGION_TREE_H

#include "shared/land.h"
#include "shared/region/facets.h"
#include "shared/region/map.h"

enum { REGION_FORK_WORDS = 3, REGION_FORK_ABOVE = 2, REGION_LEAF_WORDS = 2 };

/* A cell, and how it is halved. */
typedef struct region_cell {
  i64 corner[3];
  i64 half_side;
  u32 axis;
} region_cell;

HELPER void region_first_cell(const region_map *region, region_cell *cell) {
  for (u32 axis = 0; axis < 3; axis++)
    cell->corner[axis] = axis < region->axes ? region->low[axis] - 1 : 0;
  cell->half_side = (i64)1 << (region->side_bits - 1);
  cell->axis = 0;
}

HELPER void region_descend(region_cell *cell, u32 axes, bool is_upper) {
  cell->corner[cell->axis] += is_upper ? cell->half_side : 0;
  cell->axis = cell->axis + 1 < lesser(axes, 3) ? cell->axis + 1 : 0;
  cell->half_side >>= cell->axis == 0;
}

/* Returns whether the cell was the upper half. */
HELPER bool region_ascend(const region_map *region, region_cell *cell) {
  cell->half_side <<= cell->axis == 0;
  cell->axis = cell->axis ? cell->axis - 1 : region->axes == 3 ? 2 : 1;
  const i64 offset = (cell->corner[cell->axis] - region->low[cell->axis] + 1) & cell->half_side;
  cell->corner[cell->axis] -= offset;
  return offset != 0;
}

RARELY_CALLED bool region_leaf_meets(GLOBAL const u32 *words, u32 leaf, u32 axes, const i64 *low,
                                     const i64 *high) {
  for (u32 index = 0; index < words[leaf + 1]; index++) {
    region_facet facet;
    facet_load(&facet, words, words[leaf + REGION_LEAF_WORDS + index], axes);
    if (facet_box_meets(&facet, low, high) && facet_meets(&facet, axes, low, high))
      return true;
  }
  return false;
}

/* Walks from the leaf's corner to the point, along one axis after the other. */
RARELY_CALLED u32 region_leaf_winding(GLOBAL const u32 *words, u32 leaf, u32 axes,
                                      const i64 *corner, const i64 *point) {
  u32 winding = words[leaf];
  for (u32 index = 0; index < words[leaf + 1]; index++) {
    region_facet facet;
    facet_load(&facet, words, words[leaf + REGION_LEAF_WORDS + index], axes);
    if (!facet_box_meets(&facet, corner, point))
      continue;
    i64 from[3] = {corner[0], corner[1], corner[2]};
    ROLLED
    for (u32 axis = 0; axis < 3 && axis < axes; axis++) {
      winding += (u32)facet_crossing(&facet, axes, from, axis, point[axis]);
      from[axis] = point[axis];
    }
  }
  return winding;
}

/* The point is within the region's box. With `is_closed`, the facets themselves are inside. */
HELPER bool region_tree_holds(const region_map *region, GLOBAL const u32 *words, const i64 *point,
                              bool is_closed) {
  region_cell cell;
  region_first_cell(region, &cell);
  u32 link = region->root;
  while (!(link & 1)) {
    const bool is_upper = point[cell.axis] >= cell.corner[cell.axis] + cell.half_side;
    link = words[link / 2 + is_upper];
    region_descend(&cell, region->axes, is_upper);
  }
  const u32 leaf = link / 2;
  if (!words[leaf + 1])
    return words[leaf] & region->winding_mask;
  return region_leaf_winding(words, leaf, region->axes, cell.corner, point) &
             region->winding_mask ||
         (is_closed && region_leaf_meets(words, leaf, region->axes, point, point));
}

/* Visits the leaves that the box meets, lower halves first. The root is a fork. */
HELPER u32 region_tree_survey(const region_map *region, GLOBAL const u32 *words, const i64 *low,
                              const i64 *high) {
  region_cell cell;
  region_first_cell(region, &cell);
  u32 found = 0;
  u32 fork = region->root;
  u32 top = 0; /* The first fork that parts the box: the search ends on its way back there. */
  for (u32 next = 0;;) {
    const i64 middle = cell.corner[cell.axis] + cell.half_side;
    next += next == 0 && low[cell.axis] >= middle;
    next += next == 1 && high[cell.axis] < middle;
    if (next == 2) {
      if (!top || fork == top)
        break;
      next = 1 + (u32)region_ascend(region, &cell);
      fork = words[fork / 2 + REGION_FORK_ABOVE];
      continue;
    }
    top = !top && next == 0 && high[cell.axis] >= middle ? fork : top;
    const u32 link = words[fork / 2 + next];
    if (!(link & 1)) {
      region_descend(&cell, region->axes, next);
      fork = link;
      next = 0;
      continue;
    }
    next++;
    if (!words[link / 2 + 1])
      found |= words[link / 2] & region->winding_mask ? SOME_LAND : SOME_WATER;
    else if (region_leaf_meets(words, link / 2, region->axes, low, high))
      found = SOME_LAND | SOME_WATER;
    if (found == (SOME_LAND | SOME_WATER))
      break;
  }
  /* A box that no facet meets is all of one kind. */
  return found ? found : region_tree_holds(region, words, low, false) ? SOME_LAND : SOME_WATER;
}

#endif

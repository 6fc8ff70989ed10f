/* Ordinary 3D cells: a small box, cut by the bisector of each neighbour, nearest first.
 * A cell that this cannot vouch for is marked. */
#ifndef STREW_RELAX_SPACE_H
#define STREW_RELAX_SPACE_H

#include "relax/cells/solid.h"
#include "relax/index/nearby.h"

enum { SPACE_ROOM = 176, SPACE_LIST = SPACE_ROOM + TREE_WIDTH, SPACE_SHELLS = 32 };

/* Returns false if the result would be too large, or not convex. */
HELPER bool cut_solid(solid *cell, const float *offset, float squared) {
  float depths[SOLID_CORNERS];
  u64 removed = 0;
  /* Corners that lie on the plane, as on a lattice, must not be told apart by rounding. */
  const float tolerance = squared * 0x1p-22F;
  const u32 end = solid_end(cell);
  for (u32 corner = 0; corner < end; corner += LANES) {
    const vfloat depth = (0.5F * squared - load_floats(cell->at[0] + corner) * offset[0]) -
                         (load_floats(cell->at[1] + corner) * offset[1] +
                          load_floats(cell->at[2] + corner) * offset[2]);
    store_floats(depths + corner, depth);
    removed |= (u64)negative_lanes(bits_of_floats(depth + tolerance)) << corner;
  }
  removed &= cell->bones.alive;
  if (!removed)
    return true;
  u32 edges[SOLID_EDGES + 1];
  u64 taken = cell->bones.alive;
  const u32 count = edges_into(&cell->bones, removed, edges);
  if (!count || corners_in(taken) + count > SOLID_CORNERS)
    return false;
  const u32 plane = begin_cut(&cell->bones);
  for (u32 edge = 0; edge < count; edge++) {
    const u32 head = edge_head(edges[edge]);
    const u32 tail = edge_tail(edges[edge]);
    const u32 corner = cut_edge(&cell->bones, edges[edge], plane, &taken);
    const float share = higher_of(depths[tail], 0) * one_over(depths[tail] - depths[head]);
    UNROLL
    for (u32 axis = 0; axis < 3; axis++)
      cell->at[axis][corner] =
          cell->at[axis][tail] + (cell->at[axis][head] - cell->at[axis][tail]) * share;
  }
  end_cut(&cell->bones, plane, removed, taken);
  return true;
}

/* The squared distance of the farthest corner. */
HELPER float solid_reach(const solid *cell) {
  vfloat most = splat_float(0);
  for (u32 corner = 0; corner < solid_end(cell); corner += LANES) {
    const vfloat x = load_floats(cell->at[0] + corner);
    const vfloat y = load_floats(cell->at[1] + corner);
    const vfloat z = load_floats(cell->at[2] + corner);
    const vuint is_alive =
        where_negative(splat((u32)(cell->bones.alive >> corner)) << (31U - lane_numbers()));
    most = float_max(floats_of_bits(bits_of_floats(x * x + y * y + z * z) & is_alive), most);
  }
  float all[LANES];
  store_floats(all, most);
  for (u32 lane = 1; lane < LANES; lane++)
    all[0] = higher_of(all[0], all[lane]);
  return all[0];
}

/* Sorts the neighbours into shells by distance, and cuts by each in turn. */
HELPER bool cut_by_neighbours(solid *cell, const float *offsets, u32 count, float radius) {
  const float per_shell = (SPACE_SHELLS - 1) * one_over(radius * radius);
  float squares[SPACE_LIST];
  u8 shells[SPACE_ROOM];
  u8 starts[SPACE_SHELLS + 1] = {0};
  u8 sorted[SPACE_ROOM];
  for (u32 index = 0; index < count; index++) {
    const float *at = offsets + index;
    squares[index] =
        at[0] * at[0] + at[SPACE_LIST] * at[SPACE_LIST] + at[2 * SPACE_LIST] * at[2 * SPACE_LIST];
    shells[index] = (u8)(i32)(squares[index] * per_shell);
    starts[shells[index] + 1]++;
  }
  for (u32 shell = 1; shell < SPACE_SHELLS; shell++)
    starts[shell] += starts[shell - 1];
  for (u32 index = 0; index < count; index++)
    sorted[starts[shells[index]]++] = (u8)index;

  for (u32 done = 0; done < count; done++) {
    const u32 index = sorted[done];
    /* A point beyond twice the farthest corner cannot cut the cell. */
    if (done >= 16 && done % 8 == 0 && 4 * solid_reach(cell) * per_shell < (float)shells[index])
      break;
    const float offset[3] = {offsets[index], offsets[SPACE_LIST + index],
                             offsets[2 * SPACE_LIST + index]};
    if (squares[index] < radius * radius * 0x1p-30F || !cut_solid(cell, offset, squares[index]))
      return false;
  }
  return true;
}

/* Each edge spans two tetrahedra with the point and with one corner of the face on either side.
 * The mass is six times the volume. */
HELPER void solid_mass(const solid *cell, patch_mass *sum) {
  u32 edges[SOLID_EDGES + 1];
  const u32 count = all_edges(&cell->bones, edges);
  const float *x = cell->at[0];
  const float *y = cell->at[1];
  const float *z = cell->at[2];
  for (u32 edge = 0; edge < count; edge++) {
    const u32 a = edge_head(edges[edge]);
    const u32 b = edge_tail(edges[edge]);
    const u32 left = lowest_one(cell->bones.on[edge_left(edges[edge])]);
    const u32 right = lowest_one(cell->bones.on[edge_right(edges[edge])]);
    const float cross[3] = {y[a] * z[b] - z[a] * y[b], z[a] * x[b] - x[a] * z[b],
                            x[a] * y[b] - y[a] * x[b]};
    const float on_left = -(x[left] * cross[0] + y[left] * cross[1] + z[left] * cross[2]);
    const float on_right = x[right] * cross[0] + y[right] * cross[1] + z[right] * cross[2];
    sum->mass += on_left + on_right;
    UNROLL
    for (u32 axis = 0; axis < 3; axis++) {
      const float *at = cell->at[axis];
      sum->moment[axis] +=
          (on_left + on_right) * (at[a] + at[b]) + (on_left * at[left] + on_right * at[right]);
    }
  }
}

/* Returns the squared distance of the farthest corner, or 0 on failure. */
HELPER float build_solid(const relax_args *args, GLOBAL const float *tree, u32 slot, solid *cell) {
  float offsets[3 * SPACE_LIST];
  const nearby_list list = {offsets, 1, SPACE_LIST, SPACE_ROOM};
  tree_spot own;
  tree_spot_at(args, tree, 3, slot, &own);
  float radius = spacing_near(args, tree, slot) * args->reach;
  u32 count = list_enough(args, tree, 3, slot, &own, 16, &radius, &list);
  if (radius == 0)
    return 0;
  const float half_side = radius;
  solid_clear(cell);
  skeleton_of_box(&cell->bones);
  for (u32 axis = 0; axis < 3; axis++) {
    const float low = higher_of(steps_to_wall(args, &own, axis, false), -half_side);
    const float high = lower_of(steps_to_wall(args, &own, axis, true), half_side);
    for (u32 corner = 0; corner < 8; corner++)
      cell->at[axis][corner] = corner >> axis & 1 ? high : low;
  }
  while (count <= SPACE_ROOM && cut_by_neighbours(cell, offsets, count, radius)) {
    const float reach = solid_reach(cell);
    if (4 * reach < radius * radius)
      return reach;
    if (radius > half_side || reach > 0.98F * half_side * half_side)
      break;
    radius = 2.002F * reach * one_over_root(reach);
    count = list_nearby(args, tree, 3, slot, &own, half_side, radius, &list);
  }
  return 0;
}

KERNEL relax_space(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                   GLOBAL const u64 *order, GLOBAL const float *tree, GLOBAL const u32 *land,
                   GLOBAL const u32 *region, GLOBAL const float *weights, GLOBAL const u32 *slots,
                   GLOBAL f64 *shifts, GLOBAL u32 *marks) {
  const u32 item = args->first + x;
  const u32 slot = args->is_retry ? slots[item] : item;
  const u32 index = (u32)order[slot];
  marks[item] = index < args->moving;
  solid cell;
  const float reach = index < args->moving ? build_solid(args, tree, slot, &cell) : 0;
  if (reach == 0)
    return;
  patch_mass sum = {0, {0, 0, 0}};
  solid_mass(&cell, &sum);
  /* Floats are not enough for a thin cell. */
  if (sum.mass * one_over_root(reach) < reach)
    return;
  marks[item] = 0;
  GLOBAL f64 *shift = shifts + (size_t)index * 3;
  const float per_mass = 0.25F * one_over(sum.mass);
  for (u32 axis = 0; axis < 3; axis++)
    shift[axis] = widened(sum.moment[axis] * per_mass);
  if (!args->is_shaped)
    return;
  const relax_ground ground = {land, region, weights};
  f64 site[3];
  patch_box box;
  position_of(args, positions, index, site);
  solid_bounds(&cell, &box);
  if (even_weight(args, &ground, site, box.low, box.high) > 0)
    return;
  patch_mass uneven = {0, {0, 0, 0}};
  weigh_solid(args, &ground, site, &cell, &box, &uneven);
  store_centre_of_mass(args, &uneven, &box, shift);
}

#endif

/* The cells that the quick kernels marked: long or thin ones, those with many corners, and those
 * of points that lie on top of each other. */
#ifndef STREW_RELAX_CAREFUL_H
#define STREW_RELAX_CAREFUL_H

#include "dialect/hash.h"
#include "relax/cells/search.h"

/* A cell with too many corners is worked on in halves, to this depth. */
enum { CAREFUL_PIECES = 40 };

HELPER float share_from(u64 *key) {
  *key = hash_with(*key, 0);
  return (float)(i32)(*key >> 41) * 0x1p-23F;
}

/* Points in one place share a cell. Each goes to its own random spot in it. */
typedef struct twin_spot {
  u64 key;
  float volume; /* Of the tetrahedra so far. The spot is in each with a chance by its volume. */
  float at[3];
} twin_spot;

HELPER void offer_tetrahedron(twin_spot *place, const solid *cell, const u32 *corners,
                              float volume) {
  place->volume += volume;
  if (share_from(&place->key) * place->volume >= volume)
    return;
  const float a = share_from(&place->key);
  const float b = share_from(&place->key);
  const float c = share_from(&place->key);
  const float least = lower_of(lower_of(a, b), c);
  const float most = higher_of(higher_of(a, b), c);
  const float middle = a + b + c - least - most;
  for (u32 axis = 0; axis < 3; axis++)
    place->at[axis] = least * cell->at[axis][corners[0]] +
                      (middle - least) * cell->at[axis][corners[1]] +
                      (most - middle) * cell->at[axis][corners[2]];
}

/* Adds 24 times the moment, and six times the mass. */
HELPER void weigh_fine_solid(const fine_solid *cell, f64 weight, twin_spot *place, fine_mass *sum) {
  u32 edges[SOLID_EDGES + 1];
  const u32 count = all_edges(&cell->rough.bones, edges);
  for (u32 side = 0; side < 2 * count; side++) {
    u32 corners[3];
    const f64 mass =
        double_multiply(edge_tetrahedron(cell, edges[side / 2], side & 1, corners), weight);
    if (place && narrowed(mass) > 0)
      offer_tetrahedron(place, &cell->rough, corners, narrowed(mass));
    sum->mass = double_add(sum->mass, mass);
    for (u32 axis = 0; axis < 3; axis++) {
      const f64 corner_sum =
          double_add(double_add(cell->at[corners[0]][axis], cell->at[corners[1]][axis]),
                     cell->at[corners[2]][axis]);
      sum->moment[axis] = double_add(sum->moment[axis], double_multiply(mass, corner_sum));
    }
  }
}

HELPER void weigh_piece(const relax_args *args, const relax_ground *ground,
                        const cell_search *search, const fine_solid *cell, const patch_box *box,
                        twin_spot *place, fine_mass *sum) {
  patch_box flat = *box;
  if (args->dimensions == 2)
    flat.low[2] = flat.high[2] = 0;
  const float weight = args->is_shaped && !search->has_twin
                           ? even_weight(args, ground, search->site, flat.low, flat.high)
                           : 1;
  if (weight > 0) {
    weigh_fine_solid(cell, widened(weight), search->has_twin ? place : (twin_spot *)0, sum);
    return;
  }
  patch_mass uneven = {0, {0, 0, 0}};
  weigh_solid(args, ground, search->site, &cell->rough, box, &uneven);
  if (!(uneven.mass > 0x1p-60F))
    return;
  sum->mass = double_add(sum->mass, widened(6 * uneven.mass));
  for (u32 axis = 0; axis < 3; axis++) {
    const float moment = lower_of(higher_of(uneven.moment[axis], uneven.mass * box->low[axis]),
                                  uneven.mass * box->high[axis]);
    sum->moment[axis] = double_add(sum->moment[axis], widened(24 * moment));
  }
}

/* The domain's box, or one period around the point. An axis with no extent gets one step. */
HELPER void whole_box(const relax_args *args, const f64 *site, fine_box *box) {
  for (u32 axis = 0; axis < 3; axis++) {
    f64 low = double_subtract(args->low[axis], site[axis]);
    f64 high = double_subtract(args->high[axis], site[axis]);
    if (args->is_periodic) {
      high = double_multiply(args->period[axis], F64_HALF);
      low = double_subtract(F64_ZERO, high);
    }
    const bool has_extent = f64_is_less(low, high);
    box->low[axis] = has_extent ? double_multiply(low, args->steps_per_unit) : widened(-0.5F);
    box->high[axis] = has_extent ? double_multiply(high, args->steps_per_unit) : F64_HALF;
  }
}

/* Turns boxes[0] into two halves, through the middle of what is left of the solid. */
HELPER void halve_box(const relax_args *args, const patch_box *left, fine_box *boxes) {
  u32 longest = 0;
  for (u32 axis = 1; axis < args->dimensions; axis++)
    if (left->high[axis] - left->low[axis] > left->high[longest] - left->low[longest])
      longest = axis;
  boxes[1] = boxes[0];
  boxes[0].high[longest] = boxes[1].low[longest] =
      f64_between(widened(left->low[longest]), widened(left->high[longest]), widened(0.4921F));
}

RARELY_CALLED void shift_carefully(const relax_args *args, const relax_ground *ground,
                                   cell_search *search, u32 index, GLOBAL f64 *shift) {
  fine_box boxes[CAREFUL_PIECES];
  fine_mass sum = {F64_ZERO, {F64_ZERO, F64_ZERO, F64_ZERO}};
  twin_spot place = {hash_with(args->key, index), 0, {0, 0, 0}};
  u8 depths[CAREFUL_PIECES] = {0};
  whole_box(args, search->site, &boxes[0]);
  for (u32 waiting = 1; waiting--;) {
    fine_solid cell;
    patch_box left;
    const bool may_halve = depths[waiting] + 1 < CAREFUL_PIECES;
    fine_solid_of_box(&cell, &boxes[waiting]);
    cut_by_all(args, search, may_halve, &cell);
    if (!cell.rough.bones.alive)
      continue;
    solid_bounds(&cell.rough, &left);
    if (cell.is_full && may_halve) {
      halve_box(args, &left, &boxes[waiting]);
      depths[waiting + 1] = ++depths[waiting];
      waiting += 2;
    } else {
      weigh_piece(args, ground, search, &cell, &left, &place, &sum);
    }
  }
  const f64 per_mass = f64_is_less(F64_ZERO, sum.mass)
                           ? double_multiply(f64_one_over(sum.mass), F64_QUARTER)
                           : F64_ZERO;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    shift[axis] =
        search->has_twin ? widened(place.at[axis]) : double_multiply(sum.moment[axis], per_mass);
}

KERNEL relax_careful(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                     GLOBAL const u64 *order, GLOBAL const float *tree, GLOBAL const u32 *land,
                     GLOBAL const u32 *region, GLOBAL const float *weights, GLOBAL const u32 *slots,
                     GLOBAL const u32 *marks, GLOBAL f64 *shifts) {
  if (!marks[args->first + x])
    return;
  const u32 slot = slots[args->first + x];
  const u32 index = (u32)order[slot];
  const relax_ground ground = {land, region, weights};
  cell_search search = {.positions = positions, .order = order, .tree = tree, .slot = slot};
  position_of(args, positions, index, search.site);
  shift_carefully(args, &ground, &search, index, shifts + (size_t)index * args->dimensions);
}

#endif

/* A convex solid in floats, in steps from its cell's own point. */
#ifndef STREW_RELAX_SOLID_H
#define STREW_RELAX_SOLID_H

#include "relax/cells/skeleton.h"
#include "relax/mass/inside.h"

typedef struct solid {
  float at[3][SOLID_CORNERS]; /* Vectors read dead corners too, so all start at 0. */
  skeleton bones;
} solid;

HELPER void solid_clear(solid *cell) {
  for (u32 axis = 0; axis < 3; axis++)
    for (u32 corner = 0; corner < SOLID_CORNERS; corner += LANES)
      store_floats(cell->at[axis] + corner, splat_float(0));
}

/* No corner from this one on is alive. */
HELPER u32 solid_end(const solid *cell) { return 64 - leading_zeros(cell->bones.alive); }

HELPER void solid_bounds(const solid *cell, patch_box *box) {
  for (u32 axis = 0; axis < 3; axis++) {
    box->low[axis] = 0x1p30F;
    box->high[axis] = -0x1p30F;
    for (u64 rest = cell->bones.alive; rest; rest &= rest - 1) {
      box->low[axis] = lower_of(box->low[axis], cell->at[axis][lowest_one(rest)]);
      box->high[axis] = higher_of(box->high[axis], cell->at[axis][lowest_one(rest)]);
    }
  }
}

/* Returns whether there is anything at that height. */
HELPER bool solid_slice(const solid *cell, float z, patch *slice) {
  u64 above = 0;
  for (u32 corner = 0; corner < solid_end(cell); corner += LANES)
    above |= (u64)negative_lanes(bits_of_floats(z - load_floats(cell->at[2] + corner))) << corner;
  u32 edges[SOLID_EDGES + 1];
  const u32 count = edges_into(&cell->bones, above & cell->bones.alive, edges);
  u8 edge_after[SOLID_PLANES];
  for (u32 edge = 0; edge < count; edge++)
    edge_after[edge_left(edges[edge])] = (u8)edge;
  slice->count = 0;
  for (u32 edge = 0, done = 0; done < count; done++, edge = edge_after[edge_right(edges[edge])]) {
    const u32 head = edge_head(edges[edge]);
    const u32 tail = edge_tail(edges[edge]);
    const float share =
        (z - cell->at[2][tail]) * one_over(cell->at[2][head] - cell->at[2][tail] + 0x1p-60F);
    patch_add(slice, cell->at[0][tail] + (cell->at[0][head] - cell->at[0][tail]) * share,
              cell->at[1][tail] + (cell->at[1][head] - cell->at[1][tail]) * share);
  }
  return count > 2;
}

HELPER void weigh_slice(const relax_args *args, const relax_ground *ground, const f64 *site,
                        const solid *cell, float z, float thickness, float size, patch_mass *sum) {
  patch slice;
  if (!solid_slice(cell, z, &slice))
    return;
  f64 level[3] = {site[0], site[1], steps_from(args, site[2], z)};
  if (args->is_periodic && f64_is_less(level[2], args->low[2]))
    level[2] = double_add(level[2], args->period[2]);
  else if (args->is_periodic && f64_is_less(args->high[2], level[2]))
    level[2] = double_subtract(level[2], args->period[2]);
  patch_mass part = {0, {0, 0, 0}};
  weigh_patch(args, ground, level, &slice, size, &part);
  sum->mass += part.mass * thickness;
  sum->moment[0] += part.moment[0] * thickness;
  sum->moment[1] += part.moment[1] * thickness;
  sum->moment[2] += part.mass * thickness * z;
}

/* Adds a solid on uneven ground, by Gauss's rule on two slices in each of at least eight slabs.
 * No slab spans two layers of the weight field. A 2D cell is a prism one step high. */
RARELY_CALLED void weigh_solid(const relax_args *args, const relax_ground *ground, const f64 *site,
                               const solid *cell, const patch_box *box, patch_mass *sum) {
  const float size = box_size(box, args->dimensions);
  const bool is_flat = args->dimensions == 2;
  float bottom = box->low[2];
  const float end = box->high[2];
  pixel_ruler layers = {0, 0, 0, 0x1p30F, 0};
  if (args->weight.size[2] > 1)
    weight_ruler(args, site, 2, &layers);
  const float most = (end - bottom) * (is_flat ? 1 : 0.126F);
  i32 layer = layers.site + whole_below(bottom * layers.per_size + layers.fraction) + 1;
  while (bottom < end) {
    const float layer_top = ruler_steps(&layers, layer);
    const float top =
        lower_of(lower_of(bottom + most > bottom ? bottom + most : end, layer_top), end);
    layer += top == layer_top;
    for (u32 half_slab = 0; half_slab < (is_flat ? 1U : 2U) && top > bottom; half_slab++) {
      const float share = is_flat ? 0.5F : half_slab ? 0.78867513F : 0.21132487F;
      weigh_slice(args, ground, site, cell, bottom + (top - bottom) * share,
                  (top - bottom) * (is_flat ? 1 : 0.5F), size, sum);
    }
    bottom = higher_of(bottom, top);
  }
}

#endif

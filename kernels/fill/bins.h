/* Keeping track of what is still free: bins that no body covers, and in them the live cells, where
 * a shape's anchor may yet land. */
#ifndef STREW_FILL_BINS_H
#define STREW_FILL_BINS_H

#include "fill/nearby.h"
#include "fill/overlap.h"
#include "shared/prefetch.h"
#include "shared/region.h"

#define FILL_HAS_TREE                                                       \
  (!FILL_VARIANT_IS(FILL_ONLY_ROUND) && !FILL_VARIANT_IS(FILL_ONLY_FLAT) && \
   !FILL_VARIANT_IS(FILL_ONLY_SOLID))

/* Its place, radius and form may span two cache lines. */
HELPER void fill_fetch_body(GLOBAL const fill_body *body) {
  PREFETCH(body->at);
  PREFETCH(&body->form);
}

/* Lists are read in order, so this asks for a body that a later item needs. */
HELPER void fill_fetch_listed(const fill_world *world, GLOBAL const u32 *lists, u32 place,
                              GLOBAL const fill_body *bodies) {
  if (PREFETCHES && place + 32 < world->list_length)
    fill_fetch_body(bodies + lists[place + 32]);
}

/* Which side of the facets a position is on. It is moved into the box first. */
HELPER bool fill_is_inland(const fill_world *world, GLOBAL const u32 *words, GLOBAL const u32 *bits,
                           const i64 *at) {
  f64 position[3];
  for (u32 axis = 0; axis < 3; axis++)
    position[axis] = double_multiply(
        double_of_integer(world->origin[axis] + lesser_wide(at[axis], world->size[axis])),
        world->step);
  const land_map *land = &world->land;
  if (land->size[0] && !is_land(land, bits, pixel_holding(land, 0, position[0]),
                                pixel_holding(land, 1, position[1])))
    return false;
  return !FILL_HAS_TREE || region_holds(&world->region, words, position);
}

HELPER bool fill_has_facets(const fill_world *world, GLOBAL const fill_bin *bin,
                            GLOBAL const u32 *lists) {
  return world->facet_count && bin->count && lists[bin->start] < world->facet_count;
}

HELPER u32 fill_head_of_bin(const fill_world *world, GLOBAL const fill_bin *bin) {
  const u32 bits = world->side_bits;
  return fill_head_of((u64)bin->corner[0] >> bits, (u64)bin->corner[1] >> bits,
                      (u64)bin->corner[2] >> bits, world->nearby_mask);
}

/* From the middle of a cube to a corner. */
HELPER float fill_half_diagonal(u32 axes, float half_side) {
  return half_side * (axes == 1 ? 1.0F : axes == 2 ? 1.4142137F : 1.732051F);
}

enum { FILL_FAR, FILL_NEAR, FILL_COVERS };

/* What a body is to the cube around `middle`. */
HELPER u32 fill_relation(const fill_world *world, const i64 *middle, float half_side,
                         GLOBAL const fill_body *body, GLOBAL const fill_form *forms,
                         GLOBAL const fill_part *parts) {
  fill_view view;
  fill_locate(world, body, middle, &view);
  float nearest = 0;
  float farthest = 0;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const float away = magnitude(view.at[axis]);
    const float extent = axis < world->axes ? half_side : 0;
    const float gap = (away - extent + magnitude(away - extent)) * 0.5F;
    nearest += gap * gap;
    farthest += (away + extent) * (away + extent);
  }
  const float pad = fill_pad(view.radius, world->reach + half_side);
  const float limit = view.radius + world->reach + 2 * pad;
  const u32 is_near = nearest < limit * limit;
  if (!body->form)
    return is_near + (u32)(farthest < view.radius * view.radius);
  if (!is_near && !forms[body->form].is_outside)
    return FILL_FAR;
  fill_view seen;
  fill_locate(world, body, middle, &seen);
  fill_look(world->axes, body, forms, parts, &seen);
  const float here[3] = {0, 0, 0};
  const float distance = fill_distance(&seen, here);
  const float corner = fill_half_diagonal(world->axes, half_side);
  /* The last term is what fill_path_meets() takes for touching. */
  return (u32)(distance < corner + world->reach + 2 * pad + view.radius * 0x1p-14F) +
         (u32)(distance < -corner);
}

/* One of the bins that an old one turns into, and the bodies that it may inherit: those of the old
 * list, and then of the chain. A bit for each says whether it is kept; past the bits, all are. */
typedef struct fill_heir {
  i64 corner[3];
  u32 start, count, link;
  u32 first_word, bit_count;
} fill_heir;

HELPER void fill_find_heir(const fill_sift_args *args, u32 index, GLOBAL const fill_bin *bins,
                           GLOBAL const u32 *nearby, fill_heir *heir) {
  const fill_world *world = &args->world;
  const u32 parent = index >> args->split_bits;
  const u32 part = index - (parent << args->split_bits);
  GLOBAL const fill_bin *bin = bins + parent;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    heir->corner[axis] = bin->corner[axis] + ((i64)(part >> axis & 1) << (world->side_bits - 1));
  heir->start = bin->start;
  heir->count = bin->count;
  heir->link = args->has_nearby ? nearby[fill_head_of_bin(world, bin)] : 0;
  const u32 word_count = bin->count / 32 + 2;
  heir->first_word = ((bin->start / 32 + 2 * parent) << args->split_bits) + part * word_count;
  heir->bit_count = 32 * word_count;
}

HELPER u32 fill_next_body(fill_heir *heir, u32 index, GLOBAL const u32 *lists,
                          GLOBAL const u32 *nearby) {
  if (index < heir->count)
    return lists[heir->start + index];
  const u32 body = nearby[heir->link];
  heir->link = nearby[heir->link + 1];
  return body;
}

/* Asks for the chains of later bins, each one link further than the one after it. Returns the first
 * body of the nearest, or 0. */
HELPER u32 fill_fetch_chains(const fill_sift_args *args, u32 index, GLOBAL const fill_bin *bins,
                             GLOBAL const u32 *nearby) {
  const fill_world *world = &args->world;
  const u32 parent = index >> args->split_bits;
  if (!PREFETCHES || !args->has_nearby || parent << args->split_bits != index ||
      parent + 24 >= world->bin_count)
    return 0;
  PREFETCH(nearby + fill_head_of_bin(world, bins + parent + 24));
  PREFETCH(nearby + nearby[fill_head_of_bin(world, bins + parent + 16)]);
  const u32 link = nearby[fill_head_of_bin(world, bins + parent + 8)];
  PREFETCH(nearby + (link ? nearby[link + 1] : 0));
  return link ? nearby[link] : 0;
}

/* Decides which new bins live, and what each lists. */
KERNEL fill_sift(u32 x, u32 y, const fill_sift_args *args, GLOBAL const fill_bin *bins,
                 GLOBAL const u32 *lists, GLOBAL const u32 *nearby, GLOBAL const fill_body *bodies,
                 GLOBAL const fill_form *forms, GLOBAL const fill_part *parts,
                 GLOBAL const u32 *words, GLOBAL const u32 *bits, GLOBAL u32 *keeps,
                 GLOBAL u32 *lives, GLOBAL u32 *counts) {
  const fill_world *world = &args->world;
  fill_heir heir;
  fill_find_heir(args, x, bins, nearby, &heir);
  fill_fetch_body(bodies + fill_fetch_chains(args, x, bins, nearby));
  lives[x] = counts[x] = 0;
  const i64 half_side = (i64)1 << (world->side_bits - 1 - (args->split_bits != 0));
  i64 middle[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    if (axis < world->axes && heir.corner[axis] >= world->size[axis])
      return;
    middle[axis] = axis < world->axes ? heir.corner[axis] + half_side : 0;
  }
  u32 count = 0;
  u32 word = 0;
  bool has_facets = false;
  for (u32 index = 0; index < heir.count || heir.link; index++) {
    const u32 body = fill_next_body(&heir, index, lists, nearby);
    if (index < heir.count)
      fill_fetch_listed(world, lists, heir.start + index, bodies);
    const u32 relation =
        fill_relation(world, middle, fill_length(half_side), bodies + body, forms, parts);
    if (relation == FILL_COVERS)
      return;
    word = (index % 32 ? word : 0) | relation << index % 32;
    if (index < heir.bit_count)
      keeps[heir.first_word + index / 32] = word;
    count += index < heir.bit_count ? relation : 1;
    has_facets |= relation && body < world->facet_count;
  }
  if (fill_has_facets(world, bins + (x >> args->split_bits), lists) && !has_facets &&
      !fill_is_inland(world, words, bits, middle))
    return;
  lives[x] = 1;
  counts[x] = count;
}

/* Writes those bins, once `lives` and `counts` have been scanned. */
KERNEL fill_gather(u32 x, u32 y, const fill_sift_args *args, GLOBAL const fill_bin *bins,
                   GLOBAL const u32 *lists, GLOBAL const u32 *nearby, GLOBAL const u32 *keeps,
                   GLOBAL const u32 *lives, GLOBAL const u32 *counts, GLOBAL fill_bin *new_bins,
                   GLOBAL u32 *new_lists) {
  fill_fetch_chains(args, x, bins, nearby);
  if (lives[x] == lives[x + 1])
    return;
  fill_heir heir;
  fill_find_heir(args, x, bins, nearby, &heir);
  GLOBAL fill_bin *bin = new_bins + lives[x];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    bin->corner[axis] = heir.corner[axis];
  const u32 end = counts[x + 1];
  bin->start = counts[x];
  bin->count = end - counts[x];
  /* A body that is not kept is written over by the next. */
  for (u32 index = 0, place = counts[x]; place < end; index++) {
    new_lists[place] = fill_next_body(&heir, index, lists, nearby);
    place += index < heir.bit_count ? keeps[heir.first_word + index / 32] >> index % 32 & 1 : 1;
  }
}

/* Adds a ball, less what a trial's place in a bin of this side may be rounded by. */
HELPER void fill_sketch_ball(GLOBAL fill_sketch *sketch, u32 ball, const float *at, float radius,
                             float side) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    sketch->at[axis][ball] = at[axis];
  sketch->radius[ball] = radius - side * FILL_PAD;
}

/* Sketches a bin, and finds its live cells. A cell is dead if one body comes nearer than the core
 * to all of it. `spots` holds the x of each cell's middle, then each y and each z. */
KERNEL fill_survey(u32 x, u32 y, const fill_world *world, GLOBAL const fill_bin *bins,
                   GLOBAL const u32 *lists, GLOBAL const fill_body *bodies,
                   GLOBAL const fill_form *forms, GLOBAL const fill_part *parts,
                   GLOBAL const float *spots, GLOBAL fill_sketch *sketches, GLOBAL u64 *masks,
                   GLOBAL u32 *counts) {
  GLOBAL const fill_bin *bin = bins + x;
  const i64 corner[3] = {bin->corner[0], bin->corner[1], bin->corner[2]};
  const float half_side = spots[0];
  const float side = fill_length((i64)1 << world->side_bits);
  const float nowhere[3] = {0, 0, 0};
  UNROLL
  for (u32 ball = 0; ball < FILL_SKETCH_BALLS; ball++)
    fill_sketch_ball(sketches + x, ball, nowhere, -1e15F, side);
  u32 sketched = 0;
  u64 live = ~(u64)0;
  for (u32 index = 0; index < bin->count && live; index++) {
    GLOBAL const fill_body *body = bodies + lists[bin->start + index];
    fill_fetch_listed(world, lists, bin->start + index, bodies);
    fill_view view;
    fill_locate(world, body, corner, &view);
    if (!body->form) {
      if (sketched < FILL_SKETCH_BALLS)
        fill_sketch_ball(sketches + x, sketched++, view.at, view.radius, side);
      const float limit = view.radius + world->core;
      for (u32 cell = 0; cell < FILL_CELLS; cell += LANES) {
        vfloat excess = splat_float(-limit * limit);
        UNROLL
        for (u32 axis = 0; axis < 3; axis++) {
          const vfloat away = load_floats(spots + axis * FILL_CELLS + cell) - view.at[axis];
          const vfloat farthest = floats_of_bits(bits_of_floats(away) & 0x7FFFFFFFU) + half_side;
          if (axis < world->axes)
            excess += farthest * farthest;
        }
        live &= ~((u64)negative_lanes(bits_of_floats(excess)) << cell);
      }
      continue;
    }
    fill_look(world->axes, body, forms, parts, &view);
    if (sketched < FILL_SKETCH_BALLS && view.form->core > 0) {
      float anchor[3];
      fill_point_of(&view, view.form->anchor, anchor);
      fill_sketch_ball(sketches + x, sketched++, anchor, view.form->core * view.radius, side);
    }
    const float limit = world->core - fill_half_diagonal(world->axes, half_side);
    for (u32 cell = 0; cell < FILL_CELLS; cell += LANES) {
      if (!(live >> cell & ALL_LANES))
        continue;
      const vfloat distances =
          fill_distances(&view, load_floats(spots + cell), load_floats(spots + FILL_CELLS + cell),
                         load_floats(spots + 2 * FILL_CELLS + cell));
      live &= ~((u64)negative_lanes(bits_of_floats(distances - limit)) << cell);
    }
  }
  masks[x] = live;
  counts[x] = count_ones((u32)live) + count_ones((u32)(live >> 32));
}

/* Lists each live cell as its bin's number and its own, once `counts` has been scanned. */
KERNEL fill_list(u32 x, u32 y, const fill_world *world, GLOBAL const u64 *masks,
                 GLOBAL const u32 *counts, GLOBAL u32 *cells) {
  u32 place = counts[x];
  for (u64 live = masks[x]; live; live &= live - 1)
    cells[place++] = x << FILL_CELL_BITS | lowest_one(live);
}

#endif

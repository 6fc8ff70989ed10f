/* Weighs the part of a patch that is inside the domain, by halving it until each piece is plain.
 * Masks are cut along their pixels, so they are exact. A region's boundary is followed by chords.
 */
#ifndef STREW_RELAX_INSIDE_H
#define STREW_RELAX_INSIDE_H

#include "relax/mass/pixels.h"

enum { REGION_PIECES = 24, MASK_PIECES = 64 };

HELPER bool region_holds_at(const relax_args *args, const relax_ground *ground, const f64 *site,
                            float x, float y) {
  const f64 position[3] = {steps_from(args, site[0], x), steps_from(args, site[1], y), site[2]};
  return is_in_region(args, ground, position);
}

/* Adds the spot where the way from a corner inside to one outside leaves the region. */
HELPER void add_exit(const relax_args *args, const relax_ground *ground, const f64 *site,
                     const float *inside, const float *outside, patch *kept) {
  const float x = outside[0] - inside[0];
  const float y = outside[1] - inside[1];
  float share = 0.5F;
  float step = 0.25F;
  for (u32 halving = args->dimensions == 2 ? 16 : 7; halving--; step *= 0.5F)
    share += region_holds_at(args, ground, site, inside[0] + x * share, inside[1] + y * share)
                 ? step
                 : -step;
  patch_add(kept, inside[0] + x * share, inside[1] + y * share);
}

/* Cuts off the corners that are outside. Returns whether one chord did that, and stays within
 * `tolerance` of the boundary. */
HELPER bool cut_by_chords(const relax_args *args, const relax_ground *ground, const f64 *site,
                          const patch *shape, float tolerance, patch *kept) {
  u64 inside = 0;
  for (u32 corner = 0; corner < shape->count; corner++)
    inside |= (u64)region_holds_at(args, ground, site, shape->at[corner][0], shape->at[corner][1])
              << corner;
  u32 crossings = 0;
  u32 exit = 0;
  kept->count = 0;
  for (u32 corner = 0, before = shape->count - 1; corner < shape->count; before = corner++) {
    const bool is_inside = inside >> corner & 1;
    if (is_inside != (inside >> before & 1)) {
      crossings++;
      exit = is_inside ? exit : lesser(kept->count, PATCH_CORNERS - 1);
      add_exit(args, ground, site, shape->at[is_inside ? corner : before],
               shape->at[is_inside ? before : corner], kept);
    }
    if (is_inside)
      patch_add(kept, shape->at[corner][0], shape->at[corner][1]);
  }
  if (crossings != 2)
    return false;
  const float *from = kept->at[exit];
  const float *to = kept->at[(exit + 1) % kept->count];
  const float x = to[0] - from[0];
  const float y = to[1] - from[1];
  const float aside = tolerance * one_over(magnitude(x) + magnitude(y) + tolerance);
  const float middle[2] = {from[0] + 0.5F * x, from[1] + 0.5F * y};
  for (u32 is_outer = 0; is_outer < 2; is_outer++) {
    const float outwards = is_outer ? aside : -aside;
    if (region_holds_at(args, ground, site, middle[0] + y * outwards, middle[1] - x * outwards) ==
        (bool)is_outer)
      return false;
  }
  return true;
}

/* `size` is the whole cell's. In 3D a cell has many slices, so each is followed less closely. */
HELPER void weigh_in_region(const relax_args *args, const relax_ground *ground, const f64 *site,
                            const patch *shape, float size, patch_mass *sum) {
  const bool has_region = args->region.shape != REGION_NONE;
  const bool is_flat = args->dimensions == 2;
  patch_box boxes[REGION_PIECES];
  patch piece;
  patch kept;
  for (u32 waiting = 1, visited = 0; waiting--; visited++) {
    patch_box *box = &boxes[waiting];
    if (visited && !patch_within(shape, box, &piece))
      continue;
    const patch *part = visited ? &piece : shape;
    patch_bounds(part, box);
    const u32 found =
        has_region ? survey_region(args, ground, site, box->low, box->high) : SOME_LAND;
    if (found == (SOME_LAND | SOME_WATER)) {
      const u32 axis = box->high[1] - box->low[1] > box->high[0] - box->low[0];
      const float side = box->high[axis] - box->low[axis];
      const bool is_last =
          side <= size * (is_flat ? 0x1p-7F : 0.13F) || waiting + 1 == REGION_PIECES;
      const bool is_followed =
          (is_last || side <= size * (is_flat ? 0.13F : 0.51F)) &&
          cut_by_chords(args, ground, site, part, size * (is_flat ? 0x1p-12F : 0x1p-7F), &kept);
      if (!is_followed && !is_last) {
        box[1] = box[0];
        box[0].high[axis] = box[1].low[axis] = box->low[axis] + 0.5F * side;
        waiting += 2;
        continue;
      }
      part = &kept;
    }
    if (found != SOME_WATER && part->count > 2)
      weigh_pixels(args, ground, site, part, sum);
  }
}

/* Both ends included. */
typedef struct pixel_span {
  i32 low[2], high[2];
} pixel_span;

HELPER void weigh_on_land(const relax_args *args, const relax_ground *ground, const f64 *site,
                          const patch *shape, float size, patch_mass *sum) {
  const land_map *map = &args->land;
  pixel_ruler rulers[2] = {{0, 0, 0, 0, 0}, {0, 0, 0, 0, 0}};
  pixel_span spans[MASK_PIECES];
  const bool has_mask = map->size[0];
  patch_box box;
  patch_bounds(shape, &box);
  for (u32 axis = 0; axis < 2 && has_mask; axis++) {
    ruler_at(&rulers[axis], in_pixels(map, axis, site[axis]), map->size[axis],
             args->land_pixel[axis]);
    spans[0].low[axis] = ruler_pixel(&rulers[axis], box.low[axis]);
    spans[0].high[axis] = ruler_pixel(&rulers[axis], box.high[axis]);
  }
  for (u32 waiting = 1; waiting--;) {
    pixel_span *span = &spans[waiting];
    const u32 found = has_mask
                          ? survey(map, ground->land, (u32)span->low[0], (u32)span->low[1],
                                   (u32)span->high[0], (u32)span->high[1], SOME_LAND | SOME_WATER)
                          : SOME_LAND;
    for (u32 axis = 0; axis < 2 && has_mask; axis++) {
      box.low[axis] = ruler_steps(&rulers[axis], span->low[axis]);
      box.high[axis] = ruler_steps(&rulers[axis], span->high[axis] + 1);
    }
    patch piece;
    if (found == SOME_WATER || (has_mask && !patch_within(shape, &box, &piece)))
      continue;
    if (found == SOME_LAND) {
      weigh_in_region(args, ground, site, has_mask ? &piece : shape, size, sum);
      continue;
    }
    const u32 axis = span->high[1] - span->low[1] > span->high[0] - span->low[0];
    span[1] = span[0];
    span[0].high[axis] = span->low[axis] + (span->high[axis] - span->low[axis]) / 2;
    span[1].low[axis] = span[0].high[axis] + 1;
    waiting += 2;
  }
}

/* Adds a patch at the height of `site`. Where it wraps around, each part is weighed in its place.
 */
RARELY_CALLED void weigh_patch(const relax_args *args, const relax_ground *ground, const f64 *site,
                               const patch *shape, float size, patch_mass *sum) {
  for (u32 image = 0; image < (args->is_periodic ? 9U : 1U); image++) {
    f64 moved[3] = {site[0], site[1], site[2]};
    patch piece;
    if (args->is_periodic) {
      patch_box box;
      bool is_near = true;
      for (u32 axis = 0; axis < 2 && is_near; axis++) {
        const f64 side = double_of_integer((i32)(axis ? image / 3 : image % 3) - 1);
        moved[axis] = double_add(site[axis], double_multiply(side, args->period[axis]));
        box.low[axis] = steps_between(args, moved[axis], args->low[axis]);
        box.high[axis] = steps_between(args, moved[axis], args->high[axis]);
        is_near = box.low[axis] < size && box.high[axis] > -size;
      }
      if (!is_near || !patch_within(shape, &box, &piece))
        continue;
    }
    weigh_on_land(args, ground, moved, args->is_periodic ? &piece : shape, size, sum);
  }
}

/* How far a box reaches, with the cell's own point counted in. */
HELPER float box_size(const patch_box *box, u32 dimensions) {
  float size = 0;
  for (u32 axis = 0; axis < dimensions; axis++)
    size = higher_of(size, higher_of(box->high[axis], 0) - lower_of(box->low[axis], 0));
  return size;
}

/* The way to the centre of mass, which rounding must not take out of the cell's box.
 * A point whose cell weighs nothing stays. */
HELPER void store_centre_of_mass(const relax_args *args, const patch_mass *sum,
                                 const patch_box *box, GLOBAL f64 *shift) {
  const float per_mass = sum->mass > 0x1p-60F ? one_over(sum->mass) : 0;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    shift[axis] =
        widened(lower_of(higher_of(sum->moment[axis] * per_mass, box->low[axis]), box->high[axis]));
}

#endif

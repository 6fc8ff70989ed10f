/* Ordinary 2D cells, a vector of points at a time.
 * Turn each neighbour's offset d into d / |d|^2. The neighbours whose bisectors bound the cell are
 * then the corners of the convex hull, in order, and wrapping a string around them needs no branch.
 * A cell that this cannot vouch for is marked. */
#ifndef STREW_RELAX_PLANE_H
#define STREW_RELAX_PLANE_H

#include "relax/index/together.h"
#include "relax/mass/inside.h"

enum {
  PLANE_CORNERS = 12,
  /* Each comparison waits for the one before, so this many searches run side by side. */
  WRAP_CHAINS = 4,
};

typedef struct lane_points {
  vfloat x, y;
} lane_points;

HELPER vuint lanes_less(vfloat a, vfloat b) {
#if LANES == 1
  return 0U - (u32)(a < b);
#else
  return to_unsigned(a < b);
#endif
}

/* A wall counts as the point's mirror image. */
HELPER u32 add_walls(const relax_args *args, const tree_spot *own, float radius, float *offsets,
                     u32 count) {
  UNROLL
  for (u32 wall = 0; wall < 4; wall++) {
    const float image = 2 * steps_to_wall(args, own, wall / 2, wall & 1);
    offsets[count * LANES] = wall / 2 ? 0 : image;
    offsets[(PLANE_LIST + count) * LANES] = wall / 2 ? image : 0;
    count += magnitude(image) < radius;
  }
  return count;
}

/* Lists the neighbours of the lanes in `wanted`, and returns the longest list's length. */
HELPER u32 list_plane_neighbours(const relax_args *args, GLOBAL const float *tree, const u32 *slots,
                                 u32 wanted, float *offsets, u32 *counts, float *radii) {
  const u32 least = (u32)(1.8F * args->reach * args->reach);
  const u32 listed = list_together(args, tree, slots, wanted, least, offsets, counts, radii);
  u32 length = 0;
  for (; wanted; wanted &= wanted - 1) {
    const u32 lane = lowest_one(wanted);
    const nearby_list list = {offsets + lane, LANES, PLANE_LIST * LANES, PLANE_ROOM};
    tree_spot own;
    tree_spot_at(args, tree, 2, slots[lane], &own);
    if (!(listed >> lane & 1))
      counts[lane] = list_enough(args, tree, 2, slots[lane], &own, least, &radii[lane], &list);
    counts[lane] = add_walls(args, &own, radii[lane], offsets + lane, counts[lane]);
    length = counts[lane] > length ? counts[lane] : length;
  }
  return length;
}

/* Inverts the offsets in place. Those past a lane's count become 0, which is inside any good hull.
 * Returns the squared distance of the nearest, which is on the hull. */
HELPER vfloat invert_offsets(float *offsets, vuint counts, u32 length, lane_points *nearest) {
  vfloat least = splat_float(0x1p60F);
  nearest->x = nearest->y = splat_float(0);
  for (u32 index = 0; index < length; index++) {
    float *at_x = offsets + index * LANES;
    float *at_y = at_x + PLANE_LIST * LANES;
    const vuint is_real = where_negative(index - counts);
    const vfloat x = floats_of_bits(bits_of_floats(load_floats(at_x)) & is_real);
    const vfloat y = floats_of_bits(bits_of_floats(load_floats(at_y)) & is_real);
    const vfloat squared = blend_floats(is_real, x * x + y * y + 0x1p-40F, splat_float(0x1p60F));
    const vfloat scale = one_over_lanes(squared);
    const vuint is_nearer = where_negative(bits_of_floats(squared - least));
    store_floats(at_x, x * scale);
    store_floats(at_y, y * scale);
    least = float_min(squared, least);
    nearest->x = blend_floats(is_nearer, x * scale, nearest->x);
    nearest->y = blend_floats(is_nearer, y * scale, nearest->y);
  }
  return least;
}

/* Compilers spend three AVX2 instructions on blend_floats(), and wrapping is mostly blends. */
HELPER vfloat quick_blend(vuint mask, vfloat yes, vfloat no) {
#if LANES == 8 && defined(X86)
  return X86(blendv_ps)(no, yes, floats_of_bits(mask));
#else
  return blend_floats(mask, yes, no);
#endif
}

/* Keeps whichever is farther to the right, seen from `from`. */
HELPER void keep_rightmost(lane_points *best, const lane_points *from, vfloat x, vfloat y) {
  const vuint is_better =
      lanes_less((best->x - from->x) * (y - from->y), (best->y - from->y) * (x - from->x));
  best->x = quick_blend(is_better, x, best->x);
  best->y = quick_blend(is_better, y, best->y);
}

HELPER void next_on_hull(const float *inverses, u32 length, const lane_points *from,
                         lane_points *next) {
  lane_points best[WRAP_CHAINS];
  UNROLL
  for (u32 chain = 0; chain < WRAP_CHAINS; chain++)
    best[chain].x = best[chain].y = splat_float(0);
  for (u32 index = 0; index < length; index += WRAP_CHAINS) {
    UNROLL
    for (u32 chain = 0; chain < WRAP_CHAINS; chain++)
      keep_rightmost(&best[chain], from, load_floats(inverses + (index + chain) * LANES),
                     load_floats(inverses + (PLANE_LIST + index + chain) * LANES));
  }
  keep_rightmost(&best[0], from, best[1].x, best[1].y);
  keep_rightmost(&best[2], from, best[3].x, best[3].y);
  keep_rightmost(&best[0], from, best[2].x, best[2].y);
  *next = best[0];
}

/* The cells' corners. A cell that has fewer than the others repeats its first. */
typedef struct lane_cells {
  lane_points corners[PLANE_CORNERS];
  vuint counts, has_failed;
  vfloat farthest; /* Squared. */
  u32 most;
} lane_cells;

HELPER void wrap_hulls(const float *inverses, u32 length, const lane_points *start,
                       lane_cells *cells) {
  lane_points from = *start;
  vuint is_open = ~cells->has_failed;
  cells->counts = splat(0);
  cells->farthest = splat_float(0);
  for (cells->most = 0; cells->most < PLANE_CORNERS && negative_lanes(is_open); cells->most++) {
    lane_points to;
    next_on_hull(inverses, length, &from, &to);
    const vfloat x = to.x - from.x;
    const vfloat y = to.y - from.y;
    /* Either end gives the same cross product, but the shorter loses fewer digits. */
    const vuint use_from = lanes_less(from.x * from.x + from.y * from.y, to.x * to.x + to.y * to.y);
    const vfloat cross =
        blend_floats(use_from, from.x, to.x) * y - blend_floats(use_from, from.y, to.y) * x;
    const vuint is_sound = lanes_less((x * x + y * y) * 0x1p-16F + 0x1p-70F, cross);
    const vfloat scale = 0.5F * one_over_lanes(blend_floats(is_sound, cross, splat_float(1)));
    lane_points *corner = &cells->corners[cells->most];
    corner->x = y * scale;
    corner->y = -x * scale;
    if (cells->most) {
      corner->x = blend_floats(is_open, corner->x, cells->corners[0].x);
      corner->y = blend_floats(is_open, corner->y, cells->corners[0].y);
    }
    cells->farthest = float_max(corner->x * corner->x + corner->y * corner->y, cells->farthest);
    cells->counts -= is_open;
    cells->has_failed |= is_open & ~is_sound;
    const vuint change = (bits_of_floats(to.x) ^ bits_of_floats(start->x)) |
                         (bits_of_floats(to.y) ^ bits_of_floats(start->y));
    is_open &= is_sound & where_negative(change | (0U - change));
    from = to;
  }
  cells->has_failed |= is_open;
}

/* Also fails cells that are too thin for floats. */
HELPER void lane_centroids(lane_cells *cells, lane_points *centroids) {
  vfloat area = splat_float(0);
  lane_points moment = {splat_float(0), splat_float(0)};
  for (u32 corner = 0; corner < cells->most; corner++) {
    const lane_points *a = &cells->corners[corner];
    const lane_points *b = &cells->corners[corner + 1 < cells->most ? corner + 1 : 0];
    const vfloat twice = a->x * b->y - a->y * b->x;
    area += twice;
    moment.x += twice * (a->x + b->x);
    moment.y += twice * (a->y + b->y);
  }
  cells->has_failed |= ~lanes_less(0.5F * cells->farthest, area);
  const vfloat scale = one_over_lanes(blend_floats(cells->has_failed, splat_float(1), 3 * area));
  centroids->x = moment.x * scale;
  centroids->y = moment.y * scale;
}

HELPER float float_in_lane(vfloat values, u32 lane) {
  float all[LANES];
  store_floats(all, values);
  return all[lane];
}

/* Replaces a plain centroid if the ground under the cell is uneven. */
HELPER void reweigh_lane(const relax_args *args, const relax_ground *ground, const f64 *site,
                         const lane_cells *cells, u32 lane, GLOBAL f64 *shift) {
  patch shape;
  shape.count = (u32)float_in_lane(convert_to_floats(cells->counts), lane);
  for (u32 corner = 0; corner < shape.count; corner++) {
    shape.at[corner][0] = float_in_lane(cells->corners[corner].x, lane);
    shape.at[corner][1] = float_in_lane(cells->corners[corner].y, lane);
  }
  patch_box box;
  patch_bounds(&shape, &box);
  if (even_weight(args, ground, site, box.low, box.high) > 0)
    return;
  patch_mass sum = {0, {0, 0, 0}};
  weigh_patch(args, ground, site, &shape, box_size(&box, 2), &sum);
  store_centre_of_mass(args, &sum, &box, shift);
}

KERNEL relax_plane(u32 x, u32 y, const relax_args *args, GLOBAL const f64 *positions,
                   GLOBAL const u64 *order, GLOBAL const float *tree, GLOBAL const u32 *land,
                   GLOBAL const u32 *region, GLOBAL const float *weights, GLOBAL const u32 *slots,
                   GLOBAL f64 *shifts, GLOBAL u32 *marks) {
  const u32 first = args->first + x;
  const u32 lanes = lesser(LANES, args->end - first);
  u32 indices[LANES] = {0};
  float offsets[2 * PLANE_LIST * LANES];
  float radii[LANES] = {0};
  u32 counts[LANES] = {0};
  u32 own_slots[LANES] = {0};
  u32 wanted = 0;
  for (u32 lane = 0; lane < lanes; lane++) {
    own_slots[lane] = args->is_retry ? slots[first + lane] : first + lane;
    indices[lane] = (u32)order[own_slots[lane]];
    if (indices[lane] < args->moving) {
      wanted |= 1U << lane;
      radii[lane] = spacing_near(args, tree, own_slots[lane]) * args->reach;
    }
  }
  u32 length = list_plane_neighbours(args, tree, own_slots, wanted, offsets, counts, radii);
  /* Every chain of every lane ends on a 0, so longer lists in other lanes change nothing. */
  length += WRAP_CHAINS + (0 - length) % WRAP_CHAINS;

  const vfloat limit = load_floats(radii) * load_floats(radii);
  lane_points start;
  lane_points centroids;
  lane_cells cells;
  const vfloat nearest = invert_offsets(offsets, load_lanes(counts), length, &start);
  cells.has_failed = lanes_less(nearest, limit * 0x1p-16F) | ~lanes_less(nearest, limit);
  wrap_hulls(offsets, length, &start, &cells);
  /* A point beyond twice the farthest corner cannot cut the cell. */
  cells.has_failed |= ~lanes_less(4 * cells.farthest, limit);
  lane_centroids(&cells, &centroids);

  const u32 failures = negative_lanes(cells.has_failed);
  const relax_ground ground = {land, region, weights};
  for (u32 lane = 0; lane < lanes; lane++) {
    const u32 index = indices[lane];
    GLOBAL f64 *shift = shifts + (size_t)index * 2;
    marks[first + lane] = index < args->moving && failures >> lane & 1;
    if (failures >> lane & 1)
      continue;
    shift[0] = widened(float_in_lane(centroids.x, lane));
    shift[1] = widened(float_in_lane(centroids.y, lane));
    if (args->is_shaped) {
      f64 site[3];
      position_of(args, positions, index, site);
      reweigh_lane(args, &ground, site, &cells, lane, shift);
    }
  }
}

#endif

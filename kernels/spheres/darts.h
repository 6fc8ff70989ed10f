/* A cell's darts, and which of them is the first that is clear.
 *
 * Each cell has a fixed set of darts, each with a time. The first BLIND_DARTS fall anywhere. Then
 * each patch, a quarter of the cell along each axis, has one; then each half of a patch; and so on
 * down to single spots. A cell with no clear dart has no room left.
 *
 * A rough test, with a dart or square in each lane, finds those that are surely covered. It only
 * saves time: the exact tests of near.h decide. */
#ifndef STREW_SPHERES_DARTS_H
#define STREW_SPHERES_DARTS_H

#include "dialect/hash.h"
#include "spheres/walk.h"

enum { BLIND_DARTS = 16, PATCH_DEPTH = 2 };

/* Of the squares that the rough test adds up: several times its rounding. */
#define COVER_DOUBT 2e-6F

/* Marks a square that the domain's edge may cross, beside its z. */
#define ON_EDGE 0x10000U

/* Squares or darts, in spots from the cell's corner: x and y as a pair, and z. */
typedef struct squares {
  vuint xy, z;
  vfloat least; /* No dart in it has a smaller radius. */
} squares;

typedef struct cell_search {
  const world *view;
  cell_place own;
  u64 key;
  float half_spot[3];
  float interval; /* The mean time between darts. */
  near_list near;
  u32 replaced; /* How many points have been put into a full list. */
  spots dart;   /* The first clear dart so far. */
  float radius;
  u32 time;
} cell_search;

/* The near points, made ready for the rough test of squares of one size. */
typedef struct cover_terms {
  u32 base[NEAR_CAPACITY + 2 * LANES];
  u32 reach[NEAR_CAPACITY + 2 * LANES], weight[NEAR_CAPACITY + 2 * LANES]; /* If radii vary. */
} cover_terms;

HELPER u64 key_of_cell(const spheres_args *args, const cell_place *own) {
  u64 key = args->key;
  UNROLL
  for (u32 axis = 3; axis--;) {
    const u64 in_world = (u64)args->first_bucket[axis] + own->bucket[axis];
    key = hash_with(key, (in_world << 32 | own->offset[axis]) +
                             (in_world >> 32) * GOLDEN_32 * GOLDEN_32);
  }
  return key;
}

HELPER float interval_of(const spheres_args *args, const cell_place *own) {
  const float spacing = 2 * own->least;
  const u32 halvings = 3 * args->bucket_bits - own->bits[0] - own->bits[1] - own->bits[2];
  return args->pace * spacing * spacing * (args->dimensions == 3 ? spacing : 1.0F) *
         float_of_bits((127 + halvings) << 23);
}

/* How many darts a cell has at a depth, and before it. Depth 0 stands for the blind ones. */
HELPER float darts_at(u32 depth, u32 dimensions) {
  return depth ? float_of_bits((127 + dimensions * depth) << 23) : (float)BLIND_DARTS;
}

HELPER float darts_before(u32 depth, u32 dimensions) {
  const float deeper = darts_at(depth, dimensions) - darts_at(PATCH_DEPTH, dimensions);
  return depth ? (float)BLIND_DARTS + deeper * (dimensions == 3 ? 0.1428572F : 0.3333334F) : 0.0F;
}

/* Each square's dart, and its time. Blind darts are squares numbered by x. */
HELPER squares darts_of(u64 key, squares some, u32 depth, float interval, vuint *times,
                        u32 dimensions) {
  const vuint first =
      scramble_lanes((some.xy ^ (u32)key) + ((some.z & 0xFFFFU) + (depth << 16)) * GOLDEN_32);
  const vuint second = scramble_lanes(first + (u32)(key >> 32));
  const u32 within = (1U << (SPOT_BITS - depth)) - 1;
  const vfloat share = convert_to_floats(second >> SPOT_BITS) * 0x1p-19F;
  *times = bits_of_floats((darts_before(depth, dimensions) + darts_at(depth, dimensions) * share) *
                          interval);
  some.xy = (depth ? some.xy : splat(0)) + (first & within * 0x10001U);
  some.z += dimensions == 3 ? second & within : splat(0);
  return some;
}

HELPER u32 first_blind_time(const spheres_args *args, const cell_place *own, u32 dimensions) {
  vuint earliest = splat(CLOSED);
  for (u32 first = 0; first < BLIND_DARTS; first += LANES) {
    const squares numbers = {lane_numbers() + first, splat(0), splat_float(0.0F)};
    vuint times;
    darts_of(key_of_cell(args, own), numbers, 0, interval_of(args, own), &times, dimensions);
    earliest = signed_min(earliest, times);
  }
  return least_lane(earliest);
}

/* For squares whose corners lie within `half_diagonal` of their middles. */
HELPER void prepare_cover(const cell_search *search, float half_diagonal, cover_terms *terms,
                          u32 dimensions, bool radii_vary) {
  const float far_corner = 2 * search->view->args->half_diagonals[search->own.halvings];
  for (u32 first = 0; first <= search->near.count; first += LANES) {
    const neighbours some = neighbours_at(&search->near, first);
    const vfloat length =
        squared(some.x) + squared(some.y) + (dimensions == 3 ? squared(some.z) : splat_float(0.0F));
    const vfloat base = length * (1 + COVER_DOUBT) + COVER_DOUBT * far_corner * far_corner;
    const vuint ignores_radius = where_negative(bits_of_floats(some.radius));
    const vfloat weight = floats_of_bits(bits_of_float(1 - COVER_DOUBT) & ~ignores_radius);
    const vfloat least = weight * search->own.least;
    const vfloat reach =
        float_max(float_max(some.radius, -some.radius) * (1 - COVER_DOUBT) - half_diagonal, -least);
    store_lanes(terms->base + first,
                bits_of_floats(radii_vary ? base : base - squared(reach + least)));
    if (radii_vary) {
      store_lanes(terms->reach + first, bits_of_floats(reach));
      store_lanes(terms->weight + first, bits_of_floats(weight));
    }
  }
}

HELPER vfloat splat_bits(u32 bits) { return floats_of_bits(splat(bits)); }

HELPER vfloat cover_sum(const near_list *near, const cover_terms *terms, u32 at,
                        const vfloat *middles, vfloat least, u32 dimensions, bool radii_vary) {
  vfloat sum = rough_multiply_add(middles[0], splat_bits(near->x[at]), splat_bits(terms->base[at]));
  sum = rough_multiply_add(middles[1], splat_bits(near->y[at]), sum);
  if (dimensions == 3)
    sum = rough_multiply_add(middles[2], splat_bits(near->z[at]), sum);
  if (!radii_vary)
    return sum;
  const vfloat reach =
      rough_multiply_add(least, splat_bits(terms->weight[at]), splat_bits(terms->reach[at]));
  return rough_multiply_add(-reach, reach, sum);
}

/* The lanes whose squares, `side` spots wide, no one point surely covers. */
HELPER u32 uncovered_lanes(const cell_search *search, const cover_terms *terms, squares some,
                           u32 side, u32 dimensions, bool radii_vary) {
  const near_list *near = &search->near;
  /* These are -2 times the middles, which makes a squared distance three multiply-adds. */
  const vfloat x = convert_to_floats(2U * (some.xy & 0xFFFFU) + side) * (-2 * search->half_spot[0]);
  const vfloat y = convert_to_floats(2U * (some.xy >> 16) + side) * (-2 * search->half_spot[1]);
  const vfloat z = convert_to_floats(2U * (some.z & 0xFFFFU) + side) * (-2 * search->half_spot[2]);
  const vfloat needed =
      (squared(x) + squared(y) + (dimensions == 3 ? squared(z) : splat_float(0.0F))) * -0.25F;
  const vfloat middles[3] = {x, y, z};
  vfloat least[2] = {needed, needed};
  /* With one lane it stops at the first point that covers. */
  for (u32 at = 0;
       at < near->count && (LANES > 1 || !(negative_lanes(bits_of_floats(least[0] - needed))));
       at += 2) {
    least[0] = float_min(least[0],
                         cover_sum(near, terms, at, middles, some.least, dimensions, radii_vary));
    least[LANES > 1] = float_min(least[LANES > 1], cover_sum(near, terms, at + 1, middles,
                                                             some.least, dimensions, radii_vary));
  }
  return ALL_LANES ^ negative_lanes(bits_of_floats(float_min(least[0], least[1]) - needed));
}

HELPER void middle_of(const cell_search *search, spots corner, u32 side, float *middle) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    middle[axis] = (float)(i32)(2 * spot_along(corner, axis) + side) * search->half_spot[axis];
}

/* For a list that was cut. A point that blocks the dart joins it, to cover the squares around. */
RARELY_CALLED bool is_blocked_by_any(cell_search *search, spots dart, float radius) {
  extent box;
  middle_of(search, dart, 1, box.low);
  middle_of(search, dart, 1, box.high);
  box.radius = radius;
  near_list blocking;
  gather_near(search->view, &search->own, &box, &blocking);
  if (!blocking.count)
    return false;
  const u32 slot = search->replaced++ % NEAR_CAPACITY;
  search->near.x[slot] = blocking.x[0];
  search->near.y[slot] = blocking.y[0];
  search->near.z[slot] = search->view->args->dimensions == 3 ? blocking.z[0] : 0;
  search->near.radius[slot] = blocking.radius[0];
  return true;
}

/* Takes the dart as the cell's first if it is clear. Its z may have ON_EDGE. */
RARELY_CALLED bool try_dart(cell_search *search, u32 xy, u32 z, u32 time) {
  const spots dart = (spots)(z & 0xFFFF) << 32 | xy;
  if (time > search->time || (time == search->time && dart >= search->dart))
    return false;
  float radii[2] = {search->own.least, search->own.greatest};
  if (radii[0] < radii[1])
    find_radii(search->view, &search->own, dart, 1, radii, radii + 1);
  float at[3];
  middle_of(search, dart, 1, at);
  if (is_blocked(&search->near, at, radii[0], search->view->args->dimensions) ||
      (z & ON_EDGE && survey_spots(search->view, &search->own, dart, 1) != SOME_LAND) ||
      (search->near.is_cut && is_blocked_by_any(search, dart, radii[0])))
    return false;
  search->dart = dart;
  search->radius = radii[0];
  search->time = time;
  return true;
}

/* Tries the darts in `lanes`, earliest first. */
HELPER void try_darts(cell_search *search, squares darts, vuint times, u32 lanes) {
  u32 xy[LANES];
  u32 z[LANES];
  store_lanes(xy, darts.xy);
  store_lanes(z, darts.z);
  while (lanes) {
    /* Lanes that are out get a time with every bit but the sign. */
    const vuint is_out = where_negative(splat(~lanes) << (31U - lane_numbers())) >> 1;
    const u32 earliest = least_lane(times | is_out);
    const u32 lane = lowest_one(lanes & negative_lanes(times - (earliest + 1)));
    try_dart(search, xy[lane], z[lane], earliest);
    lanes &= ~(1U << lane) & negative_lanes(times - (lesser(search->time, END_OF_TIME) + 1));
  }
}

#endif

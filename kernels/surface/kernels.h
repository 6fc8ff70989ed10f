/* Darts on a mesh. Each round throws darts at the fragments that no one disc covers, and then
 * halves those, until none is left. kernels/thin/ decides which darts stay. */
#include "surface/args.h"

/* A verdict has a bit for each of four children, s first, and these two. */
enum { SURFACE_HALVES_S = 16, SURFACE_HALVES_T = 32 };

/* A fragment over more pixels than this takes the field's least value. */
enum { SURFACE_MOST_PIXELS = 256 };

/* 1.0004: a disc covers a little beyond its reach, or fragments on its rim would never die. */
#define SURFACE_COVER_BITS 0x3FF001A36E2EB1C4UL

/* A fragment's children, as the three by three corners that they share. */
typedef struct surface_brood {
  f64 corners[9][3];
  u32 verdict;
} surface_brood;

/* `value` is positive and normal. */
HELPER f64 surface_radius(const surface_args *args, float value) {
  return double_multiply(args->radius_scale,
                         double_of_bits(((u64)bits_of_float(value) << 29) + (0x380UL << 52)));
}

HELPER void surface_bound(const surface_brood *brood, f64 *low, f64 *high) {
  for (u32 axis = 0; axis < 3; axis++) {
    low[axis] = high[axis] = brood->corners[0][axis];
    for (u32 corner = 2; corner < 9; corner += 2) {
      const f64 value = brood->corners[corner][axis];
      low[axis] = double_less(value, low[axis]) ? value : low[axis];
      high[axis] = double_less(high[axis], value) ? value : high[axis];
    }
  }
}

HELPER f64 surface_least_radius(const surface_args *args, GLOBAL const float *values,
                                const f64 *low, const f64 *high) {
  const field_map *field = &args->field;
  if (field->size[0] * field->size[1] * field->size[2] == 1)
    return args->least_radius;
  u32 from[3];
  u32 to[3];
  u64 pixels = 1;
  for (u32 axis = 0; axis < 3; axis++) {
    from[axis] = field_pixel(field, axis, low[axis]);
    to[axis] = field_pixel(field, axis, high[axis]);
    pixels *= to[axis] - from[axis] + 1;
  }
  if (pixels > SURFACE_MOST_PIXELS)
    return args->least_radius;
  u32 least = ~0U;
  for (u32 layer = from[2]; layer <= to[2]; layer++)
    for (u32 row = from[1]; row <= to[1]; row++)
      for (u32 column = from[0]; column <= to[0]; column++)
        least = lesser(least, bits_of_float(values[field_index(field, column, row, layer)]));
  return surface_radius(args, float_of_bits(least));
}

/* A bit for each child that `disc` covers. Discs are convex, so the corners tell. */
HELPER u32 surface_covered(const bin_map *map, const surface_brood *brood, f64 radius,
                           GLOBAL const thin_disc *disc) {
  const f64 reach =
      double_multiply(double_add(radius, disc->radius), double_of_bits(SURFACE_COVER_BITS));
  const f64 limit = double_multiply(reach, reach);
  if (!double_less(bins_squared_distance(map, brood->corners[4], disc->at), limit))
    return 0;
  /* Across the wrap the corners may be near different copies of the disc. */
  f64 centre[3] = {disc->at[0], disc->at[1], disc->at[2]};
  for (u32 axis = 0; map->wraps >> axis; axis++) {
    const i64 laps = nearest_integer(double_multiply(
        double_subtract(brood->corners[4][axis], centre[axis]), map->per_period[axis]));
    centre[axis] =
        double_add(centre[axis], double_multiply(double_of_integer(laps), map->period[axis]));
  }
  u32 inside = 0;
  for (u32 corner = 0; corner < 9; corner++) {
    f64 sum = double_of_bits(0);
    UNROLL
    for (u32 axis = 0; axis < 3; axis++) {
      const f64 apart = double_subtract(brood->corners[corner][axis], centre[axis]);
      sum = double_add(sum, double_multiply(apart, apart));
    }
    inside |= (u32)double_less(sum, limit) << corner;
  }
  const u32 whole = inside & inside >> 1 & inside >> 3 & inside >> 4;
  return (whole & 3) | (whole >> 1 & 12);
}

/* Of the children in `alive`, those that no disc of a table covers. */
HELPER u32 surface_survivors(const bin_map *map, GLOBAL const u32 *starts,
                             GLOBAL const thin_disc *discs, const surface_brood *brood, f64 radius,
                             u32 alive) {
  const f64 *middle = brood->corners[4];
  bin_walk walk;
  bins_begin(map, &walk);
  for (u32 bin = 0; alive && bins_next(map, middle, radius, &walk, &bin);)
    for (u32 index = starts[bin]; index < starts[bin + 1]; index++)
      alive &= ~surface_covered(map, brood, radius, &discs[index]);
  return alive;
}

/* Halves a fragment where it is too large, and gives its verdict and the number of children. */
KERNEL surface_judge(u32 x, u32 y, const surface_args *args, GLOBAL const surface_wedge *wedges,
                     GLOBAL const surface_fragment *fragments, GLOBAL const u32 *bits,
                     GLOBAL const u32 *words, GLOBAL const float *values,
                     GLOBAL const u32 *own_starts, GLOBAL const thin_disc *own,
                     GLOBAL const u32 *other_starts, GLOBAL const thin_disc *others,
                     GLOBAL u32 *verdicts) {
  const surface_fragment fragment = fragments[x];
  GLOBAL const surface_wedge *wedge = &wedges[fragment.wedge];
  const f64 half_s = thin_power_of_two(-1 - fragment.s_halvings);
  const f64 half_t = thin_power_of_two(-1 - fragment.t_halvings);
  surface_brood brood;
  f64 t = fragment.t;
  for (u32 row = 0; row < 3; row++, t = double_add(t, half_t)) {
    f64 s = fragment.s;
    for (u32 column = 0; column < 3; column++, s = double_add(s, half_s))
      surface_spot(wedge, s, t, brood.corners[3 * row + column]);
  }
  f64 low[3];
  f64 high[3];
  surface_bound(&brood, low, high);
  verdicts[x] = 0;
  if (!(ground_survey(&args->ground, bits, words, low, high) & SOME_LAND))
    return;
  const f64 radius = surface_least_radius(args, values, low, high);
  u32 alive = surface_survivors(&args->thin.own, own_starts, own, &brood, radius, 15);
  alive = surface_survivors(&args->thin.others, other_starts, others, &brood,
                            thin_other_radius(&args->thin, radius), alive);

  const f64 most = double_multiply(args->side, radius);
  const f64 far_s = double_add(fragment.s, double_add(half_s, half_s));
  const bool halves_s = double_less(most, double_multiply(half_s, wedge->length));
  const bool halves_t =
      double_less(most, double_multiply(double_multiply(half_t, far_s), wedge->width));
  alive = halves_s ? alive : (alive | alive >> 1) & 5;
  alive = halves_t ? alive : (alive | alive >> 2) & 3;
  verdicts[x] = alive | (halves_s ? SURFACE_HALVES_S : 0U) | (halves_t ? SURFACE_HALVES_T : 0U);
}

KERNEL surface_count_children(u32 x, u32 y, const surface_args *args, GLOBAL const u32 *verdicts,
                              GLOBAL u32 *counts) {
  counts[x] = count_ones(verdicts[x] & 15);
}

KERNEL surface_split(u32 x, u32 y, const surface_args *args,
                     GLOBAL const surface_fragment *fragments, GLOBAL const u32 *verdicts,
                     GLOBAL const u32 *starts, GLOBAL surface_fragment *children) {
  const u32 verdict = verdicts[x];
  u32 place = starts[x];
  for (u32 number = 0; number < 4; number++) {
    if (!(verdict >> number & 1))
      continue;
    surface_fragment child = fragments[x];
    child.s_halvings = (u16)(child.s_halvings + ((verdict & SURFACE_HALVES_S) != 0));
    child.t_halvings = (u16)(child.t_halvings + ((verdict & SURFACE_HALVES_T) != 0));
    if (number & 1)
      child.s = double_add(child.s, thin_power_of_two(-child.s_halvings));
    if (number & 2)
      child.t = double_add(child.t, thin_power_of_two(-child.t_halvings));
    children[place++] = child;
  }
}

/* A fragment gets darts in proportion to its area, so the tessellation leaves no trace. */
KERNEL surface_count_darts(u32 x, u32 y, const surface_args *args,
                           GLOBAL const surface_wedge *wedges,
                           GLOBAL const surface_fragment *fragments, GLOBAL const float *values,
                           GLOBAL u32 *counts) {
  const surface_fragment fragment = fragments[x];
  GLOBAL const surface_wedge *wedge = &wedges[fragment.wedge];
  const f64 s = double_add(fragment.s, thin_power_of_two(-1 - fragment.s_halvings));
  const f64 t = double_add(fragment.t, thin_power_of_two(-1 - fragment.t_halvings));
  f64 middle[3];
  surface_spot(wedge, s, t, middle);
  const f64 radius = surface_radius(args, field_at(&args->field, values, middle));
  const f64 side = double_multiply(args->side, double_add(radius, radius));
  const f64 square = double_multiply(side, side);
  const f64 area = double_multiply(double_multiply(double_multiply(wedge->length, wedge->width), s),
                                   thin_power_of_two(-fragment.s_halvings - fragment.t_halvings));
  const f64 due = double_multiply(args->darts, area);
  const u64 hash = hash_with(args->key, x);
  u32 count = 0;
  for (f64 paid = double_multiply(surface_share(hash), square);
       double_less(paid, due) && count < 15; paid = double_add(paid, square))
    count++;
  counts[x] = count ? count : (hash & 1023) < args->least_chance;
}

KERNEL surface_throw(u32 x, u32 y, const surface_args *args, GLOBAL const surface_wedge *wedges,
                     GLOBAL const surface_fragment *fragments, GLOBAL const u32 *bits,
                     GLOBAL const u32 *words, GLOBAL const float *values, GLOBAL const u32 *starts,
                     GLOBAL thin_disc *darts) {
  const surface_fragment fragment = fragments[x];
  for (u32 place = starts[x]; place < starts[x + 1]; place++) {
    const u64 key = hash_with(~args->key, place);
    thin_disc dart;
    surface_dart(&wedges[fragment.wedge], &fragment, key, dart.at);
    dart.radius = ground_holds(&args->ground, bits, words, dart.at)
                      ? surface_radius(args, field_at(&args->field, values, dart.at))
                      : double_of_bits(0);
    dart.turn = (u64)args->round << 58 | key >> 38 << 32 | place;
    dart.source = fragment.wedge;
    dart.layer = 0;
    darts[place] = dart;
  }
}

/* Finding the discs near a spot. Discs are sorted into levels by radius, and into each level's
 * cells by position. Cells share a fixed number of bins by a hash, so empty space costs nothing.
 * Strangers in a bin only take a distance test each. */
#ifndef STREW_THIN_BINS_H
#define STREW_THIN_BINS_H

#include "dialect/hash.h"
#include "shared/ranks.h"

/* A disc, or a ball in 3D. Two clash if they overlap; they may touch. */
typedef struct thin_disc {
  f64 at[3];
  f64 radius;
  u64 turn;   /* The lower goes first, and of equals the lower source. */
  u32 source; /* The candidate or triangle that it comes from. */
  u32 layer;
} thin_disc;

typedef struct bin_map {
  f64 origin[3];
  f64 period[3], per_period[3]; /* 0 on an axis that does not wrap. */
  f64 radius, per_cell;         /* At level 0. Each further level halves radius and cell. */
  f64 margin;                   /* More than any rounding of a position. */
  u64 levels;                   /* A bit for each that holds a disc. */
  u32 last_level, axes, wraps;
  u32 bin_mask;
} bin_map;

/* The bins around a spot, one by one. Some may come twice. */
typedef struct bin_walk {
  u64 levels; /* Those still to begin. */
  i64 first[3], last[3], cell[3], cells[3];
  u32 level;
} bin_walk;

HELPER f64 thin_power_of_two(i32 exponent) { return double_of_bits((u64)(1023 + exponent) << 52); }

HELPER f64 bins_squared_distance(const bin_map *map, const f64 *from, GLOBAL const f64 *to) {
  f64 sum = double_of_bits(0);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    f64 apart = double_subtract(from[axis], to[axis]);
    if (map->wraps >> axis & 1) {
      apart = double_of_bits(bits_of_double(apart) & ~DOUBLE_SIGN);
      const f64 around = double_subtract(map->period[axis], apart);
      apart = double_less(around, apart) ? around : apart;
    }
    sum = double_add(sum, double_multiply(apart, apart));
  }
  return sum;
}

HELPER bool bins_clash(const bin_map *map, const f64 *at, f64 radius,
                       GLOBAL const thin_disc *other) {
  const f64 reach = double_add(radius, other->radius);
  return double_less(bins_squared_distance(map, at, other->at), double_multiply(reach, reach));
}

HELPER u32 bins_level(const bin_map *map, f64 radius) {
  /* Positive doubles count up with their bits, by 2^52 for each doubling. */
  const i64 halvings = ((i64)bits_of_double(map->radius) - (i64)bits_of_double(radius)) >> 52;
  return (u32)from_zero_to(halvings, map->last_level);
}

/* Cells per unit. Sets `cells` to the whole number of them in a period, or to 0. */
HELPER f64 bins_scale(const bin_map *map, u32 level, u32 axis, i64 *cells) {
  const f64 scale = double_multiply(map->per_cell, thin_power_of_two((i32)level));
  *cells = 0;
  if (!(map->wraps >> axis & 1))
    return scale;
  *cells = greater_wide(1, integer_below(double_multiply(map->period[axis], scale)));
  return double_multiply(double_of_integer(*cells), map->per_period[axis]);
}

HELPER u32 bins_slot(const bin_map *map, u32 level, const i64 *cell, const i64 *cells) {
  u32 wrapped[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    wrapped[axis] = (u32)(cell[axis] + (cell[axis] < 0              ? cells[axis]
                                        : cell[axis] >= cells[axis] ? -cells[axis]
                                                                    : 0));
  /* A row's cells lie side by side, for the cache. */
  return (wrapped[0] + scramble(wrapped[1] + wrapped[2] * GOLDEN_32 + level * 0x632BE5ABU)) &
         map->bin_mask;
}

/* The bin for a disc. */
HELPER u32 bins_home(const bin_map *map, const f64 *at, f64 radius) {
  const u32 level = bins_level(map, radius);
  i64 cell[3] = {0, 0, 0};
  i64 cells[3] = {0, 0, 0};
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    if (axis < map->axes)
      cell[axis] = integer_below(double_multiply(double_subtract(at[axis], map->origin[axis]),
                                                 bins_scale(map, level, axis, &cells[axis])));
  return bins_slot(map, level, cell, cells);
}

HELPER void bins_begin(const bin_map *map, bin_walk *walk) {
  walk->levels = map->levels;
  walk->level = 0;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    walk->first[axis] = walk->last[axis] = walk->cell[axis] = walk->cells[axis] = 0;
}

HELPER void bins_enter_level(const bin_map *map, const f64 *at, f64 radius, bin_walk *walk) {
  walk->level = lowest_one(walk->levels);
  walk->levels &= walk->levels - 1;
  const f64 reach = double_add(double_add(radius, map->margin),
                               double_multiply(map->radius, thin_power_of_two(-(i32)walk->level)));
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    if (axis >= map->axes)
      continue;
    const f64 scale = bins_scale(map, walk->level, axis, &walk->cells[axis]);
    const f64 offset = double_subtract(at[axis], map->origin[axis]);
    if (walk->cells[axis] && !double_less(double_add(reach, reach), map->period[axis])) {
      walk->first[axis] = 0;
      walk->last[axis] = walk->cells[axis] - 1;
    } else {
      walk->first[axis] = integer_below(double_multiply(double_subtract(offset, reach), scale));
      walk->last[axis] = integer_below(double_multiply(double_add(offset, reach), scale));
    }
    walk->cell[axis] = walk->first[axis];
  }
}

/* Gives the next bin that may hold a disc that clashes with this one, or false after the last. */
HELPER bool bins_next(const bin_map *map, const f64 *at, f64 radius, bin_walk *walk, u32 *bin) {
  if (walk->cell[0] < walk->last[0]) {
    walk->cell[0]++;
  } else if (walk->cell[1] < walk->last[1]) {
    walk->cell[0] = walk->first[0];
    walk->cell[1]++;
  } else if (walk->cell[2] < walk->last[2]) {
    walk->cell[0] = walk->first[0];
    walk->cell[1] = walk->first[1];
    walk->cell[2]++;
  } else if (walk->levels) {
    bins_enter_level(map, at, radius, walk);
  } else {
    return false;
  }
  *bin = bins_slot(map, walk->level, walk->cell, walk->cells);
  return true;
}

#endif

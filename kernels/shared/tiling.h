/* The endless tiling, after section 4.2 of "Poisson Sphere Distributions": a hash colours each
 * lattice point, and the colours of a cell's corners are the digits of its tile's number. */
#ifndef STREW_TILING_H
#define STREW_TILING_H

#include "dialect/double.h"
#include "shared/ids.h"
#include "shared/tile_steps.h"
#include "shared/words.h"

typedef struct tiling_map {
  f64 tile_size, per_tile;
  u64 id_key;
  u32 axis_keys[3];
  u32 periods[3]; /* In tiles, under LINE_LAP; all 0 unless it is periodic. */
  u32 axes, colors, points_per_tile, unused;
} tiling_map;

/* Where the points of a set start in its block, in 16-bit numbers. */
enum { TILES_HEADER_HALVES = 12 };

/* A lattice coordinate in two words: lap * LINE_LAP + rest. */
enum { LINE_BITS = 30, LINE_LAP = 1 << LINE_BITS };
typedef struct lattice_lines {
  vuint lap, rest;
} lattice_lines;

HELPER i64 within_period(i64 value, i64 period) {
  const i64 rest = value % period;
  return rest + (period & rest >> 63);
}

/* `cells` has a coordinate per lane. */
HELPER lattice_lines lines_at(const tiling_map *tiling, u32 axis, const i64 *cells) {
  u64 laps[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++)
    laps[lane] = (u64)cells[lane] >> LINE_BITS;
  lattice_lines lines = {low_words(laps), low_words((const u64 *)cells) & (LINE_LAP - 1)};
  if (tiling->periods[axis]) {
    u32 rests[LANES];
    for (u32 lane = 0; lane < LANES; lane++)
      rests[lane] = (u32)within_period(cells[lane], tiling->periods[axis]);
    lines.lap = splat(0);
    lines.rest = load_lanes(rests);
  }
  return lines;
}

/* `shift` is -1, 0 or 1. */
HELPER lattice_lines lines_shifted(const tiling_map *tiling, u32 axis, lattice_lines lines,
                                   vuint shift) {
  const u32 period = tiling->periods[axis] ? tiling->periods[axis] : (u32)LINE_LAP;
  const vuint rest = lines.rest + shift;
  const vuint below = where_negative(rest);
  const vuint above = where_negative(period - 1 - rest);
  const lattice_lines shifted = {lines.lap + ((below - above) & (tiling->periods[axis] ? 0U : ~0U)),
                                 rest + (below & period) - (above & period)};
  return shifted;
}

/* The lap goes in halfway through the scramble. Before it, each lap would repeat the last. */
HELPER vuint line_keys(const tiling_map *tiling, u32 axis, lattice_lines lines) {
  vuint key = lines.rest + tiling->axis_keys[axis];
  key = (key ^ key >> 16) * 0x7FEB352DU;
  key = ((key ^ key >> 15) + lines.lap) * 0x846CA68BU;
  return key ^ key >> 16;
}

/* The number of the tile whose lowest corner is on these lines. */
HELPER vuint tile_numbers(const tiling_map *tiling, u32 axes, const lattice_lines *lines) {
  vuint keys[3][2];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    keys[axis][0] = axis < axes ? line_keys(tiling, axis, lines[axis]) : splat(0);
    keys[axis][1] =
        axis < axes ? line_keys(tiling, axis, lines_shifted(tiling, axis, lines[axis], splat(1)))
                    : splat(0);
  }
  vuint number = splat(0);
  u32 digit = 1;
  UNROLL
  for (u32 corner = 0; corner < 8; corner++, digit *= tiling->colors) {
    if (corner >> axes)
      break;
    const vuint hash =
        scramble_lanes(keys[0][corner & 1] + keys[1][corner >> 1 & 1] + keys[2][corner >> 2]);
    number += ((hash >> 3) * tiling->colors >> 29) * digit;
  }
  return number;
}

/* The position of a point that lies `steps` from the start of a cell. */
HELPER f64 tiled_position(const tiling_map *tiling, f64 cell, f64 steps) {
  const f64 step = double_of_bits((u64)(1023 - TILE_BITS) << 52);
  return double_multiply(double_add(cell, double_multiply(steps, step)), tiling->tile_size);
}

/* A tile is 2 to this power of the ids' boxes wide. */
HELPER u32 id_bits(u32 axes) { return axes == 3 ? 7 : 9; }

HELPER u64 first_box(const tiling_map *tiling, u32 axis, i64 cell) {
  const u32 period = tiling->periods[axis];
  return (u64)(period ? within_period(cell, period) : cell) << id_bits(tiling->axes);
}

/* A tile, ready to give out its points. */
typedef struct placed_tile {
  f64 cell[3];
  u64 first_box[3];
} placed_tile;

HELPER void place_tile(const tiling_map *tiling, const i64 *cell, placed_tile *tile) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    tile->cell[axis] = double_of_integer(cell[axis]);
    tile->first_box[axis] = first_box(tiling, axis, cell[axis]);
  }
}

HELPER GLOBAL const u16 *steps_of_tile(const tiling_map *tiling, GLOBAL const u16 *block,
                                       u32 number) {
  return block + TILES_HEADER_HALVES + number * tiling->points_per_tile * tiling->axes;
}

HELPER u64 tiled_id(const tiling_map *tiling, u32 axes, const placed_tile *tile,
                    GLOBAL const u16 *steps) {
  const u32 shift = TILE_BITS - id_bits(axes);
  return id_of_box(tiling->id_key, tile->first_box[0] + (steps[0] >> shift),
                   tile->first_box[1] + (steps[1] >> shift),
                   axes == 3 ? tile->first_box[2] + (steps[2] >> shift) : 0);
}

/* Writes `count` points in a row. `axes` is a constant at each call. */
HELPER void give_points(const tiling_map *tiling, u32 axes, const placed_tile *tile,
                        GLOBAL const u16 *steps, u32 count, GLOBAL f64 *positions) {
  for (u64 point = 0; point < count; point++) {
    UNROLL
    for (u32 axis = 0; axis < 3; axis++)
      if (axis < axes)
        positions[point * axes + axis] =
            tiled_position(tiling, tile->cell[axis], double_of_integer(steps[point * axes + axis]));
  }
}

#endif

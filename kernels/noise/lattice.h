/* What diamond-square and the cellular automaton share: integer heights on the nodes of an endless
 * lattice, which depend on the node's number alone, and bilinear heights between them.
 *
 * Dense samples look their nodes up in a table. Sparse ones each work out the few nodes that they
 * depend on. Both ways give the same bits. */
#ifndef STREW_NOISE_LATTICE_H
#define STREW_NOISE_LATTICE_H

#include "noise/perlin.h"
#include "noise/samples.h"

/* Nodes are never many periods out, so this beats a division. */
HELPER vuint within_period(vuint node, u32 period) {
  while (period && negative_lanes(node | (period - 1U - node))) {
    node += where_negative(node) & period;
    node -= where_negative(period - 1U - node) & period;
  }
  return node;
}

HELPER vuint column_key(GLOBAL const noise_octave *octave, vuint column) {
  return within_period(column, octave->period[0]) * GOLDEN_32 + octave->key[0];
}

HELPER vuint row_key(GLOBAL const noise_octave *octave, vuint row) {
  return scramble_lanes(within_period(row, octave->period[1]) + octave->key[1]);
}

/* Uniform within `weight` times the amplitude, up or down. */
HELPER vuint random_height(vuint column, vuint row, float weight) {
  return convert_to_integers(convert_to_floats(scramble_lanes(column ^ row)) *
                             (weight * (NODE_UNIT * 0x1p-31F)));
}

/* The cell that holds a sample, along one axis. */
typedef struct lattice_place {
  vuint cell;
  vuint coarse_cell; /* The same some halvings earlier, which needs more than 32 bits of it. */
  vfloat share;
} lattice_place;

RARELY_CALLED void wrap_whole_cells(i64 *cells, i64 period) {
  for (u32 lane = 0; lane < LANES; lane++)
    if (cells[lane] < 0 || cells[lane] >= period)
      cells[lane] = (cells[lane] % period + period) % period;
}

HELPER lattice_place lattice_place_at(const lattice_args *args, GLOBAL const noise_octave *octave,
                                      const f64 *positions, u32 axis, u32 halvings) {
  const f64 frequency = octave->frequency[axis];
  i64 whole[LANES];
  u32 fractions[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    const f64 scaled =
        double_multiply(double_subtract(positions[lane], args->noise.centre[axis]), frequency);
    const i64 nearest = nearest_integer(scaled);
    /* What is left after the nearest node, in 32 bits with a sign. */
    fractions[lane] = (u32)fixed_point(scaled) - ((u32)nearest << FIXED_BITS);
    whole[lane] = nearest - (fractions[lane] >> 31);
  }
  if (args->noise.is_periodic)
    wrap_whole_cells(whole, octave->period[axis]);
  u32 cells[LANES];
  u32 coarse_cells[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    cells[lane] = (u32)whole[lane];
    coarse_cells[lane] = (u32)((u64)whole[lane] >> halvings);
  }
  const lattice_place result = {load_lanes(cells), load_lanes(coarse_cells),
                                convert_to_floats(load_lanes(fractions) & FRACTION_MASK) *
                                    0x1p-30F};
  return result;
}

HELPER lattice_place lattice_place_of(const lattice_args *args, GLOBAL const noise_octave *octave,
                                      GLOBAL const f64 *points, u32 x, u32 y, u32 axis,
                                      u32 halvings) {
  f64 positions[LANES];
  sample_positions(&args->noise, points, args->left + x, args->top + y, axis, positions);
  return lattice_place_at(args, octave, positions, axis, halvings);
}

HELPER vfloat along_edge(vuint from, vuint to, vfloat share) {
  return convert_to_floats(from) + share * convert_to_floats(to - from);
}

/* `corners` are south-west, south-east, north-west and north-east. */
HELPER void store_between(const lattice_args *args, GLOBAL u32 *heights, u32 x, u32 y,
                          const vuint *corners, vfloat east, vfloat north) {
  const vfloat below = along_edge(corners[0], corners[1], east);
  const vfloat above = along_edge(corners[2], corners[3], east);
  /* Whole steps leave nothing so small that a product could be subnormal. */
  vfloat height =
      convert_to_floats(convert_to_integers(below + north * (above - below))) * 0x1p-28F;
  if (args->adds)
    height += load_heights(&args->noise, heights, args->left + x, args->top + y);
  store_heights(&args->noise, heights, args->left + x, args->top + y,
                args->octave + 1 < args->noise.octave_count ? bits_of_floats(height)
                                                            : height_bits(&args->noise, height));
}

/* Fills a table with random heights. */
KERNEL lattice_start(u32 x, u32 y, const lattice_args *args, GLOBAL const noise_octave *octaves,
                     GLOBAL u32 *table) {
  GLOBAL const noise_octave *octave = octaves + args->octave;
  store_lanes(table + (u64)y * args->stride + x,
              random_height(column_key(octave, lane_numbers() + (args->first[0] + x)),
                            row_key(octave, splat(args->first[1] + y)), octave->weight));
}

/* A table may reach across the end of a period. */
HELPER vuint table_step(const lattice_args *args, GLOBAL const noise_octave *octave, u32 axis,
                        vuint cell) {
  const vuint step = cell - args->first[axis];
  return step + (where_negative(step) & octave->period[axis]);
}

/* Where the lanes' cells are side by side, their nodes need not be fetched one by one. */
HELPER void fetch_corners(const lattice_args *args, GLOBAL const u32 *table, vuint wanted,
                          vuint *corners) {
  /* Lanes past the last sample may point anywhere. */
  const vuint index = signed_min(wanted & ~FLOAT_SIGN, splat(args->last_cell));
  u32 indices[LANES];
  store_lanes(indices, index);
  const vuint stray = index - lane_numbers() - indices[0];
  const bool is_run = !negative_lanes(stray | (0U - stray));
  UNROLL
  for (u32 corner = 0; corner < 4; corner++) {
    GLOBAL const u32 *from = table + corner / 2 * args->stride + corner % 2;
    corners[corner] = is_run ? load_lanes(from + indices[0]) : gather(from, index);
  }
}

KERNEL lattice_lookup(u32 x, u32 y, const lattice_args *args, GLOBAL const noise_octave *octaves,
                      GLOBAL const f64 *points, GLOBAL const u32 *table, GLOBAL u32 *heights) {
  GLOBAL const noise_octave *octave = octaves + args->octave;
  const lattice_place east = lattice_place_of(args, octave, points, x, 0, 0, 0);
  const vuint column = table_step(args, octave, 0, east.cell);
  vuint corners[4] = {splat(0), splat(0), splat(0), splat(0)};
  if (!args->noise.is_grid) {
    const lattice_place north = lattice_place_of(args, octave, points, x, 0, 1, 0);
    fetch_corners(args, table, table_step(args, octave, 1, north.cell) * args->stride + column,
                  corners);
    store_between(args, heights, x, 0, corners, east.share, north.share);
    return;
  }
  /* y counts groups of rows, which share their columns' places and often their cells. */
  const u32 first = y * NODE_GROUP;
  u32 lines[NODE_GROUP];
  float shares[NODE_GROUP];
  for (u32 row = 0; row < NODE_GROUP; row += LANES) {
    f64 positions[LANES];
    grid_positions(&args->noise, 1, (i64)args->noise.rows - 1 - args->top - first - row, -1,
                   positions);
    const lattice_place north = lattice_place_at(args, octave, positions, 1, 0);
    store_lanes(lines + row, table_step(args, octave, 1, north.cell) * args->stride);
    store_floats(shares + row, north.share);
  }
  for (u32 row = 0; row < lesser(NODE_GROUP, args->strip_rows - first); row++) {
    if (row == 0 || lines[row] != lines[row - 1])
      fetch_corners(args, table, column + lines[row], corners);
    store_between(args, heights, x, first + row, corners, east.share, splat_float(shares[row]));
  }
}

#endif

/* Diamond-square. Each level halves the lattice: a square's centre is the mean of its corners, an
 * edge's middle the mean of its ends and the two centres beside it, and each gets a random lift.
 * The lattice is endless, so no node is a border case. */
#include "noise/lattice.h"

HELPER vuint lifted_mean(vuint sum, vuint column, vuint row, float weight) {
  return to_unsigned(to_signed(sum + 2U) >> 2) + random_height(column, row, weight);
}

HELPER vuint square_sum(GLOBAL const u32 *corner, u32 stride) {
  return load_lanes(corner) + load_lanes(corner + 1) + load_lanes(corner + stride) +
         load_lanes(corner + stride + 1);
}

HELPER void store_in_turn(GLOBAL u32 *to, vuint even, vuint odd) {
  u32 evens[LANES];
  u32 odds[LANES];
  store_lanes(evens, even);
  store_lanes(odds, odd);
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    to[2 * lane] = evens[lane];
    to[2 * lane + 1] = odds[lane];
  }
}

/* An item is a coarse node, and writes it with the three fine nodes to its north and east. */
KERNEL diamond_level(u32 x, u32 y, const lattice_args *args, GLOBAL const noise_octave *octaves,
                     GLOBAL const u32 *coarse, GLOBAL u32 *fine) {
  GLOBAL const noise_octave *octave = octaves + args->octave;
  const u32 stride = args->from_stride;
  GLOBAL const u32 *from = coarse + args->from_start + (u64)y * stride + x;
  vuint columns[3];
  vuint rows[3];
  UNROLL
  for (u32 step = 0; step < 3; step++) {
    columns[step] = column_key(octave, (lane_numbers() + x) * 2U + (args->first[0] + step - 1));
    rows[step] = row_key(octave, splat(2 * y + args->first[1] + step - 1));
  }
  const float weight = octave->weight;
  const vuint centre = lifted_mean(square_sum(from, stride), columns[2], rows[2], weight);
  const vuint west = lifted_mean(square_sum(from - 1, stride), columns[0], rows[2], weight);
  const vuint south = lifted_mean(square_sum(from - stride, stride), columns[2], rows[0], weight);
  const vuint node = load_lanes(from);
  GLOBAL u32 *to = fine + 2 * ((u64)y * args->stride + x);
  store_in_turn(to, node,
                lifted_mean(node + load_lanes(from + 1) + centre + south, columns[2], rows[1],
                            octave->second_weight));
  store_in_turn(to + args->stride,
                lifted_mean(node + load_lanes(from + stride) + centre + west, columns[1], rows[2],
                            octave->second_weight),
                centre);
}

/* From the 4 by 4 nodes around a cell, the 5 by 5 finer ones around its middle. Those with two odd
 * indices are the cell's own corners. */
HELPER void halve_window(GLOBAL const noise_octave *octave, vuint column, vuint row,
                         vuint nodes[4][4], vuint fine[5][5]) {
  vuint columns[5];
  vuint rows[5];
  for (u32 step = 0; step < 5; step++) {
    columns[step] = column_key(octave, column * 2U + (step - 1));
    rows[step] = row_key(octave, row * 2U + (step - 1));
  }
  for (u32 j = 0; j < 3; j++)
    for (u32 i = 0; i < 3; i++)
      fine[2 * j][2 * i] =
          lifted_mean(nodes[j][i] + nodes[j][i + 1] + nodes[j + 1][i] + nodes[j + 1][i + 1],
                      columns[2 * i], rows[2 * j], octave->weight);
  for (u32 corner = 1; corner < 3; corner++) {
    const u32 odd = 2 * corner - 1;
    for (u32 edge = 0; edge < 3; edge++) {
      const u32 even = 2 * edge;
      fine[even][odd] = lifted_mean(nodes[edge][corner] + nodes[edge + 1][corner] +
                                        fine[even][odd - 1] + fine[even][odd + 1],
                                    columns[odd], rows[even], octave->second_weight);
      fine[odd][even] = lifted_mean(nodes[corner][edge] + nodes[corner][edge + 1] +
                                        fine[odd - 1][even] + fine[odd + 1][even],
                                    columns[even], rows[odd], octave->second_weight);
    }
    fine[odd][1] = nodes[corner][1];
    fine[odd][3] = nodes[corner][2];
  }
}

/* An item is a sample. The 4 by 4 nodes around its cell need only those of the level before. */
KERNEL diamond_descent(u32 x, u32 y, const lattice_args *args, GLOBAL const noise_octave *octaves,
                       GLOBAL const f64 *points, GLOBAL u32 *heights) {
  const u32 last = args->octave;
  const lattice_place east = lattice_place_of(args, octaves + last, points, x, y, 0, last);
  const lattice_place north = lattice_place_of(args, octaves + last, points, x, y, 1, last);
  vuint column = east.coarse_cell;
  vuint row = north.coarse_cell;
  vuint nodes[4][4];
  for (u32 node = 0; node < 16; node++)
    nodes[node / 4][node % 4] =
        random_height(column_key(octaves, column + (node % 4 - 1)),
                      row_key(octaves, row + (node / 4 - 1)), octaves->weight);
  for (u32 level = 1; level <= last; level++) {
    vuint fine[5][5];
    halve_window(octaves + level, column, row, nodes, fine);
    const vuint is_east = where_negative(east.cell << (31 - (last - level)));
    const vuint is_north = where_negative(north.cell << (31 - (last - level)));
    for (u32 j = 0; j < 4; j++)
      for (u32 i = 0; i < 4; i++)
        nodes[j][i] = blend(is_north, blend(is_east, fine[j + 1][i + 1], fine[j + 1][i]),
                            blend(is_east, fine[j][i + 1], fine[j][i]));
    column = column * 2U + (is_east & 1U);
    row = row * 2U + (is_north & 1U);
  }
  const vuint corners[4] = {nodes[1][1], nodes[1][2], nodes[2][1], nodes[2][2]};
  store_between(args, heights, x, y, corners, east.share, north.share);
}

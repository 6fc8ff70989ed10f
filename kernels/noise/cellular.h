/* A cellular automaton. In each generation a node takes the median of itself and its eight
 * neighbours. So it is above any level if five of the nine were: the rule that games grow caves
 * with, for all levels at once. */
#include "noise/lattice.h"

HELPER vuint median_of(vuint a, vuint b, vuint c) {
  return signed_max(signed_min(a, b), signed_min(signed_max(a, b), c));
}

/* With each row of three sorted, the median of nine is that of the greatest low, the middle
 * middle and the least high. */
HELPER vuint median_of_nine(GLOBAL const u32 *corner, u32 across, u32 up) {
  vuint lows[3];
  vuint middles[3];
  vuint highs[3];
  UNROLL
  for (u32 row = 0; row < 3; row++) {
    const vuint a = load_lanes(corner + row * up);
    const vuint b = load_lanes(corner + row * up + across);
    const vuint c = load_lanes(corner + row * up + 2 * across);
    lows[row] = signed_min(signed_min(a, b), c);
    middles[row] = median_of(a, b, c);
    highs[row] = signed_max(signed_max(a, b), c);
  }
  return median_of(signed_max(signed_max(lows[0], lows[1]), lows[2]),
                   median_of(middles[0], middles[1], middles[2]),
                   signed_min(signed_min(highs[0], highs[1]), highs[2]));
}

/* The new table lacks the old one's rim, so it starts one node further north and east. */
KERNEL cellular_generation(u32 x, u32 y, const lattice_args *args, GLOBAL const u32 *before,
                           GLOBAL u32 *after) {
  const u64 index = (u64)y * args->stride + x;
  store_lanes(after + index, median_of_nine(before + index, 1, args->stride));
}

/* An item is a sample, with a patch of its own that loses its rim in each generation until only the
 * sample's cell is left. That works in place: no later node reads the corner that gets a median.
 * `stride` is the launch's width, in whole groups. */
KERNEL cellular_patch(u32 x, u32 y, const lattice_args *args, GLOBAL const noise_octave *octaves,
                      GLOBAL const f64 *points, GLOBAL u32 *patches, GLOBAL u32 *heights) {
  GLOBAL const noise_octave *octave = octaves + args->octave;
  const lattice_place east = lattice_place_of(args, octave, points, x, y, 0, 0);
  const lattice_place north = lattice_place_of(args, octave, points, x, y, 1, 0);
  const u32 side = 2 * args->generations + 2;
  const u32 up = side * NODE_GROUP;
  const u64 item = (u64)y * args->stride + x;
  GLOBAL u32 *patch = patches + item / NODE_GROUP * side * up + item % NODE_GROUP;
  for (u32 j = 0; j < side; j++) {
    const vuint row = row_key(octave, north.cell + (j - args->generations));
    for (u32 i = 0; i < side; i++)
      store_lanes(patch + j * up + i * NODE_GROUP,
                  random_height(column_key(octave, east.cell + (i - args->generations)), row,
                                octave->weight));
  }
  for (u32 left = side - 2; left > 0; left -= 2)
    for (u32 j = 0; j < left; j++)
      for (u32 at = j * up; at < j * up + left * NODE_GROUP; at += NODE_GROUP)
        store_lanes(patch + at, median_of_nine(patch + at, NODE_GROUP, up));
  const vuint corners[4] = {load_lanes(patch), load_lanes(patch + NODE_GROUP),
                            load_lanes(patch + up), load_lanes(patch + up + NODE_GROUP)};
  store_between(args, heights, x, y, corners, east.share, north.share);
}

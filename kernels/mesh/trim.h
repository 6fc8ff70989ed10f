/* Which triangles lie on a mask's land. */
#ifndef STREW_MESH_TRIM_H
#define STREW_MESH_TRIM_H

#include "mesh/args.h"

/* What a rectangle in subpixels holds. Beyond the mask is water, but the far walls are not beyond.
 */
HELPER u32 survey_subpixels(const land_map *land, GLOBAL const u32 *bits, i64 left, i64 bottom,
                            i64 right, i64 top, u32 enough) {
  const i64 width = (i64)land->size[0] << SUBPIXEL_BITS;
  const i64 height = (i64)land->size[1] << SUBPIXEL_BITS;
  if (right < 0 || top < 0 || left > width || bottom > height)
    return SOME_WATER;
  return (left < 0 || bottom < 0 || right > width || top > height ? SOME_WATER : 0U) |
         survey(land, bits, (u32)(from_zero_to(left, width - 1) >> SUBPIXEL_BITS),
                (u32)(from_zero_to(bottom, height - 1) >> SUBPIXEL_BITS),
                (u32)(from_zero_to(right, width - 1) >> SUBPIXEL_BITS),
                (u32)(from_zero_to(top, height - 1) >> SUBPIXEL_BITS), enough);
}

HELPER bool has_land(const land_map *land, GLOBAL const u32 *bits, i64 x, i64 y, i64 reach_x,
                     i64 reach_y) {
  return survey_subpixels(land, bits, x - reach_x, y - reach_y, x + reach_x, y + reach_y,
                          SOME_LAND) &
         SOME_LAND;
}

#define NO_ISLAND 0xFFFFFFFFU

/* `runs` has two words each: the column after its end, and its island. */
HELPER u32 island_at(const land_map *land, GLOBAL const u32 *bits, GLOBAL const u32 *row_runs,
                     GLOBAL const u32 *runs, GLOBAL const f64 *position) {
  const u32 column = pixel_holding(land, 0, position[0]);
  const u32 row = pixel_holding(land, 1, position[1]);
  if (!is_land(land, bits, column, row))
    return NO_ISLAND;
  u32 first = row_runs[row];
  for (u32 last = row_runs[row + 1] - 1; first < last;) {
    const u32 middle = first + (last - first) / 2;
    if (runs[2 * middle] > column)
      last = middle;
    else
      first = middle + 1;
  }
  return runs[2 * first + 1];
}

/* An edge may cut across a bay, but no part of the triangle may be far from the shore. */
HELPER bool hugs_shore(const trim_args *args, GLOBAL const u32 *bits, const i64 *x, const i64 *y,
                       const i64 *reach) {
  const i64 steps = (i64)1 << args->probe_bits;
  for (i64 i = 0; i <= steps; i++)
    for (i64 j = 0; i + j <= steps; j++)
      if (!has_land(&args->land, bits,
                    x[0] + ((i * (x[1] - x[0]) + j * (x[2] - x[0])) >> args->probe_bits),
                    y[0] + ((i * (y[1] - y[0]) + j * (y[2] - y[0])) >> args->probe_bits), reach[0],
                    reach[1]))
        return false;
  return true;
}

HELPER bool is_on_land(const trim_args *args, GLOBAL const u32 *bits, GLOBAL const u32 *row_runs,
                       GLOBAL const u32 *runs, GLOBAL const f64 *positions,
                       GLOBAL const u32 *corners, const i64 *reach) {
  const land_map *land = &args->land;
  GLOBAL const f64 *a = positions + 2 * (u64)corners[0];
  GLOBAL const f64 *b = positions + 2 * (u64)corners[1];
  GLOBAL const f64 *c = positions + 2 * (u64)corners[2];
  if (is_too_large(&args->sizes, positions, corners))
    return false;
  i64 x[3];
  i64 y[3];
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    GLOBAL const f64 *position = corner == 0 ? a : corner == 1 ? b : c;
    x[corner] = (i64)fixed_point(in_pixels(land, 0, position[0])) >> (FIXED_BITS - SUBPIXEL_BITS);
    y[corner] = (i64)fixed_point(in_pixels(land, 1, position[1])) >> (FIXED_BITS - SUBPIXEL_BITS);
  }
  if (survey_subpixels(land, bits, lesser_wide(lesser_wide(x[0], x[1]), x[2]),
                       lesser_wide(lesser_wide(y[0], y[1]), y[2]),
                       greater_wide(greater_wide(x[0], x[1]), x[2]),
                       greater_wide(greater_wide(y[0], y[1]), y[2]), SOME_WATER) == SOME_LAND)
    return true;
  if (!has_land(land, bits, (x[0] + x[1] + x[2]) / 3, (y[0] + y[1] + y[2]) / 3, 0, 0))
    return false;
  /* Points that were not sampled in the mask may lie just off the shore, and join no islands. */
  u32 island = NO_ISLAND;
  for (u32 corner = 0; corner < 3; corner++) {
    const u32 other = island_at(land, bits, row_runs, runs, positions + 2 * (u64)corners[corner]);
    if (other != NO_ISLAND && island != NO_ISLAND && other != island)
      return false;
    island = lesser(island, other);
  }
  return hugs_shore(args, bits, x, y, reach);
}

KERNEL mesh_judge(u32 x, u32 y, const trim_args *args, GLOBAL const u32 *bits,
                  GLOBAL const u32 *row_runs, GLOBAL const u32 *runs, GLOBAL const f64 *positions,
                  GLOBAL const u32 *triangles, GLOBAL const u32 *spacings, GLOBAL u32 *keeps) {
  const i64 reach[2] = {local_reach(&args->sizes, spacings, x, args->shore_reach[0]),
                        local_reach(&args->sizes, spacings, x, args->shore_reach[1])};
  keeps[x] = is_on_land(args, bits, row_runs, runs, positions, triangles + 3 * (u64)x, reach);
}

KERNEL mesh_keep(u32 x, u32 y, const trim_args *args, GLOBAL const u32 *triangles,
                 GLOBAL const u32 *starts, GLOBAL u32 *kept) {
  for (u32 corner = 0; starts[x + 1] > starts[x] && corner < 3; corner++)
    kept[3 * (u64)starts[x] + corner] = triangles[3 * (u64)x + corner];
}

#endif

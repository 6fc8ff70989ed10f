/* The points of the endless tiling that lie in a window. The host lists the tiles to visit. */
#include "tile/args.h"

KERNEL tile_color(u32 x, u32 y, const tile_args *args, GLOBAL const visited_tile *visited,
                  GLOBAL u32 *numbers) {
  lattice_lines lines[3];
  for (u32 axis = 0; axis < 3; axis++) {
    i64 cells[LANES];
    for (u32 lane = 0; lane < LANES; lane++)
      cells[lane] = visited[x + lane].cell[axis];
    lines[axis] = lines_at(&args->tiling, axis, cells);
  }
  store_lanes(numbers + x, tile_numbers(&args->tiling, args->tiling.axes, lines));
}

/* x is a word of points, and y a visited tile. */
KERNEL tile_judge(u32 x, u32 y, const judge_tile_args *args, GLOBAL const visited_tile *visited,
                  GLOBAL const u32 *numbers, GLOBAL const u16 *block, GLOBAL const u32 *mask_bits,
                  GLOBAL const u32 *region_words, GLOBAL u32 *wanted, GLOBAL u32 *counts) {
  const tiling_map *tiling = &args->tiling;
  const u32 count = lesser(TILE_WORD, tiling->points_per_tile - x * TILE_WORD);
  u32 bits = ~0U >> (TILE_WORD - count);
  GLOBAL const u16 *steps = steps_of_tile(tiling, block, numbers[y]) + x * TILE_WORD * tiling->axes;
  for (u32 point = 0; point < (visited[y].is_whole ? 0 : count); point++, steps += tiling->axes) {
    f64 at[3];
    UNROLL
    for (u32 axis = 0; axis < 3; axis++)
      at[axis] = tiled_position(tiling, double_of_integer(visited[y].cell[axis]),
                                double_of_integer(axis < tiling->axes ? steps[axis] : 0));
    if (!frustum_holds(&args->frustum, at) ||
        !ground_holds(&args->ground, mask_bits, region_words, at))
      bits ^= 1U << point;
  }
  wanted[y * args->words + x] = bits;
  counts[y * args->words + x] = count_ones(bits);
}

HELPER void write_points(const tile_args *args, u32 axes, const placed_tile *tile,
                         GLOBAL const u16 *steps, u32 count, GLOBAL f64 *positions, GLOBAL u64 *ids,
                         GLOBAL float *radii) {
  give_points(&args->tiling, axes, tile, steps, count, positions);
  for (u64 point = 0; point < count; point++)
    ids[point] = tiled_id(&args->tiling, axes, tile, steps + point * axes);
  for (u32 point = 0; point < count; point++)
    radii[point] = args->radius;
}

KERNEL tile_write(u32 x, u32 y, const tile_args *args, GLOBAL const visited_tile *visited,
                  GLOBAL const u32 *numbers, GLOBAL const u16 *block, GLOBAL const u32 *wanted,
                  GLOBAL const u32 *starts, GLOBAL f64 *positions, GLOBAL u64 *ids,
                  GLOBAL float *radii) {
  const u32 axes = args->tiling.axes;
  const i64 cell[3] = {visited[y].cell[0], visited[y].cell[1], visited[y].cell[2]};
  placed_tile tile;
  place_tile(&args->tiling, cell, &tile);
  GLOBAL const u16 *steps = steps_of_tile(&args->tiling, block, numbers[y]) + x * TILE_WORD * axes;
  u64 to = starts[y * args->words + x];
  /* A run of wanted points at a time. */
  for (u64 bits = wanted[y * args->words + x]; bits; bits &= bits + (bits & (0 - bits))) {
    const u32 first = lowest_one(bits);
    const u32 count = lowest_one(~(bits >> first));
    if (TAKES_SOLID_COPY(axes))
      write_points(args, 3, &tile, steps + 3 * first, count, positions + 3 * to, ids + to,
                   radii + to);
    else
      write_points(args, OTHER_AXES(axes), &tile, steps + axes * first, count,
                   positions + axes * to, ids + to, radii + to);
    to += count;
  }
}

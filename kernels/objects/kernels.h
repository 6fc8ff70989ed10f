/* The object distribution function on points and on grids. */
#include "objects/find.h"

HELPER void read_positions(const objects_args *args, u32 x, u32 y, GLOBAL const f64 *positions,
                           GLOBAL const void *heights, f64 to[3][LANES]) {
  const i64 row = (i64)args->rows - 1 - y % args->rows;
  const f64 north =
      double_add(args->origin[1], double_multiply(double_of_integer(row), args->spacing[1]));
  const f64 up = double_add(args->origin[2],
                            double_multiply(double_of_integer(y / args->rows), args->spacing[2]));
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    to[0][lane] = double_add(args->origin[0],
                             double_multiply(double_of_integer((i64)x + lane), args->spacing[0]));
    to[1][lane] = north;
    to[2][lane] = up;
  }
  if (args->is_grid)
    return;
  GLOBAL const f64 *from = positions + (u64)x * args->dimensions;
  for (u32 line = 0; line < 3 * LANES; line += 8)
    PREFETCH(from + BATCH * args->dimensions + line);
  if (args->dimensions == 3) {
    OVER_LANES
    for (u32 lane = 0; lane < LANES; lane++)
      for (u32 axis = 0; axis < 3; axis++)
        to[axis][lane] = from[3 * lane + axis];
  } else {
    OVER_LANES
    for (u32 lane = 0; lane < LANES; lane++)
      for (u32 axis = 0; axis < 2; axis++)
        to[axis][lane] = from[2 * lane + axis];
  }
  for (u32 lane = 0; args->has_height && lane < LANES; lane++) {
    const f64 height = value_at(&args->height, heights, x + lane);
    /* Where there is no height, z stays 0. */
    if ((bits_of_double(height) >> 52 & 0x7FF) != 0x7FF)
      to[2][lane] = height;
  }
}

typedef struct object_arrays {
  GLOBAL f64 *features;
  GLOBAL u64 *ids;
  GLOBAL u32 *distances;
  GLOBAL u8 *insides;
  GLOBAL float *own_frames;
} object_arrays;

/* With a constant `axes` and `count`, these loops become vector code. */
HELPER void write_objects(const objects_map *map, u32 axes, const found_objects *found, u64 first,
                          u32 count, const object_arrays *to) {
  u32 insides[LANES];
  store_lanes(insides, found->insides);
  store_some_lanes(to->distances + first, bits_of_floats(found->distances), count);
  OVER_LANES
  for (u64 lane = 0; lane < count; lane++)
    for (u32 axis = 0; axis < axes; axis++)
      to->features[(first + lane) * axes + axis] = found->features[axis][lane];
  OVER_LANES
  for (u64 lane = 0; lane < count; lane++)
    to->ids[first + lane] = found->ids[lane];
  OVER_LANES
  for (u64 lane = 0; lane < count; lane++)
    to->insides[first + lane] = (u8)insides[lane];
  for (u64 lane = 0; map->has_local && lane < count; lane++)
    for (u32 axis = 0; axis < axes; axis++)
      to->own_frames[(first + lane) * axes + axis] = found->own_frame[axis][lane];
}

HELPER void find_and_write(const objects_args *args, const row_lists *lists, u32 axes, u32 x, u32 y,
                           GLOBAL const f64 *positions, GLOBAL const void *heights,
                           const object_arrays *to) {
  const u32 count = lesser(BATCH, args->columns - x);
  object_batch batch;
  for (u32 first = 0; first < count; first += LANES) {
    f64 at[3][LANES];
    read_positions(args, x + first, y, positions, heights, at);
    enter_positions(&args->map.tiling, axes, at, first, &batch);
  }
  find_nearest(&args->map, lists, axes, (count + LANES - 1) / LANES * LANES, &batch.search);
  for (u32 first = 0; first < count; first += LANES) {
    found_objects found;
    describe_objects(&args->map, lists, axes, &batch, first, &found);
    const u64 element = (u64)y * args->columns + x + first;
    if (BATCH > LANES && count - first >= LANES)
      write_objects(&args->map, axes, &found, element, LANES, to);
    else
      write_objects(&args->map, axes, &found, element, lesser(LANES, count - first), to);
  }
}

/* x is a run of points or columns, and y counts rows through all layers. */
KERNEL objects_find(u32 x, u32 y, const objects_args *args, GLOBAL const u32 *starts,
                    GLOBAL const u32 *pairs, GLOBAL const float *listed_heights,
                    GLOBAL const f64 *positions, GLOBAL const void *heights, GLOBAL f64 *features,
                    GLOBAL u64 *ids, GLOBAL u32 *distances, GLOBAL u8 *insides,
                    GLOBAL float *own_frames) {
  const row_lists lists = {starts, pairs, listed_heights};
  const object_arrays to = {features, ids, distances, insides, own_frames};
  const u32 end = lesser((x + LANES) * OBJECTS_PER_ITEM, args->columns);
  for (u32 first = x * OBJECTS_PER_ITEM; first < end; first += BATCH) {
    if (TAKES_SOLID_COPY(args->map.tiling.axes))
      find_and_write(args, &lists, 3, first, y, positions, heights, &to);
    else
      find_and_write(args, &lists, OTHER_AXES(args->map.tiling.axes), first, y, positions, heights,
                     &to);
  }
}

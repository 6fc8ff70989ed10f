/* Maximal sampling in any domain: 2D or 3D, periodic or not, with a spacing that may vary.
 *
 * This is dart throwing in the order of the darts' times, a window of time a round. Each cell
 * offers its first clear dart, and an offer inside the window becomes a point unless an earlier one
 * blocks it. Points are kept sorted by cell. */
#include "shared/flags.h"
#include "spheres/offer.h"

HELPER u32 bucket_holding(GLOBAL const bucket *buckets, u32 count, u32 cell) {
  u32 first = 0;
  for (u32 last = count - 1; first < last;) {
    const u32 middle = last - (last - first) / 2;
    if (buckets[middle].first_cell <= cell)
      first = middle;
    else
      last = middle - 1;
  }
  return first;
}

/* Runs over the spare cells at the end of a plane too, which stay closed. */
KERNEL spheres_start(u32 x, u32 y, const spheres_args *args, GLOBAL const bucket *buckets,
                     GLOBAL const u32 *land_bits, GLOBAL const u32 *region_words,
                     GLOBAL const float *field, GLOBAL u32 *starts, GLOBAL u32 *cells) {
  const world view = {args, buckets, cells, 0, 0, 0, 0, land_bits, region_words, field};
  GLOBAL u32 *state = cells + x;
  const u64 stride = args->cell_stride;
  starts[x] = 0;
  for (u32 plane = 0; plane < PLANE_TIME; plane++)
    state[plane * stride] = 0;
  state[PLANE_TIME * stride] = CLOSED;
  if (x >= args->cell_count)
    return;
  const u32 bucket_count = args->buckets[0] * args->buckets[1] * args->buckets[2];
  cell_place own;
  place_in_bucket(&view, x, args->has_field ? bucket_holding(buckets, bucket_count, x) : x, &own);
  if (args->has_field) {
    find_radii(&view, &own, 0, 1U << SPOT_BITS, &own.least, &own.greatest);
    state[PLANE_BUCKET * stride] = own.bucket_index;
    state[PLANE_LEAST * stride] = bits_of_float(own.least);
    state[PLANE_GREATEST * stride] = bits_of_float(own.greatest);
  }
  const u32 found = args->land.size[0] || REGION_SHAPE(&args->region)
                        ? survey_spots(&view, &own, 0, 1U << SPOT_BITS)
                        : (u32)SOME_LAND;
  if (found == SOME_WATER)
    return;
  state[PLANE_PROGRESS * stride] = found == SOME_LAND ? 0U : (u32)PARTLY_INSIDE;
  state[PLANE_TIME * stride] = first_blind_time(args, &own, args->dimensions);
}

HELPER u32 due_cells(const spheres_args *args, GLOBAL const u32 *cells, u32 first) {
  return negative_lanes(load_lanes(cells + plane_start(PLANE_TIME, args->cell_stride) + first) -
                        (args->window + 1));
}

/* By how many buckets a cell lies beyond those that are wanted. */
HELPER u32 distance_out(const world *view, u32 cell) {
  const spheres_args *args = view->args;
  if (!args->is_part)
    return 0;
  cell_place own;
  place_cell(view, cell, &own);
  i64 most = 0;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    most = greater_wide(most, greater_wide(args->wanted_low[axis] - (i64)own.bucket[axis],
                                           (i64)own.bucket[axis] - args->wanted_high[axis]));
  return (u32)most;
}

KERNEL spheres_offer(u32 x, u32 y, const spheres_args *args, GLOBAL const bucket *buckets,
                     GLOBAL const u32 *land_bits, GLOBAL const u32 *region_words,
                     GLOBAL const float *field, GLOBAL const u32 *obstacle_starts,
                     GLOBAL const obstacle *obstacles, GLOBAL const u32 *starts,
                     GLOBAL const u32 *points, GLOBAL u32 *cells) {
  const world view = {args,      buckets,   cells,        starts, points, obstacle_starts,
                      obstacles, land_bits, region_words, field};
  for (u32 due = due_cells(args, cells, x); due; due &= due - 1) {
    const u32 cell = x + lowest_one(due);
    if (distance_out(&view, cell) > args->margin) {
      cells[plane_start(PLANE_TIME, args->cell_stride) + cell] = CLOSED;
      continue;
    }
    cell_search search;
    start_search(&search, &view, cell);
    IN_DIMENSIONS(args, renew_offer, &search, cells + cell, search.own.least < search.own.greatest);
  }
}

HELPER bool is_beaten(const world *view, u32 cell) {
  const spheres_args *args = view->args;
  cell_place own;
  place_cell(view, cell, &own);
  errand task;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    task.box.low[axis] =
        (float)(i32)(cell_value(view, axis, cell) - own.corner[axis]) * args->step[axis];
  task.box.radius = float_of_bits(cell_value(view, PLANE_RADIUS, cell));
  task.time = cell_value(view, PLANE_TIME, cell);
  return IN_DIMENSIONS(args, meets_earlier_offer, view, &own, &task);
}

/* Sets the sign bit of each cell whose offer becomes a point. In a part, leaves the round's margin
 * in `last_open` if a wanted cell has made an offer. */
KERNEL spheres_accept(u32 x, u32 y, const spheres_args *args, GLOBAL const bucket *buckets,
                      GLOBAL const u32 *cells, GLOBAL u32 *wins, GLOBAL u32 *last_open) {
  const world view = {args, buckets, cells, 0, 0, 0, 0, 0, 0, 0};
  u32 won = 0;
  for (u32 due = due_cells(args, cells, x); due; due &= due - 1) {
    const u32 distance = distance_out(&view, x + lowest_one(due));
    if (args->is_part && args->window == END_OF_TIME && !distance)
      RAISE_FLAG(last_open, args->margin);
    if (distance < args->margin)
      won |= (u32)!is_beaten(&view, x + lowest_one(due)) << lowest_one(due);
  }
  store_lanes(wins + x, splat(won) << (31U - lane_numbers()));
}

HELPER u64 winners_of(GLOBAL const u32 *wins, u32 span) {
  u64 winners = 0;
  for (u32 cell = 0; cell < MERGE_SPAN; cell += LANES)
    winners |= (u64)negative_lanes(load_lanes(wins + span * MERGE_SPAN + cell)) << cell;
  return winners;
}

KERNEL spheres_tally(u32 x, u32 y, const spheres_args *args, GLOBAL const u32 *wins,
                     GLOBAL u32 *counts) {
  const u64 winners = winners_of(wins, x);
  counts[x] = count_ones((u32)winners) + count_ones((u32)(winners >> 32));
}

HELPER void copy_points(const spheres_args *args, GLOBAL const u32 *from, GLOBAL u32 *to, u32 count,
                        u32 room) {
  for (u32 at = 0; at < count; at += LANES)
    for (u32 plane = 0; plane < POINT_PLANES; plane++)
      store_some_lanes(to + plane_start(plane, args->next_point_stride) + at,
                       load_lanes(from + plane_start(plane, args->point_stride) + at), room - at);
}

/* Copies a span's points, with each winner after the others of its cell. */
KERNEL spheres_merge(u32 x, u32 y, const spheres_args *args, GLOBAL const u32 *cells,
                     GLOBAL const u32 *wins, GLOBAL const u32 *shifts, GLOBAL const u32 *starts,
                     GLOBAL const u32 *points, GLOBAL u32 *next_starts, GLOBAL u32 *next_points) {
  const u32 first = x * MERGE_SPAN;
  const u32 last = starts[lesser(first + MERGE_SPAN, args->cell_count)];
  const u32 end = last + shifts[x + 1];
  u32 shift = shifts[x];
  for (u32 cell = first; cell < first + MERGE_SPAN; cell++) {
    next_starts[cell] = starts[cell] + shift;
    shift += wins[cell] >> 31;
  }
  shift = shifts[x];
  u32 at = starts[first];
  for (u64 winners = winners_of(wins, x); winners; winners &= winners - 1, shift++) {
    const u32 cell = first + lowest_one(winners);
    copy_points(args, points + at, next_points + at + shift, starts[cell + 1] - at,
                end - at - shift);
    at = starts[cell + 1];
    for (u32 plane = 0; plane < POINT_PLANES; plane++)
      next_points[plane_start(plane, args->next_point_stride) + at + shift] =
          cells[plane_start(plane, args->cell_stride) + cell];
  }
  copy_points(args, points + at, next_points + at + shift, last - at, last - at);
}

KERNEL spheres_collect(u32 x, u32 y, const spheres_args *args, GLOBAL const bucket *buckets,
                       GLOBAL const u32 *cells, GLOBAL const u32 *starts, GLOBAL const u32 *points,
                       GLOBAL f64 *positions, GLOBAL u32 *times) {
  const world view = {args, buckets, cells, 0, 0, 0, 0, 0, 0, 0};
  cell_place own;
  place_cell(&view, x, &own);
  for (u32 at = starts[x]; at < starts[x + 1]; at++) {
    for (u32 axis = 0; axis < args->dimensions; axis++)
      positions[(u64)at * args->dimensions + axis] = position_in_cell(
          args, &own, axis, points[plane_start(axis, args->point_stride) + at] - own.corner[axis]);
    times[at] = points[plane_start(PLANE_TIME, args->point_stride) + at];
  }
}

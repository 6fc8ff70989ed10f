/* A point's triangles by gift wrapping, with exact tests: for close calls, and along the walls.
 *
 * A triangle that is not small has its circle's centre outside the box, and so all its corners
 * within one distance of a wall. The search for those widens along that band only. */
#ifndef STREW_MESH_EXACT_FAN_H
#define STREW_MESH_EXACT_FAN_H

#include "mesh/home.h"
#include "shared/predicates.h"

#define NO_VERTEX 0xFFFFFFFFU

enum { BAND_CELLS = 3 };

typedef struct vertex {
  u32 index;
  spot at; /* Relative to the fan's centre. */
} vertex;

typedef struct wrapping {
  const mesh_args *args;
  GLOBAL const f64 *positions;
  GLOBAL const u32 *cells;
  GLOBAL const u32 *owners;
  home own;
  u64 near;
  spot centre;
  float step; /* One lattice step, as roughly() gives it. */
} wrapping;

HELPER spot exact_spot(const mesh_args *args, f64 x, f64 y) {
  const spot at = {(i64)fixed_point(double_multiply(x, args->exact_scale)),
                   (i64)fixed_point(double_multiply(y, args->exact_scale))};
  return at;
}

HELPER vertex vertex_in(const wrapping *state, u32 cell) {
  vertex found;
  found.index = state->owners[cell];
  GLOBAL const f64 *position = state->positions + 2 * (u64)found.index;
  found.at = spot_from(state->centre, exact_spot(state->args, position[0], position[1]));
  return found;
}

/* `side` is 1 to look left of the edge from the centre to `end`, and -1 to look right. */
RARELY_CALLED void consider(const wrapping *state, u32 cell, const vertex *end, i32 side,
                            vertex *best) {
  const u32 index = state->owners[cell];
  if (index == end->index || index == best->index)
    return;
  const vertex other = vertex_in(state, cell);
  if (turn(end->at, other.at) == side &&
      (best->index == NO_VERTEX ||
       is_in_circle(side > 0 ? end->at : best->at, side > 0 ? best->at : end->at, other.at)))
    *best = other;
}

/* The region where a better apex could lie: curve * |q|^2 < pull . q. With no apex yet it is a half
 * plane. The sizes are those of the terms that each number was summed from, to bound its error. */
typedef struct apex_region {
  float curve, curve_size;
  float pull[2], pull_size[2];
} apex_region;

HELPER apex_region region_of(vertex end, vertex apex, i32 side) {
  const float ax = roughly(end.at.x);
  const float ay = roughly(end.at.y);
  const float sign = (float)side;
  if (apex.index == NO_VERTEX) {
    const apex_region plane = {0, 0, {-sign * ay, sign * ax}, {magnitude(ay), magnitude(ax)}};
    return plane;
  }
  const float bx = roughly(apex.at.x);
  const float by = roughly(apex.at.y);
  const float a2 = ax * ax + ay * ay;
  const float b2 = bx * bx + by * by;
  const apex_region disc = {
      sign * (ax * by - ay * bx),
      magnitude(ax * by) + magnitude(ay * bx),
      {sign * (a2 * by - b2 * ay), sign * (b2 * ax - a2 * bx)},
      {a2 * magnitude(by) + b2 * magnitude(ay), b2 * magnitude(ax) + a2 * magnitude(bx)}};
  return disc;
}

HELPER bool is_small(const wrapping *state, apex_region disc) {
  const float diameter = 2 * SMALL_RADIUS * SPACING * state->step * disc.curve;
  return disc.curve > 0 &&
         disc.pull[0] * disc.pull[0] + disc.pull[1] * disc.pull[1] < diameter * diameter;
}

/* Whether the region surely misses the segment that crosses `axis` at `level`. Errors are bounded
 * by shrinking the curve and growing the pull, on either side of the centre in turn. */
HELPER bool misses_segment(const apex_region *region, u32 axis, float level, float from, float to) {
  const float curve = region->curve - FLOAT_DOUBT * region->curve_size;
  const float base = curve * level * level - region->pull[axis] * level -
                     FLOAT_DOUBT * region->pull_size[axis] * magnitude(level);
  for (u32 half_number = 0; half_number < 2; half_number++) {
    const float length = half_number ? to : -from;
    const float pull = (half_number ? region->pull[1 - axis] : -region->pull[1 - axis]) +
                       FLOAT_DOUBT * region->pull_size[1 - axis];
    const bool dips_inside = curve > 0 && pull > 0 && pull < 2 * curve * length;
    const float worst = dips_inside ? pull / (2 * curve) : length;
    if (!(base >= 0 && base + worst * (curve * worst - pull) >= 0))
      return false;
  }
  return true;
}

/* The region and the box are convex, so if their common part misses the sides of the searched
 * square, it lies within that square. */
HELPER bool is_within(const wrapping *state, apex_region region, u32 reach) {
  const lattice *grid = &state->args->grid;
  const spot low =
      spot_from(state->centre, exact_spot(state->args, grid->low_wall[0], grid->low_wall[1]));
  const spot high =
      spot_from(state->centre, exact_spot(state->args, grid->high_wall[0], grid->high_wall[1]));
  const float lows[2] = {roughly(low.x), roughly(low.y)};
  const float highs[2] = {roughly(high.x), roughly(high.y)};
  const float radius = 0.999F * (float)reach * CELL * state->step;
  for (u32 axis = 0; axis < 2; axis++) {
    const float from = lows[1 - axis] > -radius ? lows[1 - axis] : -radius;
    const float to = highs[1 - axis] < radius ? highs[1 - axis] : radius;
    if ((lows[axis] < -radius && !misses_segment(&region, axis, -radius, from, to)) ||
        (highs[axis] > radius && !misses_segment(&region, axis, radius, from, to)))
      return false;
  }
  return true;
}

/* Negative where the region surely misses a point that is within a step of (x, y) on both axes. */
HELPER vuint misses_points(const apex_region *region, vfloat x, vfloat y, float step) {
  const vfloat length = float_max(x, -x) + float_max(y, -y);
  const vfloat slope =
      2 * region->curve_size * length + (region->pull_size[0] + region->pull_size[1]);
  return bits_of_floats(
      (2 * FLOAT_DOUBT * length + 2 * step) * slope -
      (region->curve * (x * x + y * y) - region->pull[0] * x - region->pull[1] * y));
}

/* Searches cells `first` to `last` of a row, or of a column if `axis` is 1. */
HELPER void search_line(const wrapping *state, u32 axis, u32 line, i64 first, i64 last,
                        const vertex *end, i32 side, vertex *best) {
  const home *own = &state->own;
  const u32 stride = state->args->grid.stride;
  const apex_region region = region_of(*end, *best, side);
  for (i64 start = first; start <= last; start += LANES) {
    const vuint along = signed_min(lane_numbers() + (u32)start, splat((u32)last));
    const vuint columns = axis ? splat(line) : along;
    const vuint rows = axis ? along : splat(line);
    const u32 at =
        cell_index(&state->args->grid, axis ? line : (u32)start, axis ? (u32)start : line);
    const vuint points = axis ? gather(state->cells + at, (along - (u32)start) * stride)
                              : load_lanes(state->cells + at);
    const vfloat x = convert_to_floats(columns - own->column) * (float)CELL +
                     convert_to_floats((points & (u32)(CELL - 1)) - (own->point & (CELL - 1)));
    const vfloat y =
        convert_to_floats(rows - own->row) * (float)CELL +
        convert_to_floats((points >> 16 & (u32)(CELL - 1)) - (own->point >> 16 & (CELL - 1)));
    const vuint is_useless = (points ^ columns << CELL_BITS) << 16 |
                             ((u32)(last - start) - lane_numbers()) |
                             misses_points(&region, x * state->step, y * state->step, state->step);
    for (u32 lanes = negative_lanes(~is_useless); lanes; lanes &= lanes - 1)
      consider(state, at + lowest_one(lanes) * (axis ? stride : 1), end, side, best);
  }
}

/* Searches the lines along the walls out to `reach` cells, but not again within `done`. */
HELPER void search_band(const wrapping *state, i64 done, i64 reach, const vertex *end, i32 side,
                        vertex *best) {
  const i64 sizes[2] = {state->args->grid.columns, state->args->grid.rows};
  const i64 own[2] = {state->own.column, state->own.row};
  for (u32 number = 0; number < 4 * BAND_CELLS; number++) {
    const u32 axis = number % 2;
    const i64 depth = number / 4;
    const i64 line = number & 2 ? sizes[1 - axis] - 1 - depth : depth;
    const i64 away = greater_wide(line - own[1 - axis], own[1 - axis] - line);
    if (away > reach || depth >= sizes[1 - axis])
      continue;
    const i64 skip = away <= done ? done + 1 : 0;
    for (i64 sense = -1; sense <= 1; sense += 2)
      search_line(state, axis, (u32)line, greater_wide(own[axis] + (sense < 0 ? -reach : skip), 0),
                  lesser_wide(own[axis] + (sense < 0 ? -skip : reach), sizes[axis] - 1), end, side,
                  best);
  }
}

/* Returns whether the triangle with the apex is wanted. The apex is NO_VERTEX at the hull. */
RARELY_CALLED bool find_apex(const wrapping *state, const vertex *end, i32 side, vertex *apex) {
  const u32 stride = state->args->grid.stride;
  apex->index = NO_VERTEX;
  for (u64 near = state->near; near; near &= near - 1)
    consider(state, state->own.square + offset_of_bit(lowest_one(near), stride), end, side, apex);
  if (is_small(state, region_of(*end, *apex, side)))
    return true;
  if (state->args->is_masked)
    return false;
  /* The near points fill a square of reach 2. */
  i64 done = 0;
  for (u32 reach = 2; !is_within(state, region_of(*end, *apex, side), reach); done = reach) {
    reach = reach < 0x20000000 ? 4 * reach : 0xFFFFFFFFU;
    search_band(state, done, reach, end, side, apex);
  }
  return apex->index != NO_VERTEX;
}

/* The nearest neighbour's edge is always Delaunay. */
HELPER vertex nearest_vertex(const wrapping *state) {
  u32 nearest = 0;
  i32 least = NEAR_SQUARED;
  for (u64 near = state->near; near; near &= near - 1) {
    const u32 cell = state->own.square + offset_of_bit(lowest_one(near), state->args->grid.stride);
    const i32 dx = (i16)(u16)(state->cells[cell] - state->own.point);
    const i32 dy = (i16)(u16)((state->cells[cell] >> 16) - (state->own.point >> 16));
    nearest = dx * dx + dy * dy < least ? cell : nearest;
    least = dx * dx + dy * dy < least ? dx * dx + dy * dy : least;
  }
  return vertex_in(state, nearest);
}

/* Keeps the triangles in the order of their second corners. */
HELPER void insert_triangle(GLOBAL u32 *triangles, u32 count, u32 first, u32 second, u32 third) {
  GLOBAL u32 *to = triangles + 3 * count;
  for (; to > triangles && to[-2] > second; to -= 3)
    for (i32 corner = 0; corner < 3; corner++)
      to[corner] = to[corner - 3];
  to[0] = first;
  to[1] = second;
  to[2] = third;
}

/* Counts the triangles in which the point comes first, and stores up to `room` of them. */
RARELY_CALLED u32 exact_fan(const mesh_args *args, GLOBAL const f64 *positions,
                            GLOBAL const u32 *cells, GLOBAL const u32 *owners, u32 index,
                            GLOBAL u32 *triangles, u32 room) {
  wrapping state;
  state.args = args;
  state.positions = positions;
  state.cells = cells;
  state.owners = owners;
  state.own = home_of(&args->grid, positions, index);
  state.near = neighbours_of(&args->grid, cells, state.own);
  state.centre = exact_spot(args, positions[2 * (u64)index], positions[2 * (u64)index + 1]);
  state.step = roughly(exact_spot(args, args->grid.unit, args->grid.unit).x);
  if (!state.near)
    return 0;
  const vertex start = nearest_vertex(&state);
  u32 count = 0;
  /* Anticlockwise first, then clockwise if that ended at the hull. */
  for (i32 side = 1; side >= -1; side -= 2) {
    vertex apex = start;
    for (vertex end = start; end.index != NO_VERTEX; end = apex) {
      if (find_apex(&state, &end, side, &apex) && end.index > index && apex.index > index) {
        if (count < room)
          insert_triangle(triangles, count, index, side > 0 ? end.index : apex.index,
                          side > 0 ? apex.index : end.index);
        count++;
      }
      if (apex.index == start.index)
        return count;
    }
  }
  return count;
}

#endif

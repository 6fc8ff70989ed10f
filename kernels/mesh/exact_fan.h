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
HELPER void consider(const wrapping *state, u32 cell, const vertex *end, i32 side, vertex *best) {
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
HELPER bool is_within(const wrapping *state, apex_region region, i64 reach) {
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

/* A search of the lines of cells along the walls, out to `reach` but not again within `done`. */
typedef struct band_search {
  i64 done, reach;
  u32 segment; /* Each line has one on either side of the centre. */
  u32 axis, line;
  i64 next, last;
} band_search;

enum { BAND_SEGMENTS = 8 * BAND_CELLS };

HELPER void start_segment(const wrapping *state, band_search *band) {
  const i64 sizes[2] = {state->args->grid.columns, state->args->grid.rows};
  const i64 own[2] = {state->own.column, state->own.row};
  const u32 number = band->segment++;
  const u32 axis = number & 1;
  const i64 depth = number / 8;
  const i64 line = number & 2 ? sizes[1 - axis] - 1 - depth : depth;
  const i64 away = greater_wide(line - own[1 - axis], own[1 - axis] - line);
  const i64 skip = away <= band->done ? band->done + 1 : 0;
  band->axis = axis;
  band->line = (u32)line;
  band->next = greater_wide(own[axis] + (number & 4 ? skip : -band->reach), 0);
  band->last = away > band->reach || depth >= sizes[1 - axis]
                   ? -1
                   : lesser_wide(own[axis] + (number & 4 ? band->reach : -skip), sizes[axis] - 1);
}

/* Which of the segment's next cells hold a point that may be in the region. */
HELPER u32 promising_cells(const wrapping *state, const band_search *band,
                           const apex_region *region, u32 at) {
  const home *own = &state->own;
  const vuint along = signed_min(lane_numbers() + (u32)band->next, splat((u32)band->last));
  const vuint columns = band->axis ? splat(band->line) : along;
  const vuint rows = band->axis ? along : splat(band->line);
  const vuint points =
      band->axis ? gather(state->cells + at, (along - (u32)band->next) * state->args->grid.stride)
                 : load_lanes(state->cells + at);
  const vfloat x = convert_to_floats(columns - own->column) * (float)CELL +
                   convert_to_floats((points & (u32)(CELL - 1)) - (own->point & (CELL - 1)));
  const vfloat y =
      convert_to_floats(rows - own->row) * (float)CELL +
      convert_to_floats((points >> 16 & (u32)(CELL - 1)) - (own->point >> 16 & (CELL - 1)));
  return negative_lanes(~((points ^ columns << CELL_BITS) << 16 |
                          ((u32)(band->last - band->next) - lane_numbers()) |
                          misses_points(region, x * state->step, y * state->step, state->step)));
}

/* The next cell whose point may be in the region, or NO_VERTEX. */
HELPER u32 next_in_band(const wrapping *state, band_search *band, apex_region region) {
  while (band->next <= band->last || band->segment < BAND_SEGMENTS) {
    if (band->next > band->last) {
      start_segment(state, band);
      continue;
    }
    const lattice *grid = &state->args->grid;
    const u32 at = band->axis ? cell_index(grid, band->line, (u32)band->next)
                              : cell_index(grid, (u32)band->next, band->line);
    const u32 lanes = promising_cells(state, band, &region, at);
    band->next += lanes ? lowest_one(lanes) + 1 : LANES;
    if (lanes)
      return at + lowest_one(lanes) * (band->axis ? grid->stride : 1);
  }
  return NO_VERTEX;
}

/* Returns whether the triangle with the apex is wanted. The apex is NO_VERTEX at the hull.
 * The near points come first, and fill a square of reach 2. */
RARELY_CALLED bool find_apex(const wrapping *state, const vertex *end, i32 side, vertex *apex) {
  band_search band = {0, 2, BAND_SEGMENTS, 0, 0, 0, -1};
  apex->index = NO_VERTEX;
  for (u64 near = state->near;; near &= near - 1) {
    const u32 cell =
        near ? state->own.square + offset_of_bit(lowest_one(near), state->args->grid.stride)
             : next_in_band(state, &band, region_of(*end, *apex, side));
    if (cell != NO_VERTEX) {
      consider(state, cell, end, side, apex);
      continue;
    }
    const apex_region region = region_of(*end, *apex, side);
    if (band.reach == 2 && (state->args->is_masked || is_small(state, region)))
      return is_small(state, region);
    if (is_within(state, region, band.reach))
      return apex->index != NO_VERTEX;
    band.done = band.reach == 2 ? 0 : band.reach;
    band.reach *= 4;
    band.segment = 0;
  }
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

/* The nearest point of the endless tiling, for a batch of positions. Each stage runs over the whole
 * batch, so that its loads overlap. */
#ifndef STREW_OBJECTS_NEAREST_H
#define STREW_OBJECTS_NEAREST_H

#include "objects/args.h"
#include "shared/prefetch.h"

/* OpenCL devices overlap the loads of their items instead. */
#ifdef __OPENCL_VERSION__
#define BATCH LANES
#elif !defined(BATCH)
#define BATCH (OBJECTS_PER_ITEM * LANES)
#endif

/* Positions are rounded to this many bits below a step, which keeps all differences exact. */
enum { FINE_BITS = 7 };

enum { FETCH_AHEAD = 6 };

#define FAR_BITS 0x7F000000U

#ifdef __OPENCL_VERSION__
#define RARELY(condition) (condition)
#else
#define RARELY(condition) __builtin_expect(condition, 0)
#endif

typedef struct row_lists {
  GLOBAL const u32 *starts, *pairs;
  GLOBAL const float *heights;
} row_lists;

typedef struct nearest_search {
  u32 laps[3][BATCH], rests[3][BATCH]; /* Of the tile that holds the position. */
  u32 at[3][BATCH];                    /* The bits of floats: steps from its corner. */
  /* The nearest so far: the bits of its squared distance, less the lowest four, its place in the
   * lists, and the tile that lists it, from -1 to 1 in two bits per axis. */
  u32 squared[BATCH], listed[BATCH], ways[BATCH];
} nearest_search;

/* Looks into one tile for each position. */
typedef struct probes {
  float at[3][BATCH]; /* As that tile lists its points. */
  u32 firsts[BATCH], ends[BATCH];
} probes;

/* The squared distance to the nearest of ROW_CHUNK candidates, with its number in the low bits. */
HELPER u32 nearest_in_chunk(const row_lists *lists, u32 axes, u32 first, float x, float y,
                            float z) {
  vuint least = splat(FAR_BITS);
#if LANES == 1
  OVER_LANES
#else
  UNROLL
#endif
  for (u32 next = 0; next < ROW_CHUNK; next += LANES) {
    const vuint pairs = load_lanes(lists->pairs + (u64)first + next);
    const vfloat east = convert_to_floats(pairs & 0xFFFFU) - x;
    const vfloat north = convert_to_floats(pairs >> 16) - y;
    vfloat squared = east * east + north * north;
    if (axes == 3) {
      const vfloat up = load_floats(lists->heights + (u64)first + next) - z;
      squared += up * up;
    }
    const vuint ranks = (bits_of_floats(squared) & ~(ROW_CHUNK - 1U)) | (lane_numbers() + next);
    least = LANES > 1 && !next ? ranks : signed_min(least, ranks);
  }
  return least_lane(least);
}

HELPER vuint part_holding(vfloat steps, u32 parts) {
  return signed_min(signed_max(convert_to_integers(steps), splat(0)), splat(TILE_STEPS - 1)) *
             parts >>
         TILE_BITS;
}

/* Aims a vector of probes at the window within reach, or at all of a tile's lists. What lies in the
 * tile and within reach of a position is within reach of its nearest spot there. */
HELPER void aim_probes(const objects_map *map, u32 axes, const lattice_lines *lines,
                       const vfloat *at, bool is_thorough, probes *aimed, u32 first) {
  const row_layout *layout = &map->layout;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    store_floats(aimed->at[axis] + first, at[axis] + (float)ROW_BIAS);
  vuint row = part_holding(at[1], layout->rows);
  if (axes == 3)
    row += part_holding(at[2], layout->rows) * layout->rows;
  const vuint window = row * layout->starts_per_row + part_holding(at[0], layout->columns);
  store_lanes(aimed->firsts + first,
              tile_numbers(&map->tiling, axes, lines) * layout->starts_per_tile +
                  (window & (is_thorough ? 0U : ~0U)));
}

HELPER void fetch_window(const objects_map *map, const row_lists *lists, u32 axes, bool is_thorough,
                         probes *aimed, u32 probe) {
  GLOBAL const u32 *starts = lists->starts + aimed->firsts[probe];
  const u64 first = starts[0];
  aimed->firsts[probe] = (u32)first;
  aimed->ends[probe] =
      starts[is_thorough ? map->layout.starts_per_tile - 1 : 2 * ROW_REACH_COLUMNS + 1];
  PREFETCH(lists->pairs + first);
  PREFETCH(lists->pairs + first + ROW_CHUNK - 1);
  if (axes == 3) {
    PREFETCH(lists->heights + first);
    PREFETCH(lists->heights + first + ROW_CHUNK - 1);
  }
}

HELPER void scan_window(const row_lists *lists, u32 axes, const probes *aimed, u32 probe,
                        u32 *squared, u32 *listed) {
  const float x = aimed->at[0][probe];
  const float y = aimed->at[1][probe];
  const float z = aimed->at[2][probe];
  u32 best_first = aimed->firsts[probe];
  u32 best = nearest_in_chunk(lists, axes, best_first, x, y, z);
  for (u32 first = best_first + ROW_CHUNK; RARELY(first < aimed->ends[probe]); first += ROW_CHUNK) {
    const u32 found = nearest_in_chunk(lists, axes, first, x, y, z);
    best_first = found < best ? first : best_first;
    best = lesser(found, best);
  }
  *squared = best & ~(ROW_CHUNK - 1U);
  *listed = best_first + (best & (ROW_CHUNK - 1));
}

HELPER vfloat depths_of(vfloat at) { return float_min(at, (float)TILE_STEPS - at); }

/* The lanes in which that neighbour may hold a nearer point than any so far. What the own tile does
 * not list lies `shared` beyond it along some axis. */
HELPER u32 lanes_open_to(const vfloat *at, vuint nearest, u32 axes, const vuint *shift,
                         float shared) {
  vfloat squared = splat_float(shared * shared);
  vfloat least = splat_float((float)TILE_STEPS);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const vuint is_shifted = where_negative(shift[axis] << 31);
    const vfloat depth =
        blend_floats(where_negative(shift[axis]), at[axis], (float)TILE_STEPS - at[axis]);
    if (axis < axes) {
      squared += floats_of_bits(bits_of_floats(depth * depth) & is_shifted);
      least = blend_floats(is_shifted, float_min(least, depth), least);
    }
  }
  return negative_lanes(bits_of_floats(squared + least * (2 * shared)) - nearest);
}

/* Turns count through the tiles on the nearer sides, the nearest side first, so that all lanes
 * tend to need the same turns. Thorough turns count through all the tiles around. */
HELPER void shift_for_turn(const vfloat *at, u32 axes, u32 turn, bool is_thorough, vuint *shift) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    vuint bit = splat(1);
    UNROLL
    for (u32 other = 0; other < 3; other++)
      if (other < axes && other != axis)
        bit += bit & where_negative(bits_of_floats(depths_of(at[other])) - (u32)(other < axis) -
                                    bits_of_floats(depths_of(at[axis])));
    const vuint nearer_side = where_negative(bits_of_floats(at[axis] - 0.5F * TILE_STEPS)) | 1;
    const u32 digit = turn / (axis == 0 ? 1 : axis == 1 ? 3 : 9) % 3;
    shift[axis] = axis >= axes  ? splat(0)
                  : is_thorough ? splat(digit == 2 ? ~0U : digit)
                                : nearer_side & where_negative(0 - (bit & turn));
  }
}

HELPER vuint members_of(const u32 *values, const u32 *members) {
  u32 chosen[LANES];
  UNROLL
  for (u32 lane = 0; lane < LANES; lane++)
    chosen[lane] = values[members[lane]];
  return load_lanes(chosen);
}

/* For the `lanes` of `members`, searches the tiles on the nearer sides. If that finds nothing
 * within reach, which is rare, all that are near enough are searched whole. */
HELPER void search_around(const objects_map *map, const row_lists *lists, u32 axes,
                          const u32 *members, u32 lanes, probes *aimed, nearest_search *search) {
  lattice_lines own[3];
  vfloat at[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    own[axis].lap = members_of(search->laps[axis], members);
    own[axis].rest = members_of(search->rests[axis], members);
    at[axis] = floats_of_bits(members_of(search->at[axis], members));
  }
  vuint nearest = members_of(search->squared, members);
  const u32 near_tiles = 1U << axes;
  for (u32 turn = 1; turn < near_tiles + (axes == 3 ? 27 : 9); turn++) {
    if (turn == near_tiles)
      lanes &= negative_lanes(bits_of_float(map->layout.reach * map->layout.reach) - nearest);
    if (!lanes)
      break;
    const bool is_thorough = turn >= near_tiles;
    vuint shift[3];
    shift_for_turn(at, axes, is_thorough ? turn - near_tiles : turn, is_thorough, shift);
    const u32 asking = turn == near_tiles
                           ? lanes
                           : lanes & lanes_open_to(at, nearest, axes, shift, map->layout.shared);
    /* If the second side is too far, so are all that follow. */
    if (!asking) {
      turn = turn <= 2 ? near_tiles - 1 : turn;
      continue;
    }
    lattice_lines lines[3];
    vfloat there[3];
    UNROLL
    for (u32 axis = 0; axis < 3; axis++) {
      lines[axis] = lines_shifted(&map->tiling, axis, own[axis], shift[axis]);
      there[axis] = at[axis] - convert_to_floats(shift[axis] << TILE_BITS);
    }
    aim_probes(map, axes, lines, there, is_thorough, aimed, 0);
    u32 ways[LANES];
    store_lanes(ways, (shift[0] & 3) | (shift[1] & 3) << 2 | (shift[2] & 3) << 4);
    for (u32 left = asking; left; left &= left - 1)
      fetch_window(map, lists, axes, is_thorough, aimed, lowest_one(left));
    for (u32 left = asking; left; left &= left - 1) {
      const u32 lane = lowest_one(left);
      const u32 member = members[lane];
      u32 squared;
      u32 listed;
      scan_window(lists, axes, aimed, lane, &squared, &listed);
      const u32 nearer = 0 - (u32)(squared < search->squared[member]);
      search->squared[member] ^= (search->squared[member] ^ squared) & nearer;
      search->listed[member] ^= (search->listed[member] ^ listed) & nearer;
      search->ways[member] ^= (search->ways[member] ^ ways[lane]) & nearer;
    }
    nearest = members_of(search->squared, members);
  }
}

/* Most positions need only their own tile. The others are gathered into whole vectors. */
HELPER void find_nearest(const objects_map *map, const row_lists *lists, u32 axes, u32 count,
                         nearest_search *search) {
  probes aimed;
  for (u32 first = 0; first < count; first += LANES) {
    lattice_lines lines[3];
    vfloat at[3];
    UNROLL
    for (u32 axis = 0; axis < 3; axis++) {
      lines[axis].lap = load_lanes(search->laps[axis] + first);
      lines[axis].rest = load_lanes(search->rests[axis] + first);
      at[axis] = floats_of_bits(load_lanes(search->at[axis] + first));
    }
    aim_probes(map, axes, lines, at, false, &aimed, first);
    store_lanes(search->ways + first, splat(0));
  }
  for (u32 probe = 0; probe < count && (BATCH == LANES || probe < FETCH_AHEAD); probe++)
    fetch_window(map, lists, axes, false, &aimed, probe);
  for (u32 probe = 0; probe < count; probe++) {
    if (BATCH > LANES && probe + 2 * FETCH_AHEAD < count)
      PREFETCH(lists->starts + aimed.firsts[probe + 2 * FETCH_AHEAD] + ROW_REACH_COLUMNS);
    if (BATCH > LANES && probe + FETCH_AHEAD < count)
      fetch_window(map, lists, axes, false, &aimed, probe + FETCH_AHEAD);
    scan_window(lists, axes, &aimed, probe, &search->squared[probe], &search->listed[probe]);
  }
  u32 open[BATCH + LANES];
  u32 open_count = 0;
  for (u32 first = 0; first < count; first += LANES) {
    vfloat sure = splat_float(map->layout.reach);
    UNROLL
    for (u32 axis = 0; axis < 3; axis++)
      if (axis < axes)
        sure = float_min(sure, depths_of(floats_of_bits(load_lanes(search->at[axis] + first))) +
                                   map->layout.shared);
    const u32 lanes =
        negative_lanes(bits_of_floats(sure * sure) - load_lanes(search->squared + first));
    store_selected(open + open_count, lane_numbers() + first, lanes);
    open_count += count_ones(lanes);
  }
  store_lanes(open + open_count, splat(0));
  for (u32 first = 0; first < open_count; first += LANES)
    search_around(map, lists, axes, open + first, (1U << lesser(LANES, open_count - first)) - 1,
                  &aimed, search);
}

#endif

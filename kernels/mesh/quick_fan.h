/* A point's small triangles, from floats, with one later neighbour in each lane.
 *
 * Of the points left of an edge, the one that sees it under the widest angle makes its triangle,
 * and the edge is Delaunay if that angle and the widest on the right add up to less than a half
 * turn. Angles are compared by their cotangents. Any close call is left to exact_fan.h, so this
 * code may divide: how a device rounds changes no result. */
#ifndef STREW_MESH_QUICK_FAN_H
#define STREW_MESH_QUICK_FAN_H

#include "mesh/home.h"

/* A fan is up to five triangles of 12 bits, the first lowest: two bits of the square each. */
enum { FAN_CAPACITY = 5, MAX_NEAR = 32 };
#define DOUBTFUL_FAN (~(u64)0)

#define NO_ANGLE 1e30F

typedef struct widest_angles {
  vfloat left; /* Its lowest bits are the neighbour's number. */
  vfloat second_left, right;
} widest_angles;

HELPER widest_angles find_widest(vuint edges, const u32 *offsets, u32 count) {
  const vuint normals = edges << 16 | (0U - (edges >> 16)) << 16 >> 16;
  const vfloat none = splat_float(NO_ANGLE);
  widest_angles widest = {none, none, none};
  for (u32 other = 0; other < count; other++) {
    const vuint apex = splat(offsets[other]);
    const vuint sine = pair_dot(normals, apex);
    const vuint cosine = pair_dot(apex, pair_subtract(apex, edges));
    /* The small terms give an edge's own end, where both are 0, an angle of next to nothing. */
    const vfloat height = floats_of_bits(bits_of_floats(convert_to_floats(sine)) & 0x7FFFFFFFU);
    const vfloat cotangent = (convert_to_floats(cosine) + 0.5F) / (height + 1e-6F);
    const vfloat numbered =
        floats_of_bits((bits_of_floats(cotangent) & ~(u32)(MAX_NEAR - 1)) | other);
    const vfloat left = blend_floats(where_negative(sine), none, numbered);
    widest.right = float_min(widest.right, blend_floats(where_negative(sine), cotangent, none));
    widest.second_left = float_min(widest.second_left, float_max(widest.left, left));
    widest.left = float_min(widest.left, left);
  }
  return widest;
}

/* Returns the fan of triangles in which the point comes first, or DOUBTFUL_FAN. */
HELPER u64 quick_fan(const lattice *grid, GLOBAL const u32 *cells, home own, u32 *triangle_count) {
  const u64 near = neighbours_of(grid, cells, own);
  const u32 later_count = count_ones((u32)(near >> HOME_BIT));
  u32 offsets[MAX_NEAR];
  for (u32 first = 0; first < MAX_NEAR; first += LANES)
    store_lanes(offsets + first, splat(0));
  u32 bits[MAX_NEAR];
  u32 count = 0;
  for (u64 rest = near >> HOME_BIT | near << (64 - HOME_BIT); rest; rest &= rest - 1, count++) {
    bits[count] = (lowest_one(rest) + HOME_BIT) & 63;
    offsets[count] = cells[own.square + offset_of_bit(bits[count], grid->stride)];
  }
  for (u32 first = 0; first < count; first += LANES)
    store_lanes(offsets + first, pair_subtract(load_lanes(offsets + first), splat(own.point)));
  /* A point on a wall is up to half a step from its lattice position. */
  const float margin = own.clearance > 3 * SPACING ? 0x1p-10F : 0x1p-7F;
  u64 fan = 0;
  u32 found = 0;
  for (u32 first = 0; first < later_count; first += LANES) {
    const vuint edges = load_lanes(offsets + first);
    const widest_angles widest = find_widest(edges, offsets, count);
    const vfloat bounded = float_min(float_max(widest.left, splat_float(-4.0F)), splat_float(4.0F));
    const vfloat diameter_squared =
        convert_to_floats(pair_dot(edges, edges)) * (bounded * bounded + 1.0F);
    const vfloat slack = widest.left + widest.right;
    const vuint is_possible = bits_of_floats(diameter_squared - 4 * SMALL_RADIUS * SMALL_RADIUS *
                                                                    (float)SPACING_SQUARED) &
                              bits_of_floats(-margin - slack) &
                              (lane_numbers() + first - later_count);
    const vuint is_close =
        bits_of_floats(float_min(slack, widest.second_left - widest.left) - margin);
    if (negative_lanes(is_possible & is_close))
      return DOUBTFUL_FAN;
    const vuint apex_numbers = bits_of_floats(widest.left) & (u32)(MAX_NEAR - 1);
    u32 apexes[LANES];
    store_lanes(apexes, apex_numbers);
    for (u32 lanes = negative_lanes(is_possible & (apex_numbers - later_count)); lanes;
         lanes &= lanes - 1, found++) {
      const u32 lane = lowest_one(lanes);
      fan |= (u64)(bits[first + lane] | bits[apexes[lane]] << 6) << (12 * found & 63);
    }
  }
  *triangle_count = found;
  return found <= FAN_CAPACITY ? fan : DOUBTFUL_FAN;
}

#endif

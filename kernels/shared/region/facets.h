/* Exact tests on facets: the edges of a polygon, with 2 axes, or the triangles of a mesh, with 3.
 * Where a point is nudged, it counts as moved by (e, e^2, e^3) for a vanishing e. No line through
 * such a point along an axis meets a vertex or a triangle's edge. */
#ifndef STREW_REGION_FACETS_H
#define STREW_REGION_FACETS_H

#include "shared/predicates.h"
#include "shared/region/map.h"

#if defined(VARIANT) && VARIANT
#define IS_FLAT(axes) (REGION_SHAPE(0) == REGION_POLYGON)
#else
#define IS_FLAT(axes) ((axes) == 2)
#endif

/* Its front is to the right of an edge, and where a triangle looks anticlockwise. */
typedef struct region_facet {
  i64 corners[3][3]; /* An edge's third corner repeats its second, and its z is 0. */
  i64 low[3], high[3];
} region_facet;

/* `record` is where the facet lists its corners' places. A coordinate is two words. */
HELPER void facet_load(region_facet *facet, GLOBAL const u32 *words, u32 record, u32 axes) {
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    GLOBAL const u32 *own = words + words[record + lesser(corner, axes - 1)];
    UNROLL
    for (u32 axis = 0; axis < 3; axis++) {
      const i64 value = axis < axes ? (i64)((u64)own[2 * axis + 1] << 32 | own[2 * axis]) : 0;
      facet->corners[corner][axis] = value;
      facet->low[axis] = corner ? lesser_wide(facet->low[axis], value) : value;
      facet->high[axis] = corner ? greater_wide(facet->high[axis], value) : value;
    }
  }
}

HELPER bool facet_box_meets(const region_facet *facet, const i64 *low, const i64 *high) {
  return facet->low[0] <= high[0] && facet->high[0] >= low[0] && facet->low[1] <= high[1] &&
         facet->high[1] >= low[1] && facet->low[2] <= high[2] && facet->high[2] >= low[2];
}

HELPER i32 facet_sign(i64 value) { return (value > 0) - (value < 0); }

/* The turn from a over b to (at_u, at_v), in the plane of axes u and v. */
HELPER i32 facet_turn(const i64 *a, const i64 *b, u32 u, u32 v, i64 at_u, i64 at_v) {
  const spot along = {b[u] - a[u], b[v] - a[v]};
  const spot to = {at_u - a[u], at_v - a[v]};
  return turn(along, to);
}

/* The sign of the normal along one axis. */
HELPER i32 facet_facing(const region_facet *facet, u32 axes, u32 axis) {
  const i64 *a = facet->corners[0];
  const i64 *b = facet->corners[1];
  if (IS_FLAT(axes))
    return facet_sign(axis ? a[0] - b[0] : b[1] - a[1]);
  const u32 u = (axis + 1) % 3;
  const u32 v = (axis + 2) % 3;
  return facet_turn(a, b, u, v, facet->corners[2][u], facet->corners[2][v]);
}

RARELY_CALLED i32 facet_exact_side(const region_facet *facet, const i64 *point) {
  const i64 *a = facet->corners[0];
  const i64 *b = facet->corners[1];
  const i64 *c = facet->corners[2];
  big sum = big_of(0);
  ROLLED
  for (u32 axis = 0; axis < 3; axis++) {
    const u32 u = (axis + 1) % 3;
    const u32 v = (axis + 2) % 3;
    const big normal = two_products(b[u] - a[u], c[v] - a[v], a[v] - b[v], c[u] - a[u]);
    const big offset = big_of(point[axis] - a[axis]);
    add_product(&sum, &normal, &offset);
  }
  return sign_of(sum);
}

/* 1 in front of the facet's line or plane, -1 behind it, 0 on it. */
HELPER i32 facet_side(const region_facet *facet, u32 axes, const i64 *point) {
  const i64 *a = facet->corners[0];
  const i64 *b = facet->corners[1];
  const i64 *c = facet->corners[2];
  if (IS_FLAT(axes))
    return -facet_turn(a, b, 0, 1, point[0], point[1]);
  float sum = 0;
  float size = 0;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const u32 u = (axis + 1) % 3;
    const u32 v = (axis + 2) % 3;
    const float left = roughly(b[u] - a[u]) * roughly(c[v] - a[v]);
    const float right = roughly(b[v] - a[v]) * roughly(c[u] - a[u]);
    const float offset = roughly(point[axis] - a[axis]);
    sum += offset * (left - right);
    size += magnitude(offset) * (magnitude(left) + magnitude(right));
  }
  if (magnitude(sum) > FLOAT_DOUBT * size + 1e-35F)
    return sum > 0 ? 1 : -1;
  return size == 0 ? 0 : facet_exact_side(facet, point);
}

/* Whether the line through the nudged point along `axis` passes through the facet. */
HELPER bool facet_is_pierced(const region_facet *facet, u32 axes, const i64 *point, u32 axis) {
  const u32 u = axis == 0 ? 1 : 0;
  const u32 v = axis == 2 ? 1 : 2;
  if (point[u] < facet->low[u] || point[u] >= facet->high[u])
    return false;
  if (IS_FLAT(axes))
    return true;
  if (point[v] < facet->low[v] || point[v] >= facet->high[v])
    return false;
  i32 first = 0;
  ROLLED
  for (u32 edge = 0; edge < 3; edge++) {
    const i64 *a = facet->corners[edge];
    const i64 *b = facet->corners[(edge + 1) % 3];
    i32 side = facet_turn(a, b, u, v, point[u], point[v]);
    side = side ? side : facet_sign(a[v] != b[v] ? a[v] - b[v] : b[u] - a[u]);
    first = edge ? first : side;
    if (!side || side != first)
      return false;
  }
  return true;
}

/* What the facet adds to the winding number when a nudged point moves up `axis` to `end`. */
HELPER i32 facet_crossing(const region_facet *facet, u32 axes, const i64 *start, u32 axis,
                          i64 end) {
  if (end < facet->low[axis] || start[axis] > facet->high[axis] ||
      !facet_is_pierced(facet, axes, start, axis))
    return 0;
  i64 point[3] = {start[0], start[1], start[2]};
  i32 change = 0;
  ROLLED
  for (u32 is_end = 0; is_end < 2; is_end++) {
    i32 side = facet_side(facet, axes, point);
    ROLLED
    for (u32 nudge = 0; !side && nudge < axes; nudge++)
      side = facet_facing(facet, axes, nudge);
    change = (side < 0) - change;
    point[axis] = end;
  }
  return change;
}

/* Whether the facet meets a box that its own box meets, walls included. They are apart only if the
 * facet's plane parts them, or one of its edges does when seen along an axis. */
HELPER bool facet_meets(const region_facet *facet, u32 axes, const i64 *low, const i64 *high) {
  i32 facing[3] = {0, 0, 0};
  ROLLED
  for (u32 axis = 0; axis < axes; axis++)
    facing[axis] = facet_facing(facet, axes, axis);
  ROLLED
  for (i32 side = -1; side <= 1; side += 2) {
    i64 farthest[3];
    for (u32 axis = 0; axis < 3; axis++)
      farthest[axis] = facing[axis] == side ? high[axis] : low[axis];
    if (facet_side(facet, axes, farthest) == -side)
      return false;
  }
  ROLLED
  for (u32 test = 0; !IS_FLAT(axes) && test < 9; test++) {
    const u32 u = (test / 3 + 1) % 3;
    const u32 v = (test / 3 + 2) % 3;
    const bool is_reversed = facing[test / 3] < 0;
    const i64 *a = facet->corners[(test + is_reversed) % 3];
    const i64 *b = facet->corners[(test + !is_reversed) % 3];
    if (facet_turn(a, b, u, v, b[v] > a[v] ? low[u] : high[u], b[u] > a[u] ? high[v] : low[v]) < 0)
      return false;
  }
  return true;
}

#endif

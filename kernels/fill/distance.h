/* How far points are from a body: below 0 inside it. */
#ifndef STREW_FILL_DISTANCE_H
#define STREW_FILL_DISTANCE_H

#include "fill/args.h"
#include "shared/numbers.h"

#if defined(VARIANT) && VARIANT
#define FILL_VARIANT_IS(which) (VARIANT - 1 == (which))
#else
#define FILL_VARIANT_IS(which) false
#endif
#define FILL_HAS_FLAT                                                        \
  (!FILL_VARIANT_IS(FILL_ONLY_ROUND) && !FILL_VARIANT_IS(FILL_ONLY_SOLID) && \
   !FILL_VARIANT_IS(FILL_IN_MESH))
#define FILL_HAS_SOLID (!FILL_VARIANT_IS(FILL_ONLY_ROUND) && !FILL_VARIANT_IS(FILL_ONLY_FLAT))

/* A body as seen from some position. */
typedef struct fill_view {
  float at[3];
  float radius;
  float frame[3][3]; /* Where its own x, y and z point. */
  GLOBAL const fill_form *form;
  GLOBAL const fill_part *parts;
} fill_view;

/* In two halves, since devices convert only short integers alike. */
HELPER float fill_length(i64 steps) {
  const i64 high = (steps + 0x80000000L) >> 32;
  return (float)(i32)high * (0x1p32F * FILL_PER_STEP) + (float)(i32)steps * FILL_PER_STEP;
}

HELPER float fill_dot(const float *a, const float *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Sets the body's place and radius. On a line, sizes differ by more than floats can span, so a
 * long segment is cut down to its part near `from`. */
HELPER void fill_locate(const fill_world *world, GLOBAL const fill_body *body, const i64 *from,
                        fill_view *view) {
  const i64 along = body->at[0] - from[0];
  if (world->axes == 1) {
    const i64 kept = lesser_wide(body->at[1], (i64)4 << world->side_bits);
    const i64 shift = lesser_wide(body->at[1] - kept, along < 0 ? -along : along);
    view->at[0] = fill_length(along < 0 ? along + shift : along - shift);
    view->at[1] = view->at[2] = 0;
    view->radius = fill_length(kept);
    return;
  }
  view->at[0] = fill_length(along);
  view->at[1] = fill_length(body->at[1] - from[1]);
  view->at[2] = world->axes == 3 ? fill_length(body->at[2] - from[2]) : 0;
  view->radius = body->radius;
}

HELPER void fill_orient(u32 axes, float x, float y, float z, float w, fill_view *view) {
  const bool is_flat = axes < 3;
  view->frame[0][0] = is_flat ? x : 1 - 2 * (y * y + z * z);
  view->frame[0][1] = is_flat ? y : 2 * (x * y + z * w);
  view->frame[0][2] = is_flat ? 0 : 2 * (x * z - y * w);
  view->frame[1][0] = is_flat ? -y : 2 * (x * y - z * w);
  view->frame[1][1] = is_flat ? x : 1 - 2 * (x * x + z * z);
  view->frame[1][2] = is_flat ? 0 : 2 * (y * z + x * w);
  view->frame[2][0] = is_flat ? 0 : 2 * (x * z + y * w);
  view->frame[2][1] = is_flat ? 0 : 2 * (y * z - x * w);
  view->frame[2][2] = is_flat ? 1 : 1 - 2 * (x * x + y * y);
}

/* Sets the rest of the view. */
HELPER void fill_look(u32 axes, GLOBAL const fill_body *body, GLOBAL const fill_form *forms,
                      GLOBAL const fill_part *parts, fill_view *view) {
  fill_orient(axes, body->turn[0], body->turn[1], body->turn[2], body->turn[3], view);
  view->form = forms + body->form;
  view->parts = parts + view->form->first_part;
}

/* Where a point of its form lies. */
HELPER void fill_point_of(const fill_view *view, GLOBAL const float *own, float *point) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    point[axis] = view->at[axis] +
                  view->radius * (own[0] * view->frame[0][axis] + own[1] * view->frame[1][axis] +
                                  own[2] * view->frame[2][axis]);
}

/* The tiny term keeps subnormals out. */
HELPER vfloat fill_root(vfloat square) {
  square = square + 1e-30F;
  vfloat guess = floats_of_bits(ROOT_GUESS(bits_of_floats(square)));
  guess *= 1.5F - 0.5F * square * guess * guess;
  guess *= 1.5F - 0.5F * square * guess * guess;
  const vfloat root = square * guess;
  return root + 0.5F * guess * (square - root * root);
}

HELPER vfloat fill_between(vfloat value, float low, float high) {
  return float_min(float_max(value, splat_float(low)), splat_float(high));
}

/* From here on, points are along the body's own axes, from its centre. */
HELPER vfloat fill_square_to_edges(const fill_view *view, vfloat x, vfloat y, vfloat z) {
  vfloat least = splat_float(1e30F);
  for (u32 index = 0; index < view->form->edge_count; index++) {
    GLOBAL const fill_part *edge = view->parts + index;
    vfloat u = x - edge->from[0] * view->radius;
    vfloat v = y - edge->from[1] * view->radius;
    vfloat w = z - edge->from[2] * view->radius;
    const vfloat along = fill_between(u * edge->way[0] + v * edge->way[1] + w * edge->way[2], 0,
                                      edge->length * view->radius);
    u -= along * edge->way[0];
    v -= along * edge->way[1];
    w -= along * edge->way[2];
    least = float_min(least, u * u + v * v + w * w);
  }
  return least;
}

/* Inside is where a ray along x crosses an odd number of edges. */
HELPER vfloat fill_to_polygon(const fill_view *view, vfloat x, vfloat y) {
  vfloat least = splat_float(1e30F);
  vuint crossings = splat(0);
  for (u32 index = 0; index < view->form->edge_count; index++) {
    GLOBAL const fill_part *edge = view->parts + index;
    const vfloat u = x - edge->from[0] * view->radius;
    const vfloat v = y - edge->from[1] * view->radius;
    const vfloat along = u * edge->way[0] + v * edge->way[1];
    const vfloat across = v * edge->way[0] - u * edge->way[1];
    const vfloat beyond = along - fill_between(along, 0, edge->length * view->radius);
    const vuint past_end = bits_of_floats(y - edge->to[1] * view->radius);
    crossings ^= (bits_of_floats(v) ^ past_end) & (bits_of_floats(across) ^ past_end);
    least = float_min(least, across * across + beyond * beyond);
  }
  const u32 sign = view->form->is_open ? 0 : 0x80000000U;
  return floats_of_bits(bits_of_floats(fill_root(least)) | (crossings & sign));
}

/* The nearest point is on an edge, or else on the plane that is farthest behind the point. */
HELPER vfloat fill_to_hull(const fill_view *view, vfloat x, vfloat y, vfloat z) {
  GLOBAL const fill_part *planes = view->parts + view->form->edge_count;
  vfloat height = splat_float(-1e30F);
  vfloat foot[3] = {x, y, z};
  for (u32 index = 0; index < view->form->plane_count; index++) {
    GLOBAL const float *normal = planes[index].way;
    const vfloat own =
        x * normal[0] + y * normal[1] + z * normal[2] - planes[index].length * view->radius;
    const vuint is_higher = where_negative(bits_of_floats(height - own));
    height = float_max(height, own);
    foot[0] = blend_floats(is_higher, x - own * normal[0], foot[0]);
    foot[1] = blend_floats(is_higher, y - own * normal[1], foot[1]);
    foot[2] = blend_floats(is_higher, z - own * normal[2], foot[2]);
  }
  const vfloat doubt = (height + 2 * view->radius) * (FILL_PAD / 4);
  vuint is_off = splat(0);
  for (u32 index = 0; index < view->form->plane_count; index++) {
    GLOBAL const float *normal = planes[index].way;
    is_off |= bits_of_floats(doubt + planes[index].length * view->radius -
                             (foot[0] * normal[0] + foot[1] * normal[1] + foot[2] * normal[2]));
  }
  is_off &= ~bits_of_floats(height);
  if (!negative_lanes(is_off))
    return height;
  return blend_floats(where_negative(is_off), fill_root(fill_square_to_edges(view, x, y, z)),
                      height);
}

HELPER vfloat fill_to_round(const fill_view *view, vfloat x, vfloat y, vfloat z) {
  const vfloat out = fill_root(x * x + y * y + z * z);
  const float hole = view->form->inner * view->radius;
  return hole > 0 ? float_max(out - view->radius, hole - out) : out - view->radius;
}

HELPER vfloat fill_to_tube(const fill_view *view, vfloat x, vfloat y, vfloat z) {
  const float inner = view->form->inner * view->radius;
  vfloat flat = x * x + y * y;
  if (view->form->type == FILL_TORUS) {
    flat = fill_root(flat) - inner;
    flat *= flat;
  } else {
    z -= fill_between(z, -inner, inner);
  }
  return fill_root(flat + z * z) - view->form->thickness * view->radius;
}

/* Here the points are as the body is seen. */
RARELY_CALLED vfloat fill_distances(const fill_view *view, vfloat east, vfloat north, vfloat up) {
  east -= view->at[0];
  north -= view->at[1];
  up -= view->at[2];
  GLOBAL const fill_form *form = view->form;
  if (form->type == FILL_WALL)
    return east * form->anchor[0] + north * form->anchor[1] + up * form->anchor[2];
  const vfloat x = east * view->frame[0][0] + north * view->frame[0][1] + up * view->frame[0][2];
  const vfloat y = east * view->frame[1][0] + north * view->frame[1][1] + up * view->frame[1][2];
  const vfloat z = east * view->frame[2][0] + north * view->frame[2][1] + up * view->frame[2][2];
  if (FILL_HAS_FLAT && form->type == FILL_POLYGON)
    return fill_to_polygon(view, x, y);
  if (FILL_HAS_SOLID && form->type == FILL_HULL)
    return fill_to_hull(view, x, y, z);
  const vfloat distance = FILL_HAS_SOLID && form->type != FILL_ROUND
                              ? fill_to_tube(view, x, y, z)
                              : fill_to_round(view, east, north, up);
  return form->is_outside ? -distance : distance;
}

HELPER float fill_distance(const fill_view *view, const float *point) {
  float distances[LANES];
  store_floats(distances, fill_distances(view, splat_float(point[0]), splat_float(point[1]),
                                         splat_float(point[2])));
  return distances[0];
}

#endif

/* Whether a shape overlaps a body, by their true outlines. The region's border is made of bodies,
 * so this is both of the paper's tests. Each errs only towards an overlap, by about the pad. */
#ifndef STREW_FILL_OVERLAP_H
#define STREW_FILL_OVERLAP_H

#include "fill/distance.h"
#include "shared/predicates.h"

HELPER float fill_pad(float radius, float other_radius) {
  return (radius + other_radius) * FILL_PAD + 4 * FILL_PER_STEP;
}

/* Sets `own` to a point or a direction along the body's axes. */
HELPER void fill_turn_into(const fill_view *view, const float *given, float *own) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    own[axis] = fill_dot(given, view->frame[axis]);
}

/* Sets `own` to a point of one body's form, along another's axes and from its centre. */
HELPER void fill_carry(const fill_view *from, GLOBAL const float *given, const fill_view *to,
                       float *own) {
  float point[3];
  fill_point_of(from, given, point);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    point[axis] -= to->at[axis];
  fill_turn_into(to, point, own);
}

/* The other body is in one piece, so it meets a ring unless it is all outside or all within. */
HELPER bool fill_meets_round(const fill_view *round, const fill_view *other, float pad) {
  if (fill_distance(other, round->at) >= round->radius + pad)
    return false;
  const float hole = round->form->inner * round->radius - pad;
  if (hole <= 0 || other->form->is_outside)
    return true;
  float point[3];
  if (!FILL_HAS_FLAT || other->form->type == FILL_ROUND) {
    for (u32 axis = 0; axis < 3; axis++)
      point[axis] = other->at[axis] - round->at[axis];
    const float room = hole - other->radius;
    return room <= 0 || fill_dot(point, point) >= room * room;
  }
  for (u32 end = 0; end < other->form->edge_count + other->form->is_open; end++) {
    fill_carry(other, end < other->form->edge_count ? other->parts[end].from : other->parts->to,
               round, point);
    if (fill_dot(point, point) >= hole * hole)
      return true;
  }
  return false;
}

HELPER bool fill_both_beyond(float first, float second, float low, float high) {
  return lower_of(first, second) > high || higher_of(first, second) < low;
}

/* Two edges are apart if one lies to a side of the other, or past an end of it. */
HELPER bool fill_edges_cross(const fill_view *shape, const fill_view *other, float pad) {
  const float radius = shape->radius;
  const float cosine = fill_dot(other->frame[0], shape->frame[0]);
  const float sine = fill_dot(other->frame[0], shape->frame[1]);
  for (u32 outer = 0; outer < other->form->edge_count; outer++) {
    GLOBAL const fill_part *far = other->parts + outer;
    float from[3];
    fill_carry(other, far->from, shape, from);
    const float way[2] = {cosine * far->way[0] - sine * far->way[1],
                          sine * far->way[0] + cosine * far->way[1]};
    const float length = far->length * other->radius;
    const float aside = from[1] * way[0] - from[0] * way[1];
    const float ahead = from[0] * way[0] + from[1] * way[1];
    if (magnitude(aside) > radius + pad ||
        fill_both_beyond(ahead, ahead + length, -radius - pad, radius + pad))
      continue;
    for (u32 inner = 0; inner < shape->form->edge_count; inner++) {
      GLOBAL const fill_part *edge = shape->parts + inner;
      if (fill_both_beyond((edge->from[1] * way[0] - edge->from[0] * way[1]) * radius,
                           (edge->to[1] * way[0] - edge->to[0] * way[1]) * radius, aside - pad,
                           aside + pad))
        continue;
      const float u = from[0] - edge->from[0] * radius;
      const float v = from[1] - edge->from[1] * radius;
      const float across = v * edge->way[0] - u * edge->way[1];
      const float along = u * edge->way[0] + v * edge->way[1];
      if (!fill_both_beyond(across,
                            across + length * (way[1] * edge->way[0] - way[0] * edge->way[1]), -pad,
                            pad) &&
          !fill_both_beyond(along, along + length * (way[0] * edge->way[0] + way[1] * edge->way[1]),
                            -pad, edge->length * radius + pad))
        return true;
    }
  }
  return false;
}

/* Whether some of an edge of one hull is behind all the planes of another. Where it enters and
 * where it leaves are kept as fractions. */
HELPER bool fill_edges_pierce(const fill_view *edged, const fill_view *solid, float pad) {
  GLOBAL const fill_part *planes = solid->parts + solid->form->edge_count;
  for (u32 edge = 0; edge < edged->form->edge_count; edge++) {
    float from[3];
    float to[3];
    fill_carry(edged, edged->parts[edge].from, solid, from);
    fill_carry(edged, edged->parts[edge].to, solid, to);
    float enter[2] = {0, 1};
    float leave[2] = {1, 1};
    u32 index = 0;
    for (; index < solid->form->plane_count; index++) {
      const float normal[3] = {planes[index].way[0], planes[index].way[1], planes[index].way[2]};
      const float level = planes[index].length * solid->radius + pad;
      const float start = fill_dot(from, normal) - level;
      const float end = fill_dot(to, normal) - level;
      if (start > 0 && end <= 0 && start * enter[1] > enter[0] * (start - end)) {
        enter[0] = start;
        enter[1] = start - end;
      }
      if (end > 0 && start <= 0 && -start * leave[1] < leave[0] * (end - start)) {
        leave[0] = -start;
        leave[1] = end - start;
      }
      if ((start > 0 && end > 0) || enter[0] * leave[1] > leave[0] * enter[1])
        break;
    }
    if (index == solid->form->plane_count)
      return true;
  }
  return false;
}

/* The circle middle + u cos + v sin, or the line from middle - u to middle + u. */
typedef struct fill_path {
  float middle[3], u[3], v[3];
  float length;
  bool is_circle;
} fill_path;

enum { FILL_PATH_LEVELS = 4, FILL_PATH_PIECES = 16 };

/* `share` runs from -1 to 1. */
HELPER vfloat fill_distances_on(const fill_path *path, vfloat share, const fill_view *view) {
  vfloat along_u = share;
  vfloat along_v = splat_float(0);
  if (path->is_circle) {
    const vfloat angle = share * 0.785398163F;
    const vfloat square = angle * angle;
    const vfloat sine =
        angle * (1 + square * (-1.66666667e-1F +
                               square * (8.33333333e-3F +
                                         square * (-1.98412698e-4F + square * 2.75573192e-6F))));
    const vfloat cosine =
        1 + square * (-0.5F +
                      square * (4.16666667e-2F + square * (-1.38888889e-3F + square * 2.46e-5F)));
    const vfloat half_u = cosine * cosine - sine * sine;
    const vfloat half_v = 2 * sine * cosine;
    along_u = half_u * half_u - half_v * half_v;
    along_v = 2 * half_u * half_v;
  }
  return fill_distances(view, path->middle[0] + along_u * path->u[0] + along_v * path->v[0],
                        path->middle[1] + along_u * path->u[1] + along_v * path->v[1],
                        path->middle[2] + along_u * path->u[2] + along_v * path->v[2]);
}

/* Whether the path comes within `gap` of the body. A piece is clear if its middle has half its
 * length to spare, and is otherwise cut in 16. The last level's half length counts as touching. */
RARELY_CALLED bool fill_path_meets(const fill_path *path, const fill_view *view, float gap) {
  const float limit = gap + path->length * 0x1p-17F;
  u64 doubtful = 0; /* 16 bits a level, the current one lowest. */
  u32 level = 0;
  for (u32 piece = 0;;) {
    const float half_share = float_of_bits((127 - 4 - 4 * level) << 23);
    doubtful <<= FILL_PATH_PIECES;
    for (u32 first = 0; first < FILL_PATH_PIECES; first += LANES) {
      const vuint own = lane_numbers() + (piece * FILL_PATH_PIECES + first);
      const vfloat distances =
          fill_distances_on(path, convert_to_floats(2 * own + 1) * half_share - 1, view);
      if (negative_lanes(bits_of_floats(distances - limit)))
        return true;
      if (level + 1 < FILL_PATH_LEVELS)
        doubtful |=
            negative_lanes(bits_of_floats(distances - (gap + path->length * half_share * 0.5F)))
            << first;
    }
    if (!doubtful)
      return false;
    for (; !(doubtful & 0xFFFF); doubtful >>= FILL_PATH_PIECES) {
      level--;
      piece /= FILL_PATH_PIECES;
    }
    piece = piece * FILL_PATH_PIECES + lowest_one(doubtful);
    doubtful &= doubtful - 1;
    level++;
  }
}

/* A torus or a rod is all that lies near a path. A hull stays inside a torus if its edges do. */
HELPER bool fill_paths_meet(const fill_view *view, const fill_view *other, float pad) {
  GLOBAL const fill_form *form = view->form;
  const bool is_hull = form->type == FILL_HULL;
  const float inner = form->inner * view->radius;
  for (u32 index = 0; index < (is_hull ? form->edge_count : 1); index++) {
    fill_path path;
    path.is_circle = form->type == FILL_TORUS;
    path.length = is_hull ? view->parts[index].length * view->radius
                          : inner * (path.is_circle ? 6.2831855F : 2);
    if (is_hull) {
      fill_point_of(view, view->parts[index].from, path.middle);
      fill_point_of(view, view->parts[index].to, path.v);
    }
    for (u32 axis = 0; axis < 3; axis++) {
      path.u[axis] = is_hull ? (path.v[axis] - path.middle[axis]) * 0.5F
                             : view->frame[path.is_circle ? 0 : 2][axis] * inner;
      path.middle[axis] = is_hull ? path.middle[axis] + path.u[axis] : view->at[axis];
      path.v[axis] = view->frame[1][axis] * inner;
    }
    if (fill_path_meets(&path, other, form->thickness * view->radius + pad))
      return true;
  }
  return false;
}

/* What is inside `outside` is convex. */
HELPER bool fill_corners_leave(const fill_view *shape, const fill_view *outside, float pad) {
  const u32 ends = shape->form->type == FILL_HULL ? 2 : 1;
  for (u32 index = 0; index < shape->form->edge_count * ends; index++) {
    GLOBAL const fill_part *edge = shape->parts + (index >> (ends - 1));
    float corner[3];
    fill_point_of(shape, index & (ends - 1) ? edge->to : edge->from, corner);
    if (fill_distance(outside, corner) < pad)
      return true;
  }
  return false;
}

/* Whether the ball that the first holds around its anchor meets the second. */
HELPER bool fill_core_meets(const fill_view *view, const fill_view *other, float pad) {
  float anchor[3];
  fill_point_of(view, view->form->anchor, anchor);
  return fill_distance(other, anchor) < view->form->core * view->radius + pad;
}

/* The shape is seen from its own centre. */
RARELY_CALLED bool fill_views_overlap(const fill_view *shape, const fill_view *other) {
  const float pad = fill_pad(shape->radius, other->radius);
  const u32 type = shape->form->type;
  const u32 other_type = other->form->type;
  const bool is_outside = other->form->is_outside;
  if (FILL_VARIANT_IS(FILL_ONLY_ROUND) || type == FILL_ROUND ||
      (other_type == FILL_ROUND && !is_outside))
    return fill_meets_round(type == FILL_ROUND ? shape : other, type == FILL_ROUND ? other : shape,
                            pad);
  const bool is_tube = other_type >= FILL_TORUS && (!is_outside || other_type == FILL_TORUS);
  if (FILL_HAS_SOLID && (type == FILL_TORUS || is_tube)) {
    const bool is_own = type == FILL_TORUS || is_outside;
    return fill_paths_meet(is_own ? shape : other, is_own ? other : shape, pad);
  }
  if (is_outside)
    return fill_corners_leave(shape, other, pad);
  ROLLED
  for (u32 swap = 0; swap < 2; swap++)
    if (fill_core_meets(swap ? other : shape, swap ? shape : other, pad))
      return true;
  if (FILL_HAS_FLAT && type == FILL_POLYGON)
    return fill_edges_cross(shape, other, pad);
  ROLLED
  for (u32 swap = 0; FILL_HAS_SOLID && swap < 2; swap++)
    if (fill_edges_pierce(swap ? other : shape, swap ? shape : other, pad))
      return true;
  return false;
}

/* A shape that is on trial. Its view is from its own centre. */
typedef struct fill_mover {
  fill_view view;
  i64 at[3];
  bool is_ball;
} fill_mover;

HELPER void fill_start_mover(u32 axes, GLOBAL const fill_body *body, GLOBAL const fill_form *forms,
                             GLOBAL const fill_part *parts, fill_mover *mover) {
  fill_look(axes, body, forms, parts, &mover->view);
  mover->view.radius = body->radius;
  mover->is_ball = !body->form;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    mover->view.at[axis] = 0;
    mover->at[axis] = body->at[axis];
  }
}

HELPER bool fill_overlaps(const fill_world *world, const fill_mover *mover,
                          GLOBAL const fill_body *body, GLOBAL const fill_form *forms,
                          GLOBAL const fill_part *parts) {
  fill_view other;
  fill_locate(world, body, mover->at, &other);
  const float touching =
      mover->view.radius + other.radius + fill_pad(mover->view.radius, other.radius);
  const bool is_near = fill_dot(other.at, other.at) < touching * touching;
  if (!body->form && mover->is_ball)
    return is_near;
  if (!is_near && !forms[body->form].is_outside)
    return false;
  fill_view seen;
  fill_locate(world, body, mover->at, &seen);
  fill_look(world->axes, body, forms, parts, &seen);
  return fill_views_overlap(&mover->view, &seen);
}

#endif

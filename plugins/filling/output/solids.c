#include "solids.h"

enum { MOST_SIDES = 64, MOST_RUNGS = 33 };

static const int circle_sides[STREW_DETAILS] = {MOST_SIDES, 32, 16, 8};

/* A copy of an outline, scaled about a point of its plane and lifted. */
typedef struct rung {
  double scale, height;
} rung;

/* Spans a smooth skin between rungs, along a path that has the solid on its left. */
static void add_skin(strew_clay *clay, const strew_vector *path, size_t length, bool is_loop,
                     strew_vector centre, const rung *rungs, size_t count) {
  const uint32_t start = (uint32_t)clay->vertex_count;
  uint32_t below = 0;
  for (size_t level = 0; level < count; level++) {
    const rung own = rungs[level];
    const bool closes = level && own.scale == rungs->scale && own.height == rungs->height;
    const uint32_t first = closes ? start : (uint32_t)clay->vertex_count;
    const uint32_t around = own.scale > 0 ? (uint32_t)length : 1;
    for (uint32_t index = 0; !closes && index < around; index++) {
      strew_vector at =
          strew_plus(strew_times(path[index], own.scale), strew_times(centre, 1 - own.scale));
      at.z = own.height;
      strew_clay_vertex(clay, at, 0);
    }
    const uint32_t lower = level && rungs[level - 1].scale > 0 ? (uint32_t)length : 1;
    for (uint32_t side = 0; level && side + !is_loop < length; side++) {
      const uint32_t ahead = first + (side + 1) % around;
      strew_clay_triangle(clay, below + side % lower, below + (side + 1) % lower, ahead);
      strew_clay_triangle(clay, below + side % lower, ahead, first + side % around);
    }
    below = first;
  }
}

/* Around a circle, or with a crease at each of a polygon's corners. */
static void add_band(strew_clay *clay, const strew_fill_outline *outline, int detail,
                     const rung *rungs, size_t count) {
  const size_t corners = outline->head.corner_count;
  strew_vector path[MOST_SIDES];
  for (size_t corner = 0; corner < corners; corner++) {
    path[0] = outline->corners[corner];
    path[1] = outline->corners[outline->links[corner]];
    add_skin(clay, path, 2, false, outline->head.anchor, rungs, count);
  }
  if (corners)
    return;
  for (int side = 0; side < circle_sides[detail]; side++) {
    const strew_turn turn = strew_turn_by(360.0 * side / circle_sides[detail]);
    path[side] = (strew_vector){turn.cosine, turn.sine, 0};
  }
  add_skin(clay, path, (size_t)circle_sides[detail], true, (strew_vector){0, 0, 0}, rungs, count);
}

/* Part of an ellipse that starts at a scale of 1, and has its middle at that of `middle`. */
static void add_arch(strew_clay *clay, const strew_fill_outline *outline, int detail, double middle,
                     double height, int quarters) {
  rung rungs[MOST_RUNGS];
  const int steps = circle_sides[detail] / (quarters > 1 ? 8 : 4) * quarters + (detail == 3);
  for (int step = 0; step <= steps; step++) {
    const strew_turn turn = strew_turn_by(90.0 * quarters * step / steps);
    rungs[step] = (rung){middle + (1 - middle) * turn.cosine, height * turn.sine + 0.0};
  }
  rungs[0].scale = 1;
  rungs[steps].scale = quarters == 4 ? 1 : outline->head.inner;
  add_band(clay, outline, detail, rungs, (size_t)steps + 1);
}

void strew_clay_solid(strew_clay *clay, const strew_fill_outline *outline, int detail) {
  const strew_outline_head *head = &outline->head;
  if (head->type == STREW_OUTLINE_ROUND)
    strew_clay_ball(clay, (int[]){8, 4, 2, 1}[detail]);
  if (head->type == STREW_OUTLINE_TORUS)
    add_arch(clay, outline, detail, head->anchor.x, head->core, 4);
  for (size_t corner = 0; corner < head->corner_count; corner++)
    strew_clay_vertex(clay, outline->corners[corner], 0);
  for (const uint32_t *at = outline->links; at && at < outline->links + head->link_count; at += 3)
    strew_clay_triangle(clay, at[0], at[1], at[2]);
}

bool strew_has_apex(const strew_fill_outline *outline) {
  for (size_t corner = 0; corner < outline->head.corner_count; corner++)
    if (strew_cross_product(
            strew_minus(outline->corners[corner], outline->head.anchor),
            strew_minus(outline->corners[outline->links[corner]], outline->head.anchor))
            .z < 1e-9)
      return false;
  return outline->head.corner_count > 0;
}

/* The share of the way from the edge to the apex. */
static double way_to_apex(const strew_fill_outline *outline, strew_vector at) {
  const strew_vector out = strew_minus(at, outline->head.anchor);
  for (size_t corner = 0; corner < outline->head.corner_count; corner++) {
    const strew_vector from = strew_minus(outline->corners[corner], outline->head.anchor);
    const strew_vector to =
        strew_minus(outline->corners[outline->links[corner]], outline->head.anchor);
    const double past = strew_cross_product(from, out).z;
    const double before = strew_cross_product(out, to).z;
    if (past >= 0 && before >= 0)
      return 1 - (past + before) / strew_cross_product(from, to).z;
  }
  return -1;
}

double strew_raised_height(const strew_fill_outline *outline, bool has_apex,
                           strew_raise_profile profile, double x, double y) {
  const double way = has_apex ? way_to_apex(outline, (strew_vector){x, y, 0})
                              : fmin(strew_outline_depth(outline, x, y) / outline->head.core, 1);
  return way < 0                          ? way
         : profile == STREW_PROFILE_PRISM ? 1
         : profile == STREW_PROFILE_DOME  ? sqrt(way * (2 - way))
                                          : way;
}

void strew_clay_raise(strew_clay *clay, const strew_fill_outline *outline,
                      strew_raise_profile profile, int detail) {
  const double inner = outline->head.inner;
  const double ridge = inner > 0 ? (1 + inner) / 2 : 0;
  if (profile == STREW_PROFILE_PRISM)
    add_band(clay, outline, detail, (rung[]){{1, 0}, {1, 1}}, 2);
  if (outline->head.corner_count && !strew_has_apex(outline)) {
    strew_clay_caps(clay, outline, profile, detail);
    return;
  }
  if (profile == STREW_PROFILE_DOME)
    add_arch(clay, outline, detail, ridge, 1, inner > 0 ? 2 : 1);
  else if (profile == STREW_PROFILE_PRISM)
    add_band(clay, outline, detail, (rung[]){{1, 1}, {inner, 1}}, 2);
  else
    add_band(clay, outline, detail, (rung[]){{1, 0}, {ridge, 1}}, 2);
  if (inner > 0 && profile != STREW_PROFILE_DOME)
    add_band(clay, outline, detail,
             (rung[]){{profile == STREW_PROFILE_PRISM ? inner : ridge, 1}, {inner, 0}}, 2);
  add_band(clay, outline, detail, (rung[]){{inner, 0}, {1, 0}}, 2);
}

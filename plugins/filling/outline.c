#include "outline.h"

#include <string.h>

#include "built_in.h"
#include "common/angles.h"
#include "common/colors.h"
#include "common/surface.h"

const char *const strew_fill_kind_names[] = {"auto",     "ball",    "segment", "box",
                                             "triangle", "hexagon", "polygon", "star",
                                             "ring",     "torus",   "hull",    NULL};

strew_fill_kind strew_fill_kind_of(const strew_fill_shape *shape) {
  return shape->kind                                      ? shape->kind
         : shape->hull                                    ? STREW_FILL_HULL
         : shape->aspect.count                            ? STREW_FILL_BOX
         : shape->sides && shape->inner_ratio > 0         ? STREW_FILL_STAR
         : shape->sides || shape->polygon || shape->holes ? STREW_FILL_POLYGON
         : shape->inner_ratio > 0                         ? STREW_FILL_RING
                                                          : STREW_FILL_BALL;
}

double strew_outline_depth(const strew_fill_outline *outline, double x, double y) {
  if (outline->head.type == STREW_OUTLINE_ROUND) {
    const double out = sqrt(x * x + y * y);
    return outline->head.inner > 0 ? fmin(1 - out, out - outline->head.inner) : 1 - out;
  }
  double least = INFINITY;
  bool is_inside = false;
  for (size_t index = 0; index < outline->head.corner_count; index++) {
    const strew_vector from = outline->corners[index];
    const strew_vector to = outline->corners[outline->links[index]];
    const strew_vector way = strew_minus(to, from);
    const strew_vector offset = {x - from.x, y - from.y, 0};
    const double share = strew_dot_product(offset, way) / strew_dot_product(way, way);
    const strew_vector away = strew_minus(offset, strew_times(way, share > 1   ? 1
                                                                   : share > 0 ? share
                                                                               : 0));
    const double square = strew_dot_product(away, away);
    least = square < least ? square : least;
    is_inside ^=
        (from.y > y) != (to.y > y) && (strew_cross_product(way, offset).z > 0) == (to.y > y);
  }
  return is_inside ? sqrt(least) : -sqrt(least);
}

static bool deepen(strew_fill_outline *outline, double x, double y) {
  const double depth = strew_outline_depth(outline, x, y);
  const bool is_deeper = depth > outline->head.core + 1e-9;
  if (is_deeper) {
    outline->head.anchor = (strew_vector){x, y, 0};
    outline->head.core = depth;
  }
  return is_deeper;
}

/* Looks inwards from edges, which finds the inside of the thinnest shape, and then climbs. */
static void find_anchor(strew_fill_outline *outline) {
  deepen(outline, 0, 0);
  const size_t count = outline->head.corner_count;
  for (size_t index = 0; index < count; index += 1 + count / 64) {
    const strew_vector from = outline->corners[index];
    const strew_vector way = strew_minus(outline->corners[outline->links[index]], from);
    strew_vector inwards = strew_unit((strew_vector){-way.y, way.x, 0});
    for (int step = 0; step < 32 && strew_length(inwards) > outline->head.core; step++) {
      deepen(outline, from.x + way.x / 2 + inwards.x, from.y + way.y / 2 + inwards.y);
      inwards = strew_times(inwards, 0.7);
    }
  }
  double stride = outline->head.core / 2;
  for (int step = 0; step < 40; step++) {
    const strew_vector at = outline->head.anchor;
    bool has_moved = false;
    for (int row = -1; row <= 1; row++)
      for (int column = -1; column <= 1; column++)
        has_moved |= deepen(outline, at.x + column * stride, at.y + row * stride);
    stride /= has_moved ? 1 : 2;
  }
}

/* Takes over loops in any place and of any size. Without `starts` there is one. */
static void set_polygon(strew_job *job, strew_vector *corners, size_t count, const size_t *starts,
                        strew_fill_outline *outline) {
  uint32_t *links = strew_job_allocate(job, count, sizeof *links);
  if (!corners || !links)
    return;
  for (size_t index = 0, loop = 0; index < count; index++) {
    const bool is_last = index + 1 == (starts ? starts[loop + 1] : count);
    links[index] = (uint32_t)(!is_last ? index + 1 : starts ? starts[loop++] : 0);
  }
  const strew_vector first = corners[0];
  strew_vector moment = {0, 0, 0};
  double area = 0;
  for (size_t index = 0; index < count; index++) {
    const strew_vector from = strew_minus(corners[index], first);
    const strew_vector to = strew_minus(corners[links[index]], first);
    const double own = strew_cross_product(from, to).z / 2;
    area += own;
    moment = strew_plus(moment, strew_times(strew_plus(from, to), own / 3));
  }
  double radius = 0;
  for (size_t index = 0; index < count; index++) {
    corners[index] = strew_minus(strew_minus(corners[index], first), strew_times(moment, 1 / area));
    radius = fmax(radius, strew_length(corners[index]));
  }
  for (size_t index = 0; index < count; index++)
    corners[index] = strew_times(corners[index], 1 / radius);
  outline->head.type = STREW_OUTLINE_POLYGON;
  outline->head.corner_count = outline->head.link_count = (uint32_t)count;
  outline->head.size = area / (radius * radius);
  outline->corners = corners;
  outline->links = links;
  find_anchor(outline);
}

/* Every second corner is `inner_ratio` from the centre. */
static void make_regular(strew_job *job, int count, double inner, strew_fill_outline *outline) {
  strew_vector *corners = strew_job_allocate(job, (size_t)count, sizeof *corners);
  for (int index = 0; corners && index < count; index++) {
    const strew_turn turn = strew_turn_by(90 + 360.0 * index / count);
    corners[index] = strew_times((strew_vector){turn.cosine, turn.sine, 0}, index % 2 ? inner : 1);
  }
  set_polygon(job, corners, (size_t)count, NULL, outline);
}

static void make_box(strew_job *job, const strew_numbers *aspect, int axes,
                     strew_fill_outline *outline) {
  const strew_vector half =
      aspect->count ? strew_vector_at(aspect->values) : (strew_vector){1, 1, 1};
  strew_vector *corners = strew_job_allocate(job, 8, sizeof *corners);
  for (int index = 0; corners && index < 8; index++)
    corners[index] =
        (strew_vector){(index + 1) & 2 ? half.x : -half.x, index & 2 ? half.y : -half.y,
                       axes < 3    ? 0
                       : index & 4 ? half.z
                                   : -half.z};
  if (axes == 3)
    strew_job_wrap(job, corners, 8, outline);
  else
    set_polygon(job, corners, 4, NULL, outline);
}

static void make_own_polygon(strew_job *job, const strew_fill_shape *shape,
                             strew_fill_outline *outline) {
  strew_context *context = strew_job_context(job);
  strew_region region = strew_region_defaults();
  region.shape = STREW_REGION_POLYGON;
  region.polygon = shape->polygon;
  region.holes = shape->holes;
  const strew_region_index *index = NULL;
  if (!strew_job_ok(job) || !strew_job_check(job, strew_region_index_of(context, &region, &index)))
    return;
  const size_t count = index->loop_starts[index->loop_count];
  strew_vector *corners = strew_job_allocate(job, count, sizeof *corners);
  size_t pieces = 0;
  for (size_t loop = 0; corners && loop < index->loop_count; loop++) {
    const size_t start = index->loop_starts[loop];
    double area = 0;
    for (size_t at = start; at < index->loop_starts[loop + 1]; at++) {
      corners[at] = (strew_vector){index->loop_corners[2 * at], index->loop_corners[2 * at + 1], 0};
      area += strew_cross_product(strew_minus(corners[at - (at > start)], corners[start]),
                                  strew_minus(corners[at], corners[start]))
                  .z;
    }
    pieces += area > 0;
  }
  if (corners && pieces != 1)
    strew_job_check(job, strew_fail_param(context, "polygon",
                                          "a shape must be in one piece, but this polygon has %zu",
                                          pieces));
  else if (corners && count > STREW_OUTLINE_MOST_CORNERS)
    strew_job_check(job, strew_fail_param(context, "polygon",
                                          "a shape takes at most %d corners, not %zu",
                                          STREW_OUTLINE_MOST_CORNERS, count));
  set_polygon(job, corners, count, index->loop_starts, outline);
}

static void make_own_hull(strew_job *job, const strew_points *given, strew_fill_outline *outline) {
  strew_surface surface;
  if (!strew_surface_of(job, given, &surface))
    return;
  strew_vector *points = strew_job_allocate(job, surface.vertex_count, sizeof *points);
  for (size_t index = 0; points && index < surface.vertex_count; index++) {
    double position[3];
    strew_surface_position(&surface, index, position);
    points[index] = strew_vector_at(position);
  }
  strew_job_wrap(job, points, surface.vertex_count, outline);
}

static void make_round(double inner, int axes, strew_outline_head *head) {
  head->inner = inner;
  head->size = axes == 1 ? 2 : axes == 2 ? STREW_PI * (1 - inner * inner) : 4 * STREW_PI / 3;
  head->core = inner > 0 ? (1 - inner) / 2 : 1;
  head->anchor.x = 1 - head->core;
}

static void make_torus(double inner, strew_outline_head *head) {
  make_round(inner, 3, head);
  head->type = STREW_OUTLINE_TORUS;
  head->size = 2 * STREW_PI * STREW_PI * head->anchor.x * head->core * head->core;
}

static void make_geometry(strew_job *job, const strew_fill_shape *shape, int axes,
                          strew_fill_outline *outline) {
  const strew_fill_kind kind = strew_fill_kind_of(shape);
  const int sides = kind == STREW_FILL_TRIANGLE  ? 3
                    : kind == STREW_FILL_HEXAGON ? 6
                    : shape->sides               ? shape->sides
                                                 : 5;
  const double inner = shape->inner_ratio > 0    ? shape->inner_ratio
                       : kind == STREW_FILL_RING ? 0.6
                                                 : 0.45;
  if (kind == STREW_FILL_BALL || kind == STREW_FILL_SEGMENT || kind == STREW_FILL_RING)
    make_round(kind == STREW_FILL_RING ? inner : 0, axes, &outline->head);
  else if (kind == STREW_FILL_TORUS)
    make_torus(inner, &outline->head);
  else if (kind == STREW_FILL_BOX)
    make_box(job, &shape->aspect, axes, outline);
  else if (kind == STREW_FILL_STAR)
    make_regular(job, 2 * sides, inner, outline);
  else if (shape->hull)
    make_own_hull(job, shape->hull, outline);
  else if (shape->polygon)
    make_own_polygon(job, shape, outline);
  else
    make_regular(job, sides, 1, outline);
  if (kind == STREW_FILL_SEGMENT)
    outline->head.type = STREW_OUTLINE_SEGMENT;
}

strew_fill_outline strew_job_outline(strew_job *job, const strew_fill_shape *shape, int axes) {
  strew_context *context = strew_job_context(job);
  strew_fill_outline outline = {.head.type = STREW_OUTLINE_ROUND};
  const char *name = shape->name ? shape->name : strew_fill_kind_names[strew_fill_kind_of(shape)];
  memcpy(outline.head.name, name, strnlen(name, sizeof outline.head.name - 1));
  if (shape->color && strew_job_ok(job))
    strew_job_check(job, strew_color_parse(context, "color", shape->color, &outline.head.color));
  make_geometry(job, shape, axes, &outline);
  /* Any thinner, and the gap that is kept against rounding would be a large part of it. */
  if (strew_job_ok(job) && !(outline.head.core >= 1e-4))
    strew_job_check(job, strew_fail_param(context, "shape",
                                          "the %s is too thin: it must be at least a "
                                          "ten-thousandth as thick as it is wide",
                                          strew_fill_kind_names[strew_fill_kind_of(shape)]));
  return outline;
}

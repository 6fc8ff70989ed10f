#include "table.h"

#include <float.h>

#include "built_in.h"
#include "common/colors.h"
#include "law.h"
#include "outline.h"

enum { MOST_KINDS = 4096 };

#define OPTIONAL(owner, member, kind) \
  .type = (kind), .flags = STREW_PARAM_OPTIONAL, .offset = offsetof(owner, member)
#define POSITIVE(owner, member, kind, most)                                  \
  .type = (kind), .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM, \
  .offset = offsetof(owner, member), .maximum = (most)

static const strew_param shape_table[] = {
    {.name = "kind",
     .help = "A ball is a segment, a disc or a sphere, and a box a rectangle in 2D. auto follows "
             "from the other keys.",
     .type = STREW_PARAM_CHOICE,
     .flags = STREW_PARAM_BARE,
     .offset = offsetof(strew_fill_shape, kind),
     .choices = strew_fill_kind_names},
    {.name = "sides",
     .help = "Of a regular polygon, or the arms of a star; 5 if not given.",
     OPTIONAL(strew_fill_shape, sides, STREW_PARAM_INTEGER),
     .minimum = 3,
     .maximum = 1024},
    {.name = "inner_ratio",
     .help = "The radius of a ring's hole (0.6), a torus's hole or a star's notches (0.45), as a "
             "share of the whole.",
     POSITIVE(strew_fill_shape, inner_ratio, STREW_PARAM_NUMBER, 0.999)},
    {.name = "aspect",
     .help = "A box's sides, in proportion.",
     POSITIVE(strew_fill_shape, aspect, STREW_PARAM_NUMBERS, 1e30),
     .counts = STREW_TWO_NUMBERS | STREW_THREE_NUMBERS},
    {.name = "polygon",
     .help = "The corners of your own polygon, as for a region. It must be in one piece.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_BARE,
     .offset = offsetof(strew_fill_shape, polygon)},
    {.name = "holes",
     .help = "Loops to cut out of that polygon.",
     OPTIONAL(strew_fill_shape, holes, STREW_PARAM_POINTS)},
    {.name = "hull",
     .help = "Points or a mesh in 3D, whose convex hull is the shape.",
     OPTIONAL(strew_fill_shape, hull, STREW_PARAM_POINTS)},
    {.name = "weight",
     .help = "Its chance, against the other shapes.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_BARE,
     .offset = offsetof(strew_fill_shape, weight),
     .maximum = 1e30},
    {.name = "color",
     .help = "Of the shapes of this kind.",
     OPTIONAL(strew_fill_shape, color, STREW_PARAM_TEXT),
     .noun = "a colour's name or #rrggbb"},
    {.name = "name",
     .help = "For files and for --set.",
     OPTIONAL(strew_fill_shape, name, STREW_PARAM_TEXT)},
    {0},
};

static const strew_fill_shape usual_shape = {.struct_size = sizeof usual_shape, .weight = 1};

static const strew_param_group shape_group = {
    {"fill_shape", "One shape to fill with.", shape_table, &usual_shape, sizeof usual_shape},
    (const char *const[]){"disc",    "ball",     "disk",    "ball",      "circle", "ball", "sphere",
                          "ball",    "square",   "box",     "rectangle", "box",    "cube", "box",
                          "annulus", "ring",     "arms",    "sides",     "shape",  "kind", "type",
                          "kind",    "vertices", "polygon", NULL}};

const strew_param strew_fill_table[] = {
    {.name = "shape",
     .help = "One shape, or a list to mix; balls if not given.",
     OPTIONAL(strew_fill_params, shapes, STREW_PARAM_GROUPS),
     .second_offset = offsetof(strew_fill_params, shape_count),
     .group = &shape_group},
    {.name = "count",
     .help = "Stops after this many shapes; 2000 if last_size is not given either.",
     OPTIONAL(strew_fill_params, count, STREW_PARAM_INTEGER),
     .minimum = 1,
     .maximum = STREW_FILL_MOST_SHAPES},
    {.name = "last_size",
     .help = "Stops before the first shape with less length, area or volume.",
     POSITIVE(strew_fill_params, last_size, STREW_PARAM_NUMBER, DBL_MAX)},
    {.name = "c",
     .help =
         "The size of shape i is in proportion to 1 / (i + offset)^c. A greater c fills sooner, "
         "until it runs out of room. By default it suits the shapes.",
     POSITIVE(strew_fill_params, c, STREW_PARAM_NUMBER, STREW_LAW_LARGEST_C),
     .minimum = 1},
    {.name = "first_size",
     .help = "In place of c: the first shape's length, area or volume.",
     POSITIVE(strew_fill_params, first_size, STREW_PARAM_NUMBER, DBL_MAX)},
    {.name = "offset",
     .help = "A greater offset makes the first shapes smaller and more alike.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_fill_params, offset),
     .maximum = 1e9},
    {.name = "coverage",
     .help = "The share of the domain that endlessly many shapes would fill.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_fill_params, coverage),
     .maximum = 1},
    {.name = "rotate",
     .help = "Turns each shape at random.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_fill_params, rotate)},
    {.name = "keep_partial",
     .help = "When a shape finds no room, warns and keeps those before it, instead of failing.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_fill_params, keep_partial)},
    {.name = "curve",
     .help = "Fills the line through these points, in place of the domain.",
     OPTIONAL(strew_fill_params, curve, STREW_PARAM_POINTS)},
    {.name = "resume",
     .help = "An earlier step's shorter filling, with the same parameters, to go on from.",
     OPTIONAL(strew_fill_params, resume, STREW_PARAM_RESULT)},
    {.name = "seed",
     .help = "Picks the shapes and their trials.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_fill_params, seed)},
    {0},
};

const strew_fill_params strew_fill_usual = {
    .struct_size = sizeof strew_fill_usual, .offset = 2, .coverage = 1};

void strew_fill_shape_init(strew_fill_shape *shape, size_t struct_size) {
  strew_params_init(&shape_group.table, shape, struct_size);
}

strew_fill_params strew_fill_with_shapes(const strew_fill_params *params) {
  strew_fill_params whole = *params;
  if (!whole.shape_count) {
    whole.shapes = &usual_shape;
    whole.shape_count = 1;
  }
  return whole;
}

double strew_fill_usual_c(const strew_fill_params *params, int axes) {
  bool has_only_balls = true;
  for (size_t index = 0; index < params->shape_count; index++)
    has_only_balls &= strew_fill_kind_of(params->shapes + index) == STREW_FILL_BALL;
  return axes == 1 ? 1.5 : axes == 2 ? (has_only_balls ? 1.3 : 1.15) : has_only_balls ? 1.1 : 1.05;
}

static bool suits(strew_fill_kind kind, int axes) {
  return kind == STREW_FILL_BALL      ? true
         : kind == STREW_FILL_SEGMENT ? axes == 1
         : kind == STREW_FILL_BOX     ? axes > 1
                                      : axes == (kind >= STREW_FILL_TORUS ? 3 : 2);
}

/* The first key that is given but means nothing for the shape, or NULL. */
static const char *stray_key(const strew_fill_shape *shape, strew_fill_kind kind) {
  const bool is_regular = kind == STREW_FILL_POLYGON && !shape->polygon;
  const bool has_inner =
      kind == STREW_FILL_STAR || kind == STREW_FILL_RING || kind == STREW_FILL_TORUS;
  return shape->sides && !is_regular && kind != STREW_FILL_STAR ? "sides"
         : shape->inner_ratio > 0 && !has_inner                 ? "inner_ratio"
         : shape->aspect.count && kind != STREW_FILL_BOX        ? "aspect"
         : shape->polygon && kind != STREW_FILL_POLYGON         ? "polygon"
         : shape->holes && !shape->polygon                      ? "holes"
         : shape->hull && kind != STREW_FILL_HULL               ? "hull"
                                                                : NULL;
}

static strew_status check_shape(strew_context *context, const strew_fill_shape *shape, int axes) {
  static const char *const offers[] = {"ball or segment",
                                       "ball, box, triangle, hexagon, polygon, star or ring",
                                       "ball, box, torus or hull"};
  const strew_fill_kind kind = strew_fill_kind_of(shape);
  const char *name = strew_fill_kind_names[kind];
  if (!suits(kind, axes))
    return strew_fail_param(context, "kind", "a %s is no shape for %dD; use %s", name, axes,
                            offers[axes - 1]);
  const char *stray = stray_key(shape, kind);
  if (stray)
    return strew_fail_param(context, stray, "this %s takes no %s", name, stray);
  if (shape->aspect.count && shape->aspect.count != axes)
    return strew_fail_param(context, "aspect", "aspect needs %d numbers in %dD, not %d", axes, axes,
                            shape->aspect.count);
  if (kind == STREW_FILL_HULL && !shape->hull)
    return strew_fail_param(context, "kind", "a hull needs points, such as {hull: stone.obj}");
  strew_region region = strew_region_defaults();
  region.shape = STREW_REGION_POLYGON;
  region.polygon = shape->polygon;
  region.holes = shape->holes;
  const strew_region_index *index = NULL;
  const bool is_at_hand = shape->polygon && !strew_result_stands_in_for(shape->polygon) &&
                          !strew_result_stands_in_for(shape->holes);
  const strew_status status =
      is_at_hand ? strew_region_index_of(context, &region, &index) : STREW_OK;
  uint32_t color = 0;
  return status == STREW_OK && shape->color
             ? strew_color_parse(context, "color", shape->color, &color)
             : status;
}

strew_status strew_fill_check(strew_context *context, const strew_fill_params *params,
                              const strew_domain *domain) {
  const int axes = strew_fill_axes(params, domain);
  if (!axes)
    return strew_fail_param(context, "size",
                            "fill needs a curve, or a domain with a size, a mask or a region");
  if (params->c > 0 && params->first_size > 0)
    return strew_fail_param(context, "first_size",
                            "give c or first_size, but not both: each follows from the other");
  if (params->shape_count > MOST_KINDS)
    return strew_fail_param(context, "shape", "there are %zu shapes to mix, but the limit is %d",
                            params->shape_count, MOST_KINDS);
  strew_status status = STREW_OK;
  double weight = 0;
  for (size_t index = 0; index < params->shape_count && status == STREW_OK; index++) {
    weight += params->shapes[index].weight;
    status = strew_fail_within(context, check_shape(context, params->shapes + index, axes), "shape",
                               index);
  }
  if (status == STREW_OK && params->shape_count && weight == 0)
    return strew_fail_param(context, "shape", "every shape has a weight of 0");
  return status;
}

#include "common/frustum.h"

#include "common/angles.h"

#define FARTHEST 1e30

#define PLACE(member, more_flags)                                                                \
  .type = STREW_PARAM_NUMBERS, .flags = (more_flags), .offset = offsetof(strew_frustum, member), \
  .minimum = -FARTHEST, .maximum = FARTHEST

static const strew_param table[] = {
    {.name = "eye",
     .help = "Where the camera is. Two numbers make the view a wedge on the map.",
     PLACE(eye, STREW_PARAM_REQUIRED),
     .counts = STREW_TWO_NUMBERS | STREW_THREE_NUMBERS},
    {.name = "target",
     .help = "A spot in the middle of the view.",
     PLACE(target, STREW_PARAM_REQUIRED),
     .counts = STREW_TWO_NUMBERS | STREW_THREE_NUMBERS},
    {.name = "up",
     .help = "The direction that is up in the view. If not given, z; or y for a view along z.",
     PLACE(up, STREW_PARAM_OPTIONAL),
     .counts = STREW_THREE_NUMBERS},
    {.name = "field_of_view",
     .help = "Degrees from the bottom of the view to its top; across, for a wedge.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_frustum, field_of_view),
     .minimum = 0.001,
     .maximum = 179},
    {.name = "aspect",
     .help = "The view's width over its height.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_frustum, aspect),
     .minimum = 0.001,
     .maximum = 1000},
    {.name = "near",
     .help = "How far along the line of sight the view begins.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_frustum, near_distance),
     .maximum = FARTHEST},
    {.name = "far",
     .help = "How far along the line of sight it ends; endless if not given.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_frustum, far_distance),
     .maximum = FARTHEST},
    {.name = "margin",
     .help = "Objects of this radius count if they reach into the view.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_frustum, margin),
     .maximum = FARTHEST},
    {0},
};

static const strew_frustum defaults = {
    .struct_size = sizeof defaults, .field_of_view = 50, .aspect = 1.6};

const strew_param_group strew_frustum_group = {
    {"frustum", "What a camera sees.", table, &defaults, sizeof defaults},
    (const char *const[]){"fov", "field_of_view", "position", "eye", "look_at", "target", NULL}};

void strew_frustum_init(strew_frustum *frustum, size_t struct_size) {
  strew_params_init(&strew_frustum_group.table, frustum, struct_size);
}

static bool is_wedge(const strew_frustum *frustum) { return frustum->eye.count == 2; }

static strew_vector vector_of(const strew_numbers *numbers) {
  return (strew_vector){numbers->values[0], numbers->values[1],
                        numbers->count == 3 ? numbers->values[2] : 0};
}

/* 0 if `up` lies along the line of sight. */
static strew_vector right_of(strew_vector forward, strew_vector up) {
  const strew_vector right = strew_cross_product(forward, strew_unit(up));
  return strew_length(right) > 1e-9 ? strew_unit(right) : (strew_vector){0, 0, 0};
}

strew_view strew_frustum_view(const strew_frustum *frustum) {
  strew_view view = {.eye = vector_of(&frustum->eye)};
  view.forward = strew_unit(strew_minus(vector_of(&frustum->target), view.eye));
  view.right =
      right_of(view.forward, frustum->up.count ? vector_of(&frustum->up) : (strew_vector){0, 0, 1});
  if (!frustum->up.count && strew_length(view.right) == 0)
    view.right = right_of(view.forward, (strew_vector){0, 1, 0});
  view.up = strew_cross_product(view.right, view.forward);
  const strew_turn half = strew_turn_by(frustum->field_of_view / 2);
  view.half_height = is_wedge(frustum) ? 0 : half.sine / half.cosine;
  view.half_width = half.sine / half.cosine * (is_wedge(frustum) ? 1 : frustum->aspect);
  return view;
}

static strew_status check(strew_context *context, const strew_frustum *frustum) {
  if (frustum->target.count != frustum->eye.count)
    return strew_fail_param(context, "target", "target needs %d numbers, as eye has, not %d",
                            frustum->eye.count, frustum->target.count);
  if (frustum->up.count && is_wedge(frustum))
    return strew_fail_param(context, "up", "up is for an eye of three numbers, not for a wedge");
  if (frustum->far_distance > 0 && frustum->far_distance <= frustum->near_distance)
    return strew_fail_param(context, "far", "far must be beyond near, %.15g, not %.15g",
                            frustum->near_distance, frustum->far_distance);
  const strew_view view = strew_frustum_view(frustum);
  if (strew_length(view.forward) == 0)
    return strew_fail_param(context, "target", "target must be another spot than eye");
  if (strew_length(view.right) == 0)
    return strew_fail_param(context, "up", "up must point away from the line of sight");
  return STREW_OK;
}

strew_status strew_frustum_check(strew_context *context, const char *param,
                                 const strew_frustum *frustum) {
  return frustum ? strew_fail_within(context, check(context, frustum), param, 0) : STREW_OK;
}

/* Widens a span to hold an edge of the frustum, which moves by `rate` per unit of distance. */
static void include_edge(const strew_frustum *frustum, double eye, double rate, double *low,
                         double *high) {
  const double far = frustum->far_distance > 0 ? frustum->far_distance : INFINITY;
  const double ends[2] = {rate * frustum->near_distance, rate == 0 ? 0 : rate * far};
  for (int end = 0; end < 2; end++) {
    /* A little more, so that rounding takes nothing from the walls. */
    const double reach =
        frustum->margin + (isinf(ends[end]) ? 0 : 0x1p-50 * (fabs(eye) + fabs(ends[end])));
    *low = fmin(*low, eye + ends[end] - reach);
    *high = fmax(*high, eye + ends[end] + reach);
  }
}

void strew_frustum_bounds(const strew_frustum *frustum, double low[3], double high[3]) {
  const int axes = frustum ? frustum->eye.count : 0;
  for (int axis = 0; axis < 3; axis++) {
    low[axis] = axis < axes ? INFINITY : -INFINITY;
    high[axis] = -low[axis];
  }
  if (!frustum)
    return;
  const strew_view view = strew_frustum_view(frustum);
  for (int corner = 0; corner < 4; corner++) {
    const strew_vector across = strew_times(view.right, (corner & 1 ? 1 : -1) * view.half_width);
    const strew_vector upward = strew_times(view.up, (corner & 2 ? 1 : -1) * view.half_height);
    double rates[3];
    strew_vector_store(strew_plus(view.forward, strew_plus(across, upward)), rates);
    for (int axis = 0; axis < axes && axis < 3; axis++)
      include_edge(frustum, frustum->eye.values[axis], rates[axis], &low[axis], &high[axis]);
  }
}

static void add_plane(frustum_map *map, strew_vector inward, double least) {
  frustum_plane *plane = &map->planes[map->plane_count++];
  strew_vector_store(strew_unit(inward), plane->normal);
  plane->least = rank_of(least);
}

frustum_map strew_frustum_map(const strew_frustum *frustum) {
  frustum_map map = {0};
  if (!frustum)
    return map;
  const strew_view view = strew_frustum_view(frustum);
  const double margin = frustum->margin;
  strew_vector_store(view.eye, map.eye);
  for (int side = -1; side <= 1; side += 2) {
    add_plane(&map,
              strew_plus(strew_times(view.forward, view.half_width), strew_times(view.right, side)),
              -margin);
    if (!is_wedge(frustum))
      add_plane(&map,
                strew_plus(strew_times(view.forward, view.half_height), strew_times(view.up, side)),
                -margin);
  }
  add_plane(&map, view.forward, frustum->near_distance - margin);
  if (frustum->far_distance > 0)
    add_plane(&map, strew_times(view.forward, -1), -frustum->far_distance - margin);
  double low[3];
  double high[3];
  strew_frustum_bounds(frustum, low, high);
  for (int axis = 0; axis < 3; axis++) {
    map.low[axis] = rank_of(low[axis]);
    map.high[axis] = rank_of(high[axis]);
  }
  return map;
}

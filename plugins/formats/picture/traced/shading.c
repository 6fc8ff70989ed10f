#include "shading.h"

#include "common/angles.h"
#include "dialect/hash.h"

#include <math.h>

static const strew_pixel deep_water = {0.005F, 0.085F, 0.19F, 0};
static const strew_pixel shallow_water = {0.04F, 0.42F, 0.46F, 0};

static const strew_pixel surf = {0.85F, 0.85F, 0.85F, 0};

/* In clarities: no bed shows from deeper down. */
#define DEEPEST 4.0F

/* How far a spot looks for things that hide its sky, as a share of the picture's width. */
#define NEIGHBOURHOOD 0.04

/* Unless it is given, the sun is behind the viewer's left shoulder. */
static strew_vector choose_sun(const strew_numbers *angles, const strew_view *view) {
  if (!angles->count)
    return strew_unit(strew_along_axes((strew_vector[]){view->right, view->up, view->forward},
                                       (strew_vector){-0.76, 0.46, -0.4}));
  const strew_turn bearing = strew_turn_by(angles->values[0]);
  const strew_turn height = strew_turn_by(angles->values[1]);
  return (strew_vector){bearing.sine * height.cosine, bearing.cosine * height.cosine, height.sine};
}

bool strew_setting_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                      strew_setting *set) {
  const strew_parts parts = strew_parts_of(job, result, params);
  if (!parts.at || !strew_world_of(job, &parts, params, &set->world) ||
      !strew_lens_of(job, &set->world, &parts, params, &set->lens))
    return false;
  strew_background background = params->background;
  if (background == STREW_BACKGROUND_AUTO)
    background = !isnan(params->water) ? STREW_BACKGROUND_SEA : STREW_BACKGROUND_WHITE;
  set->air = strew_air_of(background);
  set->sun = choose_sun(&params->sun, &set->lens.view);
  set->low = strew_world_place(&set->world, strew_vector_at(parts.low));
  set->high = strew_world_place(&set->world, strew_vector_at(parts.high));
  set->is_water_endless = background == STREW_BACKGROUND_SEA;
  set->has_water = !isnan(params->water) || set->is_water_endless;
  set->level = !isnan(params->water) ? (params->water - set->world.middle.z) / set->world.radius
                                     : set->low.z - 1e-5;
  set->clarity = fmin(fmax((set->level - set->low.z) / 4, 0.001), 0.015);
  return true;
}

static float sunlight_on(const strew_setting *set, strew_vector position, strew_vector normal) {
  const double facing = strew_dot_product(normal, set->sun);
  return facing > 0 && !strew_is_blocked(&set->world, &(strew_ray){position, set->sun, INFINITY})
             ? (float)facing
             : 0;
}

/* A sharp highlight, from 0 to 1. */
static float gleam(const strew_setting *set, strew_vector direction, strew_vector normal) {
  const strew_vector halfway = strew_unit(strew_minus(set->sun, direction));
  float strength = strew_greatest((float)strew_dot_product(halfway, normal), 0.5F);
  for (int squaring = 0; squaring < 6; squaring++)
    strength *= strength;
  return strength;
}

static strew_glimpse light_hit(const strew_setting *set, const strew_ray *ray,
                               const strew_hit *hit) {
  const strew_air *air = set->air;
  const float sunlight = sunlight_on(set, hit->lifted, hit->normal);
  /* The sky is brighter on the sun's side, so that shapes in shadow still show. */
  const float above = (float)(0.5 + 0.5 * hit->normal.z);
  const float glow = (float)(1 + 0.2 * strew_dot_product(hit->normal, set->sun));
  strew_glimpse seen = {.direct = hit->color * air->sun * sunlight,
                        .ambient = hit->color *
                                   (air->from_below + (air->from_above - air->from_below) * above) *
                                   glow,
                        .is_solid = true,
                        .position = hit->lifted,
                        .normal = hit->normal,
                        .pixel = strew_lens_pixel(&set->lens, hit->distance)};
  if (hit->is_sphere && sunlight > 0)
    seen.direct += air->sun * (0.3F * gleam(set, ray->direction, hit->normal));
  seen.direct[3] = 1;
  return seen;
}

/* Adds the slope of smooth noise with a bump for each unit. */
static void add_ripples(double x, double y, double height, double slope[2]) {
  const double column = floor(x), row = floor(y), u = x - column, v = y - row;
  double knots[4];
  for (uint64_t knot = 0; knot < 4; knot++) {
    const uint64_t key = hash_with((uint64_t)(int64_t)column + knot % 2, 0);
    knots[knot] =
        height * (double)(hash_with(key, (uint64_t)(int64_t)row + knot / 2) >> 48) / 65536;
  }
  const double twist = knots[0] - knots[1] - knots[2] + knots[3];
  slope[0] += 6 * u * (1 - u) * (knots[1] - knots[0] + twist * v * v * (3 - 2 * v));
  slope[1] += 6 * v * (1 - v) * (knots[2] - knots[0] + twist * u * u * (3 - 2 * u));
}

/* Waves fade out before they get smaller than a pixel. */
static strew_vector water_normal(strew_vector at, double pixel) {
  double slope[2] = {0, 0}, size = 0.03;
  for (int octave = 0; octave < 3 && pixel < size / 2 && fabs(at.x) + fabs(at.y) < 1e6; octave++) {
    at = (strew_vector){0.8 * at.x + 0.6 * at.y, 0.8 * at.y - 0.6 * at.x, 0};
    add_ripples(at.x / size, at.y / size, 0.045 * (1 - 2 * pixel / size), slope);
    size /= 2.7;
  }
  return strew_unit((strew_vector){slope[0], slope[1], 1});
}

/* How far inside the scene's box a spot lies on the map; negative outside. */
static double inset_of(const strew_setting *set, strew_vector at) {
  return fmin(fmin(at.x - set->low.x, set->high.x - at.x),
              fmin(at.y - set->low.y, set->high.y - at.y));
}

/* The sky, or what stands by the water. */
static strew_pixel mirrored(const strew_setting *set, strew_vector at, strew_vector direction) {
  const strew_ray ray = {at, {direction.x, direction.y, fabs(direction.z)}, INFINITY};
  strew_hit hit;
  if (!strew_first_hit(&set->world, &ray, &hit))
    return strew_sky_color(set->air->horizon[3] > 0 ? set->air : strew_air_of(STREW_BACKGROUND_SKY),
                           ray.direction.z);
  const strew_glimpse seen = light_hit(set, &ray, &hit);
  return seen.direct + seen.ambient * 0.7F;
}

/* Water bends a ray steeply down, so the bed is taken from straight below. */
static strew_pixel water_color(const strew_setting *set, strew_vector at) {
  strew_hit bed;
  if (!strew_first_hit(&set->world, &(strew_ray){at, {0, 0, -1}, DEEPEST * set->clarity}, &bed))
    return deep_water;
  /* The bed fades before its edge, which would give the scene's box away. */
  const float inside = set->is_water_endless ? strew_ease((float)(inset_of(set, at) / 0.1)) : 1;
  const float depth = (float)(bed.distance / set->clarity);
  const float glow = inside * (1 - depth * depth / (DEEPEST * DEEPEST)) / (1 + depth * depth);
  strew_pixel color = deep_water + (shallow_water - deep_water) * glow;
  color += (bed.color - color) * (0.75F * glow / (1 + 5 * depth + 30 * depth * depth));
  return color + (surf - color) * (0.7F * inside * strew_ease(1 - depth * 22));
}

static strew_glimpse light_water(const strew_setting *set, const strew_ray *ray, double distance) {
  const strew_air *air = set->air;
  const strew_vector at = strew_plus(ray->origin, strew_times(ray->direction, distance));
  const strew_vector normal =
      water_normal(at, strew_lens_pixel(&set->lens, distance) / sqrt(-ray->direction.z));
  strew_pixel color = water_color(set, at);
  const float sunlight = sunlight_on(set, at, normal);
  color *= air->from_above * 1.25F + air->sun * (0.8F * sunlight);
  const double facing = -strew_dot_product(ray->direction, normal);
  const float slant = strew_clamp(1 - (float)facing, 0, 1);
  const float mirror = 0.02F + 0.4F * slant * slant * slant * slant * slant;
  color +=
      (mirrored(set, at, strew_plus(ray->direction, strew_times(normal, 2 * facing))) - color) *
      mirror;
  color[3] = 1;
  return (strew_glimpse){.direct = color};
}

/* Infinite if the ray meets none from above. */
static double distance_to_water(const strew_setting *set, const strew_ray *ray) {
  if (!set->has_water || ray->direction.z > -1e-9 || ray->origin.z <= set->level)
    return INFINITY;
  const double distance = (set->level - ray->origin.z) / ray->direction.z;
  const strew_vector at = strew_plus(ray->origin, strew_times(ray->direction, distance));
  return distance < ray->reach && (set->is_water_endless || inset_of(set, at) >= 0) ? distance
                                                                                    : INFINITY;
}

strew_glimpse strew_glimpse_at(const strew_setting *set, double x, double y) {
  const strew_lens *lens = &set->lens;
  strew_ray ray = strew_lens_ray(lens, x, y);
  /* Parallel rays would all see one colour, so there the sky darkens up the picture. */
  const double rise = lens->is_parallel ? 0.5 - 0.5 * y / (double)lens->height : ray.direction.z;
  const strew_pixel sky = strew_sky_color(set->air, rise);
  const double to_water = distance_to_water(set, &ray);
  ray.reach = fmin(ray.reach, to_water);
  strew_hit hit;
  const bool is_dry = strew_first_hit(&set->world, &ray, &hit);
  if (!is_dry && isinf(to_water))
    return (strew_glimpse){.direct = set->air->has_stars ? sky + strew_starlight(lens, x, y) : sky};
  strew_glimpse seen = is_dry ? light_hit(set, &ray, &hit) : light_water(set, &ray, to_water);
  if (!lens->is_parallel && set->air->haze > 0) {
    const float thickness = (float)fmin(is_dry ? hit.distance : to_water, 1e6) * set->air->haze;
    const float clearness = 1 / (1 + thickness * thickness);
    seen.direct = sky + (seen.direct - sky) * clearness;
    seen.ambient *= clearness;
  }
  return seen;
}

bool strew_is_open(const strew_setting *set, const strew_glimpse *glimpse, unsigned direction) {
  /* A spiral over the unit disc. Raised to the dome, it weighs each direction by its light. */
  static const float disc[16][2] = {
      {0.171F, 0.000F},   {-0.219F, 0.201F}, {0.034F, -0.382F}, {0.276F, 0.360F},
      {-0.507F, -0.090F}, {0.480F, -0.305F}, {-0.161F, 0.597F}, {-0.306F, -0.589F},
      {0.664F, 0.243F},   {-0.691F, 0.285F}, {0.333F, -0.712F}, {0.246F, 0.785F},
      {-0.742F, -0.430F}, {0.870F, -0.191F}, {-0.531F, 0.756F}, {-0.123F, -0.947F}};
  const double x = disc[direction][0], y = disc[direction][1];
  const strew_vector normal = glimpse->normal;
  const strew_vector other =
      fabs(normal.x) < 0.8 ? (strew_vector){1, 0, 0} : (strew_vector){0, 1, 0};
  const strew_vector across = strew_unit(strew_cross_product(normal, other));
  const strew_vector axes[3] = {across, strew_cross_product(normal, across), normal};
  const strew_ray ray = {glimpse->position,
                         strew_along_axes(axes, (strew_vector){x, y, sqrt(1 - x * x - y * y)}),
                         NEIGHBOURHOOD * glimpse->pixel * (double)set->lens.width};
  return !strew_is_blocked(&set->world, &ray);
}

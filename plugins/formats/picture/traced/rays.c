/* Where a ray meets the world. */
#include "world.h"

/* In the world's units: well over the rounding of a hit's position. */
#define CLEARANCE 4e-6

#define INLINE static inline __attribute__((always_inline))

/* A ray in the units of one tree. */
typedef struct probe {
  strew_quad origin[3], direction[3], inverse[3];
  unsigned is_falling[3];
} probe;

typedef struct pending {
  uint32_t child;
  float distance;
} pending;

typedef struct walk {
  pending stack[STREW_MOST_PENDING];
  size_t count;
} walk;

typedef struct contact {
  float distance;
  const strew_thing *thing;
  const strew_facet_pack *pack;
  int lane;
  float weights[3]; /* Of the corners, times a common factor. */
} contact;

INLINE void aim(probe *ray, const float origin[3], const float direction[3]) {
  strew_quad safe = {direction[0], direction[1], direction[2], 1};
  for (int axis = 0; axis < 3; axis++)
    safe[axis] = fabsf(safe[axis]) < 1e-20F ? 1e-20F : safe[axis];
  const strew_quad inverse = 1 / safe;
  for (int axis = 0; axis < 3; axis++) {
    ray->origin[axis] = strew_quad_of(origin[axis]);
    ray->direction[axis] = strew_quad_of(direction[axis]);
    ray->inverse[axis] = strew_quad_of(inverse[axis]);
    ray->is_falling[axis] = inverse[axis] < 0;
  }
}

INLINE void start_walk(walk *tour) {
  tour->stack[0] = (pending){0, 0};
  tour->count = 1;
}

/* A bit for each child that the ray enters. */
INLINE unsigned enter(const strew_box_node *node, const probe *ray, float reach, strew_quad *near) {
  strew_quad far = strew_quad_of(reach);
  *near = strew_quad_of(0);
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; axis++) {
    const strew_quad front = node->sides[ray->is_falling[axis]][axis] - ray->origin[axis];
    const strew_quad back = node->sides[1 - ray->is_falling[axis]][axis] - ray->origin[axis];
    *near = strew_quad_greatest(*near, front * ray->inverse[axis]);
    far = strew_quad_least(far, back * ray->inverse[axis]);
  }
  return strew_quad_at_most(*near, far * (1 + 0x1p-21F));
}

/* Finds the next leaf that the ray enters within `reach`, near ones first. */
INLINE bool next_leaf(walk *tour, const strew_box_node *nodes, const probe *ray, float reach,
                      uint32_t *leaf) {
  while (tour->count) {
    pending next = tour->stack[--tour->count];
    bool is_entered = next.distance <= reach;
    while (is_entered && !(next.child & STREW_LEAF)) {
      const strew_box_node *node = &nodes[next.child];
      strew_quad near;
      unsigned lanes = enter(node, ray, reach, &near);
      is_entered = lanes != 0;
      if (!is_entered)
        break;
      next = (pending){node->children[__builtin_ctz(lanes)], near[__builtin_ctz(lanes)]};
      while ((lanes &= lanes - 1)) {
        const pending other = {node->children[__builtin_ctz(lanes)], near[__builtin_ctz(lanes)]};
        const bool is_nearer = other.distance < next.distance;
        tour->stack[tour->count++] = is_nearer ? next : other;
        next = is_nearer ? other : next;
      }
    }
    if (is_entered) {
      *leaf = next.child & ~STREW_LEAF;
      return true;
    }
  }
  return false;
}

/* On which side of the edge the ray passes. Swapping the ends changes only the sign, so no ray
 * slips between two triangles. */
INLINE strew_quad side_of(const strew_quad from[3], const strew_quad to[3], const probe *ray) {
  const strew_quad x = to[0] - from[0], y = to[1] - from[1], z = to[2] - from[2];
  const strew_quad u = to[0] + from[0], v = to[1] + from[1], w = to[2] + from[2];
  return (y * w - z * v) * ray->direction[0] + (z * u - x * w) * ray->direction[1] +
         (x * v - y * u) * ray->direction[2];
}

INLINE bool meet_pack(const strew_facet_pack *pack, const probe *ray, contact *nearest) {
  strew_quad at[3][3];
#pragma GCC unroll 9
  for (int index = 0; index < 9; index++)
    at[index / 3][index % 3] = pack->corners[index / 3][index % 3] - ray->origin[index % 3];
  const strew_quad sides[3] = {side_of(at[1], at[2], ray), side_of(at[2], at[0], ray),
                               side_of(at[0], at[1], ray)};
  const strew_quad least = strew_quad_least(sides[0], strew_quad_least(sides[1], sides[2]));
  const strew_quad greatest =
      strew_quad_greatest(sides[0], strew_quad_greatest(sides[1], sides[2]));
  const strew_quad zero = {0};
  unsigned lanes = strew_quad_at_most(zero, least) ^ strew_quad_at_most(greatest, zero);
  if (!lanes)
    return false;
  strew_quad distances = {0};
#pragma GCC unroll 3
  for (int corner = 0; corner < 3; corner++)
    distances +=
        sides[corner] * (at[corner][0] * ray->direction[0] + at[corner][1] * ray->direction[1] +
                         at[corner][2] * ray->direction[2]);
  distances /= sides[0] + sides[1] + sides[2];
  bool is_met = false;
  for (; lanes; lanes &= lanes - 1) {
    const int lane = __builtin_ctz(lanes);
    if (!(distances[lane] > 0 && distances[lane] < nearest->distance))
      continue;
    *nearest = (contact){
        distances[lane], NULL, pack, lane, {sides[0][lane], sides[1][lane], sides[2][lane]}};
    is_met = true;
  }
  return is_met;
}

INLINE float dot_of(const float a[3], const float b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

INLINE bool meet_thing(const strew_thing *thing, const float origin[3], const float direction[3],
                       bool will_any_do, contact *nearest) {
  const float unit = 1 / thing->radius;
  float offset[3], aside[3];
  for (int axis = 0; axis < 3; axis++)
    offset[axis] = (origin[axis] - thing->middle[axis]) * unit;
  const float closest = -dot_of(offset, direction);
  for (int axis = 0; axis < 3; axis++)
    aside[axis] = offset[axis] + closest * direction[axis];
  const float square = 1 - dot_of(aside, aside);
  if (square < 0)
    return false;
  if (!thing->body) {
    const float half = sqrtf(square);
    const float distance = (closest > half ? closest - half : closest + half) * thing->radius;
    if (!(distance > 0 && distance < nearest->distance))
      return false;
    *nearest = (contact){.distance = distance, .thing = thing};
    return true;
  }
  /* Starting near the body keeps a small one's facets sharp from afar. */
  const float skipped = closest > 2 ? closest - 1.5F : 0;
  float own_origin[3], own_direction[3];
  for (int axis = 0; axis < 3; axis++) {
    own_direction[axis] = dot_of(direction, thing->axes[axis]);
    own_origin[axis] = dot_of(offset, thing->axes[axis]) + skipped * own_direction[axis];
  }
  probe ray;
  walk tour;
  aim(&ray, own_origin, own_direction);
  start_walk(&tour);
  contact own = {.distance = nearest->distance * unit - skipped};
  for (uint32_t leaf; next_leaf(&tour, thing->body->nodes, &ray, own.distance, &leaf);)
    if (meet_pack(&thing->body->packs[leaf], &ray, &own) && will_any_do)
      return true;
  if (!own.pack)
    return false;
  *nearest = own;
  nearest->distance = (own.distance + skipped) * thing->radius;
  nearest->thing = thing;
  return true;
}

/* A ray from afar first goes in doubles to near the world. `skipped` is how far. */
INLINE bool meet_world(const strew_world *world, const strew_ray *given, bool will_any_do,
                       contact *nearest, double *skipped) {
  const double closest = -strew_dot_product(given->origin, given->direction);
  *skipped = closest > 1.01 ? closest - 1.01 : 0;
  const strew_vector start = strew_plus(given->origin, strew_times(given->direction, *skipped));
  if (!(strew_dot_product(start, start) < 4) || given->reach < *skipped)
    return false;
  const float origin[3] = {(float)start.x, (float)start.y, (float)start.z};
  const float direction[3] = {(float)given->direction.x, (float)given->direction.y,
                              (float)given->direction.z};
  probe ray;
  walk tour;
  aim(&ray, origin, direction);
  start_walk(&tour);
  *nearest =
      (contact){.distance = given->reach - *skipped < 4 ? (float)(given->reach - *skipped) : 4};
  for (uint32_t leaf; next_leaf(&tour, world->nodes, &ray, nearest->distance, &leaf);)
    if (meet_thing(&world->things[world->boxes[leaf].thing], origin, direction, will_any_do,
                   nearest) &&
        will_any_do)
      return true;
  return nearest->thing != NULL;
}

bool strew_is_blocked(const strew_world *world, const strew_ray *ray) {
  contact any;
  double skipped;
  return meet_world(world, ray, true, &any, &skipped);
}

static strew_vector turned(const strew_thing *thing, strew_vector own) {
  const strew_vector axes[3] = {strew_widened(thing->axes[0]), strew_widened(thing->axes[1]),
                                strew_widened(thing->axes[2])};
  return strew_along_axes(axes, own);
}

static strew_pixel color_at(const strew_body *body, uint32_t vertex) {
  const strew_values *colors = &body->surface->colors;
  const size_t element = strew_surface_element(body->surface, vertex);
  return (strew_pixel){body->linear[strew_level_at(colors, element, 0)],
                       body->linear[strew_level_at(colors, element, 1)],
                       body->linear[strew_level_at(colors, element, 2)], 1};
}

/* Shadows start from the curved surface that the normals suggest, or they would show the facets.
 * See Johannes Hanika, "Hacking the Shadow Terminator". */
static void describe_facet(const contact *met, strew_vector direction, strew_hit *hit) {
  const strew_thing *thing = met->thing;
  const strew_body *body = thing->body;
  const uint32_t *vertices = body->surface->triangles + 3 * (size_t)met->pack->triangles[met->lane];
  const float per_sum = 1 / (met->weights[0] + met->weights[1] + met->weights[2]);
  strew_vector corners[3], spot = {0}, normal = {0}, lift = {0};
  hit->color = body->surface->colors.data ? (strew_pixel){0} : thing->color;
  for (int corner = 0; corner < 3; corner++) {
    const strew_quad *at = met->pack->corners[corner];
    const float weight = met->weights[corner] * per_sum;
    corners[corner] = (strew_vector){at[0][met->lane], at[1][met->lane], at[2][met->lane]};
    spot = strew_plus(spot, strew_times(corners[corner], weight));
    if (body->surface->colors.data)
      hit->color += color_at(body, vertices[corner]) * weight;
  }
  const strew_vector facet = strew_unit(strew_cross_product(strew_minus(corners[1], corners[0]),
                                                            strew_minus(corners[2], corners[0])));
  hit->facet_normal = turned(thing, facet);
  const double side = strew_dot_product(hit->facet_normal, direction) > 0 ? -1 : 1;
  hit->normal = hit->facet_normal = strew_times(hit->facet_normal, side);
  for (int corner = 0; corner < 3 && body->normals; corner++) {
    const float weight = met->weights[corner] * per_sum;
    strew_vector own = strew_widened(body->normals + 3 * (size_t)vertices[corner]);
    own = strew_times(strew_dot_product(own, facet) < body->crease ? facet : own, side);
    const double depth = strew_dot_product(strew_minus(corners[corner], spot), own);
    normal = strew_plus(normal, strew_times(own, weight));
    lift = strew_plus(lift, strew_times(own, depth > 0 ? weight * depth : 0));
  }
  if (body->normals)
    hit->normal = turned(thing, strew_unit(normal));
  hit->position =
      strew_plus(strew_widened(thing->middle), strew_times(turned(thing, spot), thing->radius));
  hit->lifted = strew_plus(hit->position, strew_times(turned(thing, lift), thing->radius));
}

bool strew_first_hit(const strew_world *world, const strew_ray *ray, strew_hit *hit) {
  contact met;
  double skipped;
  if (!meet_world(world, ray, false, &met, &skipped))
    return false;
  hit->distance = skipped + met.distance;
  hit->is_sphere = !met.thing->body;
  if (hit->is_sphere) {
    const strew_vector middle = strew_widened(met.thing->middle);
    const strew_vector out = strew_unit(
        strew_minus(strew_plus(ray->origin, strew_times(ray->direction, hit->distance)), middle));
    hit->lifted = hit->position = strew_plus(middle, strew_times(out, met.thing->radius));
    hit->normal = hit->facet_normal =
        strew_times(out, strew_dot_product(out, ray->direction) > 0 ? -1 : 1);
    hit->color = met.thing->color;
  } else {
    describe_facet(&met, ray->direction, hit);
  }
  hit->lifted = strew_plus(hit->lifted, strew_times(hit->facet_normal, CLEARANCE));
  return true;
}

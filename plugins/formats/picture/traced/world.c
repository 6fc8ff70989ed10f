#include "world.h"

#include "../../common/sink.h"
#include "../dots.h"
#include "common/light.h"

static const strew_pixel plain_land = {0.46F, 0.43F, 0.37F, 1};
static const strew_pixel plain_solid = {0.5F, 0.56F, 0.68F, 1};

/* A solid keeps the edges at which its facets turn by more than about 60 degrees. */
#define CREASE 0.85F

/* In the world's units. Anything smaller is lost in rounding. */
#define SMALLEST 1e-9

typedef struct builder {
  strew_job *job;
  strew_world *world;
  strew_thing *things;
  strew_box *boxes;
  const float *linear;
} builder;

static void narrow(strew_vector vector, float values[3]) {
  values[0] = (float)vector.x;
  values[1] = (float)vector.y;
  values[2] = (float)vector.z;
}

static void pack_facets(const strew_surface *surface, const float *corners, const strew_box *boxes,
                        strew_facet_pack *packs) {
  size_t leaf = 0, lane = 0;
  for (size_t index = 0; index < surface->triangle_count; index++, lane++) {
    if (index && boxes[index].starts_leaf) {
      leaf++;
      lane = 0;
    }
    const uint32_t *vertices = surface->triangles + 3 * (size_t)boxes[index].thing;
    packs[leaf].triangles[lane] = boxes[index].thing;
    for (int corner = 0; corner < 3; corner++)
      for (size_t axis = 0; axis < 3; axis++)
        packs[leaf].corners[corner][axis][lane] = corners[3 * (size_t)vertices[corner] + axis];
  }
}

static strew_body *add_body(builder *own, const strew_surface *surface, strew_vector middle,
                            double radius, bool is_smooth) {
  strew_job *job = own->job;
  strew_body *body = strew_job_allocate(job, 1, sizeof *body);
  float *corners = strew_job_allocate(job, surface->vertex_count, 3 * sizeof *corners);
  strew_box *boxes = strew_job_allocate(job, surface->triangle_count, sizeof *boxes);
  if (!boxes)
    return NULL;
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++)
    narrow(strew_times(strew_minus(strew_vertex_of(surface, vertex), middle), 1 / radius),
           corners + 3 * vertex);
  for (size_t index = 0; index < surface->triangle_count; index++) {
    const uint32_t *vertices = surface->triangles + 3 * index;
    boxes[index].thing = (uint32_t)index;
    for (size_t axis = 0; axis < 3; axis++) {
      const float a = corners[3 * (size_t)vertices[0] + axis];
      const float b = corners[3 * (size_t)vertices[1] + axis];
      const float c = corners[3 * (size_t)vertices[2] + axis];
      boxes[index].low[axis] = strew_least(a, strew_least(b, c));
      boxes[index].high[axis] = strew_greatest(a, strew_greatest(b, c));
    }
  }
  size_t leaf_count = 0;
  const strew_box_node *nodes =
      strew_box_tree_of(job, boxes, surface->triangle_count, 4, &leaf_count);
  strew_facet_pack *packs = strew_job_allocate(job, leaf_count, sizeof *packs);
  if (packs)
    pack_facets(surface, corners, boxes, packs);
  strew_job_free(job, boxes);
  strew_job_free(job, corners);
  *body = (strew_body){.surface = surface,
                       .nodes = nodes,
                       .packs = packs,
                       .normals = is_smooth ? strew_surface_normals(job, surface, 1) : NULL,
                       .linear = own->linear,
                       .crease = surface->places.dimensions == 3 ? CREASE : -1};
  return body;
}

/* Takes the user's units. `low` and `high` are from the middle. Returns NULL if it is left out. */
static strew_thing *add_thing(builder *own, strew_vector middle, double radius, strew_vector low,
                              strew_vector high) {
  strew_world *world = own->world;
  if (!(radius > SMALLEST * world->radius))
    return NULL;
  strew_thing *thing = &own->things[world->count];
  strew_box *box = &own->boxes[world->count];
  *thing = (strew_thing){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                         .radius = (float)(radius / world->radius)};
  narrow(strew_world_place(world, middle), thing->middle);
  narrow(strew_world_place(world, strew_plus(middle, low)), box->low);
  narrow(strew_world_place(world, strew_plus(middle, high)), box->high);
  box->thing = (uint32_t)world->count++;
  return thing;
}

static void add_mesh(builder *own, const strew_surface *surface) {
  const strew_vector low = strew_vector_at(surface->low);
  const strew_vector half = strew_times(strew_minus(strew_vector_at(surface->high), low), 0.5);
  const strew_vector middle = strew_plus(low, half);
  const double radius = 0.87 * strew_surface_extent(surface);
  strew_thing *thing = add_thing(own, middle, radius, strew_times(half, -1), half);
  if (!thing)
    return;
  thing->body = add_body(own, surface, middle, radius, strew_surface_is_smooth(surface));
  thing->color = surface->places.dimensions == 3 ? plain_solid : plain_land;
}

static void add_instances(builder *own, const strew_instances *instances) {
  const double *radii = strew_shape_radii(own->job, instances);
  /* NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers. */
  strew_body **bodies = strew_job_allocate(own->job, instances->shape_count, sizeof *bodies);
  for (size_t index = 0; strew_goes_on(own->job, index, instances->count, 0, 0); index++) {
    const strew_instance_pose *pose = &instances->poses[index];
    const strew_shape *shape = &instances->shapes[pose->shape];
    const double radius = radii[pose->shape];
    strew_vector axes[3];
    strew_pose_axes(pose, axes);
    double low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
      const strew_vector along = {axis == 0, axis == 1, axis == 2};
      low[axis] = -strew_pose_reach(shape, radius, pose, axes, strew_times(along, -1));
      high[axis] = strew_pose_reach(shape, radius, pose, axes, along);
    }
    strew_thing *thing = add_thing(own, pose->position, radius * pose->scale, strew_vector_at(low),
                                   strew_vector_at(high));
    if (!thing)
      continue;
    if (!bodies[pose->shape])
      bodies[pose->shape] =
          add_body(own, &shape->surface, (strew_vector){0}, radius, shape->is_smooth);
    if (!strew_job_ok(own->job))
      return;
    thing->body = bodies[pose->shape];
    thing->color = plain_solid;
    for (int axis = 0; axis < 3; axis++)
      narrow(strew_times(axes[axis], 1 / pose->scale), thing->axes[axis]);
    for (int channel = 0; channel < 3 && pose->tint[3]; channel++)
      thing->color[channel] = own->linear[257 * pose->tint[channel]];
  }
}

static void add_spheres(builder *own, const strew_scene *dots) {
  const size_t count = dots->surface.vertex_count;
  for (size_t vertex = 0; strew_goes_on(own->job, vertex, count, 0, 0); vertex++) {
    const double radius = strew_dot_radius(dots, vertex);
    const strew_vector corner = {radius, radius, radius};
    strew_thing *thing = add_thing(own, strew_vertex_of(&dots->surface, vertex), radius,
                                   strew_times(corner, -1), corner);
    if (thing)
      thing->color = strew_dot_color(dots, &(strew_dot){.depth = 1, .vertex = (uint32_t)vertex});
  }
}

/* Bare points have the sizes and colours that they have on their own. Returns the largest radius.
 */
static double choose_spheres(builder *own, const strew_parts *parts, const strew_scene_part *part,
                             const strew_write_params *params, strew_scene *dots) {
  *dots = (strew_scene){.surface = part->surface, .linear = own->linear, .is_oblique = true};
  memcpy(dots->box[0], parts->low, sizeof parts->low);
  memcpy(dots->box[1], parts->high, sizeof parts->high);
  strew_choose_dots(own->job, part->result, params, dots);
  if (dots->is_radius_chosen && !(dots->radius > 0))
    dots->radius = 1;
  double largest = 0;
  for (size_t vertex = 0; vertex < part->surface.vertex_count; vertex++)
    largest = fmax(largest, strew_dot_radius(dots, vertex));
  return largest;
}

static bool is_bare_points(const strew_scene_part *part) {
  return !part->instances.shapes && !part->surface.triangle_count;
}

bool strew_world_of(strew_job *job, const strew_parts *parts, const strew_write_params *params,
                    strew_world *world) {
  builder own = {.job = job, .world = world};
  strew_values levels = {.type = STREW_U8};
  size_t room = 1;
  for (const strew_scene_part *part = parts->at; part < parts->at + parts->count; part++) {
    room += part->surface.triangle_count ? 1 : part->surface.vertex_count;
    levels.type = part->surface.colors.type == STREW_U16 ? STREW_U16 : levels.type;
  }
  own.linear = strew_linear_levels(job, &levels);
  strew_scene *dots = strew_job_allocate(job, parts->count, sizeof *dots);
  double margin = 0;
  for (size_t index = 0; dots && index < parts->count; index++)
    if (is_bare_points(&parts->at[index]))
      margin = fmax(margin, choose_spheres(&own, parts, &parts->at[index], params, &dots[index]));

  const strew_vector low = strew_vector_at(parts->low);
  const strew_vector half = strew_times(strew_minus(strew_vector_at(parts->high), low), 0.5);
  const double radius = strew_length(half) + margin;
  *world = (strew_world){.middle = strew_plus(low, half), .radius = radius > 0 ? radius : 1};
  if (!isfinite(radius) || (double)room > STREW_MAX_COUNT)
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot draw %s: the scene is too large to compute with",
                   params->path);
  world->things = own.things = strew_job_allocate(job, room, sizeof *own.things);
  world->boxes = own.boxes = strew_job_allocate(job, room, sizeof *own.boxes);
  for (size_t index = 0; dots && index < parts->count && strew_job_ok(job); index++) {
    const strew_scene_part *part = &parts->at[index];
    if (is_bare_points(part))
      add_spheres(&own, &dots[index]);
    else if (part->instances.shapes)
      add_instances(&own, &part->instances);
    else if (part->result)
      add_mesh(&own, &part->surface);
  }
  size_t leaf_count = 0;
  world->nodes = strew_box_tree_of(job, own.boxes, world->count, 1, &leaf_count);
  return strew_job_ok(job);
}

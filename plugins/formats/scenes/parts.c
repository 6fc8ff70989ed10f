#include "parts.h"

#include "../common/sink.h"

#include <math.h>

#include "built_in.h"

static const strew_param table[] = {
    {.name = "result",
     .help = "Points, instances, a mesh or a 2D grid.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_REQUIRED | STREW_PARAM_BARE,
     .offset = offsetof(strew_write_item, result)},
    {.name = "name",
     .help = "Of its node in a GLB. By default, that of its step or file.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_item, name)},
    {0},
};

static const strew_write_item defaults = {.struct_size = sizeof defaults};

const strew_param_group strew_write_item_group = {
    {"write_item", "One more result in a scene.", table, &defaults, sizeof defaults}, NULL};

void strew_write_item_init(strew_write_item *item, size_t struct_size) {
  strew_params_init(&strew_write_item_group.table, item, struct_size);
}

static strew_plan plan_of_part(const strew_write_item *part) {
  const strew_plan *awaited = strew_result_stands_in_for(part->result);
  return awaited ? *awaited : strew_plan_of(part->result);
}

strew_status strew_check_scene(strew_context *context, const strew_write_params *params,
                               bool can_hold) {
  if (strew_is_scene(params) && !can_hold)
    return strew_fail_param(context, params->with_count ? "with" : "water",
                            "cannot write %s: a scene needs .glb, .obj, .ply, .png or .stl",
                            params->path);
  for (size_t index = 0; index < params->with_count; index++) {
    const strew_plan plan = plan_of_part(&params->with[index]);
    if (plan.kind == STREW_KIND_TILESET || (plan.kind == STREW_KIND_GRID && plan.dimensions == 3))
      return strew_fail_within(
          context,
          strew_fail_param(context, "result", "a scene cannot show a %s",
                           plan.kind == STREW_KIND_GRID ? "3D grid" : "tile set"),
          "with", index);
  }
  return STREW_OK;
}

strew_plan strew_scene_plan(const strew_write_params *params, const strew_plan *input) {
  strew_plan whole = {.kind = STREW_KIND_MESH, .dimensions = 3};
  for (size_t index = 0; index <= params->with_count; index++) {
    const strew_plan plan = index ? plan_of_part(&params->with[index - 1]) : *input;
    whole.count += plan.count;
    whole.triangle_count += plan.kind == STREW_KIND_GRID ? 2 * plan.count : plan.triangle_count;
  }
  return whole;
}

const double *strew_shape_radii(strew_job *job, const strew_instances *instances) {
  double *radii = strew_job_allocate(job, instances->shape_count + 1, sizeof *radii);
  for (size_t shape = 0; radii && shape < instances->shape_count; shape++) {
    const strew_surface *surface = &instances->shapes[shape].surface;
    for (size_t vertex = 0; vertex < surface->vertex_count; vertex++)
      radii[shape] = fmax(radii[shape], strew_length(strew_vertex_of(surface, vertex)));
  }
  return radii;
}

double strew_pose_reach(const strew_shape *shape, double radius, const strew_instance_pose *pose,
                        const strew_vector axes[3], strew_vector axis) {
  double reach = 0;
  for (int own = 0; own < 3; own++) {
    const double rate = strew_dot_product(axes[own], axis);
    reach += rate * (rate > 0 ? shape->surface.high[own] : shape->surface.low[own]);
  }
  return reach < radius * pose->scale ? reach : radius * pose->scale;
}

static void include(strew_parts *parts, int axis, double low, double high) {
  parts->low[axis] = low < parts->low[axis] ? low : parts->low[axis];
  parts->high[axis] = high > parts->high[axis] ? high : parts->high[axis];
}

static void include_part(strew_job *job, strew_parts *parts, const strew_scene_part *part) {
  const strew_instances *instances = &part->instances;
  const double *radii = strew_shape_radii(job, instances);
  for (int axis = 0; axis < 3 && part->surface.vertex_count; axis++)
    include(parts, axis, part->surface.low[axis], part->surface.high[axis]);
  for (size_t index = 0; strew_goes_on(job, index, instances->count, 0, 0); index++) {
    const strew_instance_pose *pose = &instances->poses[index];
    const strew_shape *shape = &instances->shapes[pose->shape];
    strew_vector axes[3];
    strew_pose_axes(pose, axes);
    for (int axis = 0; axis < 3; axis++) {
      const strew_vector along = {axis == 0, axis == 1, axis == 2};
      const double at = strew_dot_product(pose->position, along), radius = radii[pose->shape];
      include(parts, axis, at - strew_pose_reach(shape, radius, pose, axes, strew_times(along, -1)),
              at + strew_pose_reach(shape, radius, pose, axes, along));
    }
  }
}

static void add_result(strew_job *job, strew_parts *parts, const strew_result *result,
                       const char *name) {
  const bool is_instanced = strew_is_instanced(result);
  const char *kind = is_instanced ? "instances" : strew_kind_name(strew_result_kind(result));
  strew_scene_part *part = &parts->at[parts->count++];
  *part = (strew_scene_part){.name = name ? name : kind, .result = result};
  if (strew_surface_of(job, result, &part->surface) && is_instanced)
    part->instances = strew_job_instances(job, result);
  include_part(job, parts, part);
}

static void add_water(strew_job *job, strew_parts *parts, double level) {
  static const uint32_t triangles[] = {0, 1, 3, 0, 3, 2};
  static const uint8_t colors[4][4] = {
      {28, 104, 150, 208}, {28, 104, 150, 208}, {28, 104, 150, 208}, {28, 104, 150, 208}};
  double(*corners)[3] = strew_job_allocate(job, 4, sizeof *corners);
  if (!corners)
    return;
  for (int corner = 0; corner < 4; corner++) {
    for (int axis = 0; axis < 2; axis++)
      corners[corner][axis] = corner >> axis & 1 ? parts->high[axis] : parts->low[axis];
    corners[corner][2] = level;
  }
  strew_scene_part *part = &parts->at[parts->count++];
  *part = (strew_scene_part){.name = "water",
                             .surface = {.vertex_count = 4,
                                         .triangle_count = 2,
                                         .triangles = triangles,
                                         .places = {3, corners[0], NULL},
                                         .colors = {colors, STREW_U8, 4}}};
  strew_surface_measure(&part->surface);
}

strew_parts strew_parts_of(strew_job *job, const strew_result *input,
                           const strew_write_params *params) {
  strew_parts parts = {.at = strew_job_allocate(job, params->with_count + 2, sizeof *parts.at),
                       .low = {INFINITY, INFINITY, INFINITY},
                       .high = {-INFINITY, -INFINITY, -INFINITY}};
  bool is_listed = false;
  for (size_t index = 0; index < params->with_count && strew_job_ok(job); index++) {
    const strew_write_item *given = &params->with[index];
    is_listed |= strew_is_same_result(given->result, input);
    add_result(job, &parts, given->result, given->name);
  }
  if (!is_listed && strew_job_ok(job))
    add_result(job, &parts, input, NULL);
  for (int axis = 0; axis < 3; axis++)
    if (parts.low[axis] > parts.high[axis])
      parts.low[axis] = parts.high[axis] = 0;
  if (!isnan(params->water))
    add_water(job, &parts, params->water);
  return strew_job_ok(job) ? parts : (strew_parts){0};
}

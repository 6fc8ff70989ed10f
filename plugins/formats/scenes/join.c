#include "join.h"

#include "../common/sink.h"

/* The grey that a GLB gives to what has no colour. */
static const uint8_t plain[4] = {225, 225, 225, 255};

typedef struct joiner {
  strew_job *job;
  size_t vertex_count, triangle_count;
  bool has_colors;
  /* NULL while counting. */
  double *positions;
  uint32_t *triangles;
  uint8_t *colors;
} joiner;

strew_surface strew_faceted_surface(strew_job *job, const strew_shape *shape) {
  strew_surface surface = shape->surface;
  const size_t count = 3 * surface.triangle_count;
  uint32_t *corners = shape->is_smooth ? NULL : strew_job_allocate(job, count, sizeof *corners);
  if (!corners)
    return surface;
  for (size_t corner = 0; corner < count; corner++)
    corners[corner] = (uint32_t)corner;
  surface.elements = surface.triangles;
  surface.triangles = corners;
  surface.vertex_count = count;
  strew_surface_measure(&surface);
  return surface;
}

/* `pose` may be NULL. */
static void copy_surface(const joiner *own, const strew_surface *surface,
                         const strew_instance_pose *pose) {
  strew_vector axes[3];
  if (pose)
    strew_pose_axes(pose, axes);
  const uint8_t *paint = pose && pose->tint[3] ? pose->tint : plain;
  for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
    const size_t to = own->vertex_count + vertex, element = strew_surface_element(surface, vertex);
    const strew_vector at = strew_vertex_of(surface, vertex);
    strew_vector_store(pose ? strew_plus(pose->position, strew_along_axes(axes, at)) : at,
                       own->positions + 3 * to);
    for (size_t channel = 0; own->colors && channel < 4; channel++)
      own->colors[4 * to + channel] =
          surface->colors.data
              ? strew_level_to_byte(strew_level_at(&surface->colors, element, channel))
              : paint[channel];
  }
  for (size_t corner = 0; corner < 3 * surface->triangle_count; corner++)
    own->triangles[3 * own->triangle_count + corner] =
        (uint32_t)own->vertex_count + surface->triangles[corner];
}

static void add_surface(joiner *own, const strew_surface *surface,
                        const strew_instance_pose *pose) {
  if (own->positions)
    copy_surface(own, surface, pose);
  own->has_colors |= surface->colors.data || (pose && pose->tint[3]);
  own->vertex_count += surface->vertex_count;
  own->triangle_count += surface->triangle_count;
}

static void add_parts(joiner *own, const strew_parts *parts, bool is_faceted) {
  own->vertex_count = own->triangle_count = 0;
  for (size_t index = 0; index < parts->count && strew_job_ok(own->job); index++) {
    const strew_instances *instances = &parts->at[index].instances;
    if (!instances->shapes) {
      add_surface(own, &parts->at[index].surface, NULL);
      continue;
    }
    strew_surface *shapes = strew_job_allocate(own->job, instances->shape_count, sizeof *shapes);
    for (size_t shape = 0; shapes && shape < instances->shape_count; shape++)
      shapes[shape] = is_faceted ? strew_faceted_surface(own->job, &instances->shapes[shape])
                                 : instances->shapes[shape].surface;
    for (size_t pose = 0; shapes && strew_goes_on(own->job, pose, instances->count, 0, 0); pose++)
      add_surface(own, &shapes[instances->poses[pose].shape], &instances->poses[pose]);
  }
}

static bool check_size(const joiner *own, const char *path) {
  strew_context *context = strew_job_context(own->job);
  const strew_plan plan = {.kind = STREW_KIND_MESH,
                           .count = (double)own->vertex_count,
                           .triangle_count = (double)own->triangle_count,
                           .result_bytes =
                               40 * (double)own->vertex_count + 12 * (double)own->triangle_count};
  if (strew_job_ok(own->job) && strew_plan_check_size(context, &plan, NULL) != STREW_OK)
    strew_job_fail(own->job, STREW_ERROR_INPUT,
                   "cannot write %s: a copy of each model makes %.3g triangles, which is too many; "
                   "use .glb, where instances share them",
                   path, plan.triangle_count);
  return strew_job_ok(own->job);
}

const strew_result *strew_job_join(strew_job *job, const strew_result *input,
                                   const strew_write_params *params, bool is_faceted) {
  const strew_parts parts = strew_parts_of(job, input, params);
  joiner own = {.job = job};
  add_parts(&own, &parts, is_faceted);
  if (!check_size(&own, params->path))
    return NULL;
  strew_buffer *positions = strew_job_buffer(job, own.vertex_count, 3 * sizeof(double));
  strew_buffer *triangles = strew_job_buffer(job, own.triangle_count, 3 * sizeof(uint32_t));
  strew_buffer *colors = own.has_colors ? strew_job_buffer(job, own.vertex_count, 4) : NULL;
  own.positions = strew_job_fill(job, positions);
  own.triangles = strew_job_fill(job, triangles);
  own.colors = colors ? strew_job_fill(job, colors) : NULL;
  add_parts(&own, &parts, is_faceted);
  strew_result *mesh = strew_job_points(job, 3, own.vertex_count, positions);
  strew_job_set_triangles(job, mesh, own.triangle_count, triangles);
  if (colors)
    strew_job_set_attribute(job, mesh, (strew_attribute){"color", STREW_U8, 4}, colors);
  return strew_job_ok(job) ? mesh : NULL;
}

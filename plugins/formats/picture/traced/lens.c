#include "lens.h"

#include "../scene.h"

/* Along the view's right and up, from low to high. */
typedef struct span {
  double ends[2][2];
} span;

static void include(span *seen, int axis, double low, double high) {
  seen->ends[axis][0] = fmin(seen->ends[axis][0], low);
  seen->ends[axis][1] = fmax(seen->ends[axis][1], high);
}

static void include_part(strew_job *job, const strew_world *world, const strew_scene_part *part,
                         const strew_vector sides[2], span *seen) {
  const strew_instances *instances = &part->instances;
  const double *radii = strew_shape_radii(job, instances);
  for (size_t index = 0; radii && index < part->surface.vertex_count; index++) {
    const strew_vector at = strew_world_place(world, strew_vertex_of(&part->surface, index));
    const strew_instance_pose *pose = instances->count ? &instances->poses[index] : NULL;
    strew_vector axes[3];
    if (pose)
      strew_pose_axes(pose, axes);
    for (int axis = 0; axis < 2; axis++) {
      double reaches[2] = {0, 0};
      for (int end = 0; pose && end < 2; end++)
        reaches[end] = strew_pose_reach(&instances->shapes[pose->shape], radii[pose->shape], pose,
                                        axes, strew_times(sides[axis], end ? 1 : -1));
      const double middle = strew_dot_product(at, sides[axis]);
      include(seen, axis, middle - reaches[0] / world->radius, middle + reaches[1] / world->radius);
    }
  }
}

static void frame_all(strew_job *job, const strew_world *world, const strew_parts *parts,
                      const strew_numbers *angles, strew_view *view) {
  double axes[3][3];
  strew_view_axes(angles, axes);
  const strew_vector sides[2] = {strew_vector_at(axes[0]), strew_vector_at(axes[1])};
  span seen = {{{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
  for (size_t index = 0; index < parts->count; index++)
    if (parts->at[index].result)
      include_part(job, world, &parts->at[index], sides, &seen);
  for (const strew_thing *thing = world->things; thing < world->things + world->count; thing++)
    for (int axis = 0; axis < 2 && !thing->body; axis++) {
      const double middle = strew_dot_product(strew_widened(thing->middle), sides[axis]);
      include(&seen, axis, middle - thing->radius, middle + thing->radius);
    }
  double middles[2], halves[2];
  for (int axis = 0; axis < 2; axis++) {
    const double *ends = seen.ends[axis];
    middles[axis] = world->count ? (ends[0] + ends[1]) / 2 : 0;
    halves[axis] = world->count ? (ends[1] - ends[0]) / 2 : 1;
  }
  const double margin = fmax(fmax(halves[0], halves[1]), 1e-6) / 20;
  *view = (strew_view){
      .eye = strew_plus(strew_times(sides[0], middles[0]), strew_times(sides[1], middles[1])),
      .right = sides[0],
      .up = sides[1],
      .forward = strew_times(strew_vector_at(axes[2]), -1),
      .half_width = halves[0] + margin,
      .half_height = halves[1] + margin};
}

bool strew_lens_of(strew_job *job, const strew_world *world, const strew_parts *parts,
                   const strew_write_params *params, strew_lens *lens) {
  const strew_frustum *camera = params->camera;
  /* Parallel rays start so far back that even at a low angle they start above any water. */
  *lens = (strew_lens){.is_parallel = !camera, .near = -1000, .far = INFINITY};
  if (camera) {
    lens->view = strew_frustum_view(camera);
    lens->view.eye = strew_world_place(world, lens->view.eye);
    lens->near = camera->near_distance / world->radius;
    lens->far = camera->far_distance > 0 ? camera->far_distance / world->radius : INFINITY;
  } else {
    frame_all(job, world, parts, &params->view, &lens->view);
  }
  const double size[2] = {lens->view.half_width, lens->view.half_height};
  return strew_picture_size(job, params, size, &lens->width, &lens->height);
}

strew_ray strew_lens_ray(const strew_lens *lens, double x, double y) {
  const strew_view *view = &lens->view;
  const strew_vector aside =
      strew_plus(strew_times(view->right, (2 * x / (double)lens->width - 1) * view->half_width),
                 strew_times(view->up, (1 - 2 * y / (double)lens->height) * view->half_height));
  const strew_vector way = lens->is_parallel ? view->forward : strew_plus(view->forward, aside);
  const strew_vector from = lens->is_parallel ? strew_plus(view->eye, aside) : view->eye;
  const double length = strew_length(way);
  return (strew_ray){strew_plus(from, strew_times(way, lens->near)), strew_times(way, 1 / length),
                     (lens->far - lens->near) * length};
}

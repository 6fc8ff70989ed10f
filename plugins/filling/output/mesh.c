#include "mesh.h"

void strew_clay_copy(strew_clay *clay, const strew_clay *model, const strew_figure_pose *pose,
                     double height) {
  if (!strew_job_ok(clay->job))
    return;
  const uint32_t first = (uint32_t)clay->vertex_count;
  for (size_t vertex = 0; vertex < model->vertex_count; vertex++) {
    strew_vector own = model->positions[vertex];
    own.z *= height;
    strew_clay_vertex(clay, strew_figure_place(pose, own), pose->color);
  }
  for (size_t index = 0; index < model->triangle_count; index++) {
    const uint32_t *at = model->triangles + 3 * index;
    strew_clay_triangle(clay, first + at[0], first + at[1], first + at[2]);
  }
}

strew_mesh *strew_clay_mesh(const strew_clay *clay) {
  strew_job *job = clay->job;
  strew_mesh *mesh = strew_job_points(
      job, 3, clay->vertex_count,
      strew_job_buffer_from(job, clay->positions, clay->vertex_count, sizeof *clay->positions));
  strew_job_set_triangles(
      job, mesh, clay->triangle_count,
      strew_job_buffer_from(job, clay->triangles, clay->triangle_count, 3 * sizeof(uint32_t)));
  strew_job_set_attribute(
      job, mesh, (strew_attribute){"color", STREW_U8, 4},
      strew_job_buffer_from(job, clay->colors, clay->vertex_count, sizeof(uint32_t)));
  return strew_job_ok(job) ? mesh : NULL;
}

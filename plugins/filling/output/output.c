#include "formats/views.h"

#include <string.h>

#include "formats/picture/picture.h"
#include "formats/scenes/join.h"
#include "mesh.h"
#include "sheet.h"

/* A flat shape in space is a plate of this thickness, over its radius. */
#define PLATE 0.1

/* Models from `instance`, or a dot_radius, take the shapes' place. */
static bool shows_shapes(const strew_result *result, const strew_write_params *params) {
  return strew_is_filling(result) && !strew_is_instanced(result) && params->dot_radius == 0;
}

bool strew_job_draw_filling(strew_job *job, const strew_result *result, const strew_format *format,
                            const strew_write_params *params) {
  if (!shows_shapes(result, params) || strew_result_dimensions(result) != 2 ||
      (format != &strew_png_format && format != &strew_svg_format) || strew_has_viewpoint(params))
    return false;
  strew_sheet sheet;
  if (strew_sheet_of(job, result, params, &sheet))
    (format == &strew_png_format ? strew_paint_sheet : strew_draw_sheet)(job, &sheet, params);
  return true;
}

static bool has_type(const strew_filling *filling, strew_outline_type type, bool is_wanted) {
  for (size_t index = 0; index < filling->head.outline_count; index++)
    if ((filling->outlines[index].head.type == type) == is_wanted)
      return true;
  return false;
}

static strew_shape model_of(strew_job *job, const strew_filling *filling, size_t index,
                            int detail) {
  const strew_fill_outline *outline = filling->outlines + index;
  strew_clay clay = {.job = job};
  if (filling->head.axes == 2)
    strew_clay_raise(&clay, outline, STREW_PROFILE_PRISM, detail);
  else
    strew_clay_solid(&clay, outline, detail);
  for (size_t vertex = 0;
       filling->head.axes == 2 && strew_job_ok(job) && vertex < clay.vertex_count; vertex++)
    clay.positions[vertex].z *= PLATE;
  strew_shape shape = {.model = index,
                       .is_smooth = outline->head.type != STREW_OUTLINE_HULL,
                       .surface = strew_clay_surface(&clay, false)};
  memcpy(shape.name, outline->head.name, sizeof shape.name);
  return shape;
}

static const strew_result *instances_of(strew_job *job, const strew_figures *figures) {
  const strew_filling *filling = &figures->filling;
  strew_shape *shapes =
      strew_job_allocate(job, (size_t)filling->head.outline_count * STREW_DETAILS, sizeof *shapes);
  size_t shape_count = 0;
  for (size_t index = 0; shapes && index < filling->head.outline_count; index++)
    for (int detail = 0; detail < (filling->outlines[index].head.corner_count ? 1 : STREW_DETAILS);
         detail++)
      shapes[shape_count++] = model_of(job, filling, index, detail);
  strew_buffer *buffer = strew_job_buffer(job, figures->count, sizeof(strew_vector));
  strew_vector *positions = strew_job_fill(job, buffer);
  strew_points *points = strew_job_points(job, 3, figures->count, buffer);
  uint32_t *models = strew_job_new_attribute(job, points, (strew_attribute){"model", STREW_U32, 1});
  uint32_t *variants =
      strew_job_new_attribute(job, points, (strew_attribute){"variant", STREW_U32, 1});
  double *scales = strew_job_new_attribute(job, points, (strew_attribute){"scale", STREW_F64, 1});
  float *turns = strew_job_new_attribute(job, points, (strew_attribute){"rotation", STREW_F32, 4});
  uint32_t *colors = strew_job_new_attribute(job, points, (strew_attribute){"color", STREW_U8, 4});
  if (!strew_job_ok(job))
    return NULL;
  for (size_t index = 0; index < figures->count; index++) {
    const strew_figure_pose *pose = figures->poses + index;
    positions[index] = pose->at;
    models[index] = (uint32_t)(pose->outline - filling->outlines);
    variants[index] =
        pose->outline->head.corner_count ? 0 : (uint32_t)strew_detail_of(figures, pose);
    scales[index] = pose->radius;
    memcpy(turns + 4 * index, pose->quaternion, sizeof pose->quaternion);
    colors[index] = pose->color;
  }
  strew_job_set_shapes(job, points, shapes, shape_count);
  return strew_job_ok(job) ? points : NULL;
}

/* Each segment bends in its own way, so none can share a model. */
static const strew_result *tubes_of(strew_job *job, const strew_figures *figures) {
  strew_station *stations =
      strew_job_allocate(job, (size_t)figures->filling.head.curve_count + 2, sizeof *stations);
  strew_clay mesh = {.job = job};
  strew_clay beads[STREW_DETAILS];
  for (int detail = 0; detail < STREW_DETAILS; detail++) {
    beads[detail] = mesh;
    strew_clay_solid(beads + detail, &(strew_fill_outline){.head.type = STREW_OUTLINE_ROUND},
                     detail);
  }
  for (size_t index = 0; index < figures->count && strew_job_progress(job, 0); index++) {
    const strew_figure_pose *pose = figures->poses + index;
    const size_t first = mesh.vertex_count;
    if (pose->outline->head.type == STREW_OUTLINE_SEGMENT)
      strew_clay_tube(&mesh, stations, strew_segment_stations(figures, pose, stations),
                      figures->segment_radius);
    else
      strew_clay_copy(&mesh, beads + strew_detail_of(figures, pose), pose, 1);
    for (size_t vertex = first; strew_job_ok(job) && vertex < mesh.vertex_count; vertex++)
      mesh.colors[vertex] = pose->color;
  }
  return strew_clay_mesh(&mesh);
}

const strew_result *strew_job_show_filling(strew_job *job, const strew_result *result,
                                           const strew_format *format,
                                           const strew_write_params *params) {
  /* A PLY on its own keeps the points with all their attributes. */
  const bool is_svg = format == &strew_svg_format;
  if (!shows_shapes(result, params) || (format->scenes == STREW_SCENES_REFUSED && !is_svg) ||
      (format == &strew_ply_format && !strew_is_scene(params)))
    return result;
  strew_figures figures = strew_job_figures(job, result);
  figures.fineness = is_svg ? 0.15 : 1; /* There each triangle is an element. */
  if (has_type(&figures.filling, STREW_OUTLINE_SEGMENT, true))
    return tubes_of(job, &figures);
  /* SVG has spheres of its own, and for the rest only triangles. */
  if (is_svg && figures.filling.head.axes != 2 &&
      !has_type(&figures.filling, STREW_OUTLINE_ROUND, false))
    return result;
  const strew_result *instances = instances_of(job, &figures);
  return instances && is_svg ? strew_job_join(job, instances, params, true) : instances;
}

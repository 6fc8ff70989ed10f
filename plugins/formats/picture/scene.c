/* Chooses the view of a result, and the frame around it. */
#include "scene.h"

#include "common/angles.h"
#include "common/halftones.h"
#include "common/light.h"
#include "dots.h"
#include "picture.h"

#include <math.h>
#include <string.h>

#include "built_in.h"

static const double usual_view[2] = {-30, 24};

void strew_view_axes(const strew_numbers *view, double axes[3][3]) {
  const double *angles = view->count ? view->values : usual_view;
  const strew_turn bearing = strew_turn_by(angles[0]), pitch = strew_turn_by(angles[1]);
  const double east = bearing.sine, north = bearing.cosine, level = pitch.cosine, up = pitch.sine;
  const double made[3][3] = {
      {north, -east, 0}, {east * up, north * up, level}, {-east * level, -north * level, up}};
  memcpy(axes, made, sizeof made);
}

/* Whether a view from above would hide much: the mesh has an underside, or is all walls. */
static bool is_more_than_terrain(const strew_surface *surface) {
  const double unit = 1 / strew_surface_extent(surface);
  double sides[2] = {0, 0};
  double walls = 0;
  for (size_t i = 0; i < surface->triangle_count; i++) {
    double cross[3];
    strew_surface_cross(surface, i, (double[]){unit, unit, unit}, cross);
    sides[cross[2] < 0] += fabs(cross[2]);
    walls += fabs(cross[0]) + fabs(cross[1]);
  }
  return fmin(sides[0], sides[1]) > fmax(sides[0], sides[1]) / 100 ||
         walls > 1e6 * (sides[0] + sides[1]);
}

static void choose_view(const strew_numbers *view, strew_scene *scene) {
  const strew_surface *surface = &scene->surface;
  if (view->count)
    scene->is_oblique = view->values[0] != 0 || view->values[1] != 90;
  else if (surface->places.dimensions == 3)
    scene->is_oblique = surface->triangle_count ? is_more_than_terrain(surface)
                                                : surface->high[2] > surface->low[2];
  strew_view_axes(view, scene->axes);
}

/* The sampled domain or the page, or else the bounds. Returns false for the last. */
static bool choose_box(strew_job *job, const strew_result *result, strew_scene *scene) {
  const strew_sampling *sampling = strew_result_sampling(result);
  const strew_domain *domain = sampling ? &sampling->domain : NULL;
  for (int axis = 0; axis < 3; axis++) {
    const bool is_given = domain && axis < domain->size.count;
    scene->box[0][axis] = is_given ? domain->origin.values[axis] : scene->surface.low[axis];
    scene->box[1][axis] =
        is_given ? scene->box[0][axis] + domain->size.values[axis] : scene->surface.high[axis];
  }
  strew_buffer *page = strew_result_extra(result, STREW_PAGE_EXTRA, NULL);
  for (size_t corner = 0; page && corner < 2; corner++)
    strew_job_peek(job, page, 2 * corner * sizeof(double), scene->box[corner], 2 * sizeof(double));
  return domain || page;
}

static void include(const strew_scene *scene, double point[3], double reach, double span[2][3]) {
  strew_scene_turn(scene, point);
  for (int axis = 0; axis < 3; axis++) {
    span[0][axis] = fmin(span[0][axis], point[axis] - reach);
    span[1][axis] = fmax(span[1][axis], point[axis] + reach);
  }
}

/* What the frame shows, along the view's axes. A map of a domain or a mesh has no margin. */
static void choose_span(const strew_scene *scene, bool is_domain, double span[2][3]) {
  const strew_surface *surface = &scene->surface;
  double point[3];
  for (int axis = 0; axis < 3; axis++)
    span[0][axis] = -(span[1][axis] = -HUGE_VAL);
  for (int corner = 0; corner < 8 && !(scene->is_oblique && surface->triangle_count); corner++) {
    strew_scene_box_corner(scene, corner, point);
    include(scene, point, 0, span);
  }
  const bool is_map =
      !scene->is_oblique && (is_domain || (surface->triangle_count > 0 && span[1][0] > span[0][0] &&
                                           span[1][1] > span[0][1]));
  if (is_map)
    return;
  const bool has_reach = scene->is_oblique || !scene->is_radius_chosen;
  for (size_t vertex = 0; has_reach && vertex < surface->vertex_count; vertex++) {
    strew_surface_position(surface, vertex, point);
    include(scene, point, strew_dot_radius(scene, vertex), span);
  }
  const double longer = fmax(span[1][0] - span[0][0], span[1][1] - span[0][1]);
  const double margin =
      longer > 0 ? longer / 40 : fmax(1, fmax(fabs(span[0][0]), fabs(span[0][1])) / 1024);
  for (int axis = 0; axis < 2; axis++) {
    span[0][axis] -= margin;
    span[1][axis] += margin;
  }
}

bool strew_picture_size(strew_job *job, const strew_write_params *params, const double size[2],
                        size_t *columns, size_t *rows) {
  double scale =
      params->width ? params->width / size[0] : STREW_PICTURE_USUAL_SIDE / fmax(size[0], size[1]);
  if (!isfinite(scale) || !isfinite(size[0] + size[1]))
    return strew_job_fail(job, STREW_ERROR_INPUT,
                          "cannot draw %s: the extent is too large or too small to compute with",
                          params->path);
  double width = fmax(1, floor(size[0] * scale + 0.5));
  double height = fmax(1, floor(size[1] * scale + 0.5));
  if (height > STREW_PICTURE_MAX_SIDE)
    return strew_job_fail(
        job, STREW_ERROR_INPUT,
        "cannot draw %s: at width %d it would be %.0f pixels high; the limit is %d", params->path,
        params->width, height, STREW_PICTURE_MAX_SIDE);
  *columns = (size_t)width;
  *rows = (size_t)height;
  return strew_job_ok(job);
}

static bool frame(strew_job *job, const strew_write_params *params, double span[2][3],
                  strew_scene *scene) {
  const double size[2] = {span[1][0] - span[0][0], span[1][1] - span[0][1]};
  if (!strew_picture_size(job, params, size, &scene->width, &scene->height))
    return false;
  scene->left = span[0][0];
  scene->top = span[1][1];
  scene->scale[0] = (double)scene->width / size[0];
  scene->scale[1] = (double)scene->height / size[1];
  scene->back = span[0][2];
  scene->front = span[1][2];
  return true;
}

bool strew_scene_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                    strew_scene *scene) {
  *scene = (strew_scene){.background = params->background, .has_edges = params->edges};
  const strew_surface *surface = &scene->surface;
  if (!strew_surface_of(job, result, &scene->surface))
    return false;
  choose_view(&params->view, scene);
  const bool is_domain = choose_box(job, result, scene);
  if (!surface->triangle_count)
    strew_choose_dots(job, result, params, scene);
  scene->linear = strew_linear_levels(job, &surface->colors);
  if (scene->background == STREW_BACKGROUND_AUTO) {
    const bool is_land = surface->triangle_count && surface->heights.data && surface->colors.data;
    scene->background =
        is_land && !scene->is_oblique ? STREW_BACKGROUND_SEA : STREW_BACKGROUND_WHITE;
  }
  double span[2][3];
  choose_span(scene, is_domain, span);
  return strew_job_ok(job) && frame(job, params, span, scene);
}

size_t strew_scene_box_edges(const strew_scene *scene, bool in_front, strew_box_edge edges[12]) {
  size_t count = 0;
  for (int index = 0; index < 24 && scene->is_oblique && !scene->surface.triangle_count; index++) {
    const int corner = index / 3, along = index % 3;
    /* An edge is in front if both of its faces look towards the eye. */
    bool is_in_front = true;
    for (int axis = 0; axis < 3; axis++)
      is_in_front &= axis == along || (corner >> axis & 1) == (scene->axes[2][axis] > 0);
    if (corner >> along & 1 || is_in_front != in_front)
      continue;
    for (int end = 0; end < 2; end++) {
      strew_scene_box_corner(scene, corner | end << along, edges[count].ends[end]);
      strew_scene_to_pixels(scene, edges[count].ends[end]);
    }
    count++;
  }
  return count;
}

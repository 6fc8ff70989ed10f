/* What the parts of a picture share. Colours are in linear light until they are written. */
#ifndef STREW_FORMATS_PICTURE_SCENE_H
#define STREW_FORMATS_PICTURE_SCENE_H

#include "common/surface.h"
#include "pixel.h"

typedef struct strew_scene {
  strew_surface surface;
  const float *linear;         /* By level, for the surface's colours. */
  strew_background background; /* Never auto. */
  double box[2][3];            /* The lowest and the highest corner of the domain or the bounds. */

  bool is_oblique;   /* Or else it is seen from above, with north up. */
  double axes[3][3]; /* Of an oblique view, which is parallel: right, up and towards the eye. */
  size_t width, height;
  double left, top, back, front; /* The frame, along the view's axes. */
  double scale[2];               /* Pixels per unit. */

  bool has_edges; /* On relief. */

  /* For points. */
  strew_values radii, classes;
  double radius;         /* Where there are no radii. */
  bool is_radius_chosen; /* To suit their spacing, since none was given. */
} strew_scene;

/* Returns false once the job has failed. */
bool strew_scene_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                    strew_scene *scene);

/* Right, up and towards the eye, for the parameter `view` or, without it, the usual oblique one. */
void strew_view_axes(const strew_numbers *view, double axes[3][3]);

/* The pixels for a frame of these proportions. Returns false once the job has failed. */
bool strew_picture_size(strew_job *job, const strew_write_params *params, const double size[2],
                        size_t *columns, size_t *rows);

/* Each bit of `corner` picks the high side of one axis. */
static inline void strew_scene_box_corner(const strew_scene *scene, int corner, double point[3]) {
  for (int axis = 0; axis < 3; axis++)
    point[axis] = scene->box[corner >> axis & 1][axis];
}

/* From the world's axes to the view's. */
static inline void strew_scene_turn(const strew_scene *scene, double point[3]) {
  if (!scene->is_oblique)
    return;
  const double *low = scene->box[0];
  const double offset[3] = {point[0] - low[0], point[1] - low[1], point[2] - low[2]};
  for (int axis = 0; axis < 3; axis++)
    point[axis] = offset[0] * scene->axes[axis][0] + offset[1] * scene->axes[axis][1] +
                  offset[2] * scene->axes[axis][2];
}

/* To pixels from the top left corner. z, towards the eye, stays in the world's units. */
static inline void strew_scene_to_pixels(const strew_scene *scene, double point[3]) {
  strew_scene_turn(scene, point);
  point[0] = (point[0] - scene->left) * scene->scale[0];
  point[1] = (scene->top - point[1]) * scene->scale[1];
}

static inline void strew_scene_project(const strew_scene *scene, size_t vertex, double point[3]) {
  strew_surface_position(&scene->surface, vertex, point);
  strew_scene_to_pixels(scene, point);
}

/* A vertex's own colour, or `plain` if the surface has none. */
static inline strew_pixel strew_scene_color(const strew_scene *scene, size_t vertex,
                                            strew_pixel plain) {
  const strew_values *colors = &scene->surface.colors;
  if (!colors->data)
    return plain;
  size_t element = strew_surface_element(&scene->surface, vertex);
  return (strew_pixel){scene->linear[strew_level_at(colors, element, 0)],
                       scene->linear[strew_level_at(colors, element, 1)],
                       scene->linear[strew_level_at(colors, element, 2)],
                       (float)strew_level_at(colors, element, 3) / UINT16_MAX};
}

typedef struct strew_box_edge {
  double ends[2][3]; /* In pixels. */
} strew_box_edge;

/* The edges of the box around points in an oblique view: those before the points, or the rest. */
size_t strew_scene_box_edges(const strew_scene *scene, bool in_front, strew_box_edge edges[12]);

#endif

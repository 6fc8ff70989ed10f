/* What the parts of a picture share. Colours are in linear light until a row is encoded. */
#ifndef STREW_FORMATS_PICTURE_SCENE_H
#define STREW_FORMATS_PICTURE_SCENE_H

#include "../common/surface.h"
#include "pixel.h"

typedef struct strew_scene {
  strew_surface surface;
  const float *linear; /* By level, for the surface's colours. */
  size_t width, height;
  double left, top; /* The frame's north-west corner. */
  double scale[2];  /* Pixels per unit. */
} strew_scene;

/* Lays something over a row of pixels, whose colours are multiplied by their alpha.
 * Rows come in order from the top. */
typedef struct strew_layer {
  void (*paint)(void *state, size_t row, strew_pixel *pixels);
  void *state;
} strew_layer;

strew_layer strew_dots_layer(strew_job *job, const strew_scene *scene);

/* Also gives the land's share of each pixel, for a sea to go by. */
struct strew_raster;
strew_layer strew_terrain_layer(strew_job *job, const strew_scene *scene,
                                const struct strew_raster **raster);

/* `land` may be NULL. */
strew_layer strew_sea_layer(strew_job *job, const strew_scene *scene,
                            const struct strew_raster *land);

/* In pixels from the top left corner, with z as it is. */
static inline void strew_scene_project(const strew_scene *scene, size_t vertex, double point[3]) {
  strew_surface_position(&scene->surface, vertex, point);
  point[0] = (point[0] - scene->left) * scene->scale[0];
  point[1] = (scene->top - point[1]) * scene->scale[1];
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

#endif

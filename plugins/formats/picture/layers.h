/* The layers that a picture in pixels is stacked from. */
#ifndef STREW_FORMATS_PICTURE_LAYERS_H
#define STREW_FORMATS_PICTURE_LAYERS_H

#include "scene.h"

/* Lays something over a row of pixels, whose colours are multiplied by their alpha.
 * Rows come in order from the top. A layer with nothing to show has no `paint`. */
typedef struct strew_layer {
  void (*paint)(void *state, size_t row, strew_pixel *pixels);
  void *state;
} strew_layer;

/* Once every row is painted, each dot knows how much of it is seen, and in what light. */
struct strew_dot;
strew_layer strew_discs_layer(strew_job *job, const strew_scene *scene, struct strew_dot *dots);

strew_layer strew_box_layer(strew_job *job, const strew_scene *scene, bool in_front);

/* A mesh in an oblique view. */
strew_layer strew_solid_layer(strew_job *job, const strew_scene *scene);

/* A mesh from above. Also gives the land's share of each pixel, for a sea to go by. */
struct strew_raster;
strew_layer strew_terrain_layer(strew_job *job, const strew_scene *scene,
                                const struct strew_raster **raster);

/* `land` may be NULL. */
strew_layer strew_sea_layer(strew_job *job, const strew_scene *scene,
                            const struct strew_raster *land);

#endif

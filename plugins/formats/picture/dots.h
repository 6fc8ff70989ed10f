/* Points as dots or, in an oblique view, as spheres: their sizes, colours and order. */
#ifndef STREW_FORMATS_PICTURE_DOTS_H
#define STREW_FORMATS_PICTURE_DOTS_H

#include "scene.h"

typedef struct strew_dot {
  float x, y, radius; /* In pixels. */
  float depth;        /* From 0 at the back to 1 at the front. */
  float light;        /* Below 1 for a sphere in the shadow of the cloud. */
  uint32_t vertex;
  float seen, lit; /* The pixels that it shows in, and those again, weighted by their light. */
} strew_dot;

/* Fills in the scene's members for points. It has its view and its box. */
void strew_choose_dots(strew_job *job, const strew_result *result, const strew_write_params *params,
                       strew_scene *scene);

/* In the world's units. 0 for a radius that is negative or not finite. */
double strew_dot_radius(const strew_scene *scene, size_t vertex);

/* One per vertex, from back to front. NULL once the job has failed. */
strew_dot *strew_dots_of(strew_job *job, const strew_scene *scene);

/* Before any light falls on it. Far spheres are paler. */
strew_pixel strew_dot_color(const strew_scene *scene, const strew_dot *dot);

#endif

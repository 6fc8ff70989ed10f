/* The ray through each spot of a picture: from the user's camera, or parallel and framing all. */
#ifndef STREW_FORMATS_TRACED_LENS_H
#define STREW_FORMATS_TRACED_LENS_H

#include "common/frustum.h"
#include "world.h"

/* In the world's units. */
typedef struct strew_lens {
  strew_view view; /* A parallel one has its half sizes at any distance. */
  bool is_parallel;
  double near, far;
  size_t width, height;
} strew_lens;

/* Returns false once the job has failed. */
bool strew_lens_of(strew_job *job, const strew_world *world, const strew_parts *parts,
                   const strew_write_params *params, strew_lens *lens);

/* `x` and `y` are in pixels from the top left corner. */
strew_ray strew_lens_ray(const strew_lens *lens, double x, double y);

/* How wide a pixel is, `distance` along its ray. */
static inline double strew_lens_pixel(const strew_lens *lens, double distance) {
  return 2 * lens->view.half_width / (double)lens->width *
         (lens->is_parallel ? 1 : lens->near + distance);
}

#endif

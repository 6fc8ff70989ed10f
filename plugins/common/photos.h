/* A 2D grid as an image, as kernels see it. */
#ifndef STREW_PHOTOS_H
#define STREW_PHOTOS_H

#include <strew/step.h>

#include "shared/photo.h"

typedef struct strew_photo {
  photo_map map;
  strew_buffer *pixels, *alphas, *lights;
} strew_photo;

/* Refuses what is no 2D grid with colours or heights. `user` is the step or parameter that needs
 * one, and the error is laid to `param` unless that is NULL. */
strew_status strew_photo_check(strew_context *context, const strew_plan *plan, const char *user,
                               const char *param);

/* Its colours, or else its heights. Floats count as the PNG that they would be written as: from
 * black at the least to white at the greatest. Without `is_linear`, light is the level itself. */
strew_photo strew_job_photo(strew_job *job, const strew_grid *grid, bool is_linear);

/* Of a level from 0 to `white`. */
u32 strew_light_of(u32 level, u32 white, bool is_linear);

#endif

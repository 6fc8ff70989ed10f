/* Blurred copies of a raster. They are smooth, so they are kept at a fraction of its size. */
#ifndef STREW_FORMATS_PICTURE_HAZE_H
#define STREW_FORMATS_PICTURE_HAZE_H

#include "raster.h"

/* Its cells are NULL once the job has failed. */
typedef struct strew_haze {
  size_t columns, rows;
  size_t step; /* Pixels along the side of a cell. */
  float *cells;
  float *line; /* Scratch. */
} strew_haze;

/* A small copy of the raster's cover or, with `is_weighted`, of its cover times its depth. */
strew_haze strew_haze_of(strew_job *job, const strew_raster *raster, bool is_weighted);

/* A copy that is blurred over about `radius` pixels. */
strew_haze strew_haze_blurred(strew_job *job, const strew_haze *sharp, float radius);

/* Interpolates `count` values, `step` pixels apart, in row number `row` of such values.
 * `step` divides the haze's own. */
void strew_haze_row(const strew_haze *haze, size_t step, size_t row, size_t count, float *values);

#endif

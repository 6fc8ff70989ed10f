/* Blurred copies of a raster. They are smooth, so they are kept at a fraction of its size. */
#ifndef STREW_FORMATS_PICTURE_HAZE_H
#define STREW_FORMATS_PICTURE_HAZE_H

#include "raster.h"

typedef struct strew_haze {
  size_t columns, rows;
  size_t step; /* Pixels along the side of a cell. */
  float *cells;
  float *line; /* Scratch for one row or column. */
} strew_haze;

/* The mean in each cell of the raster's cover or, with `is_weighted`, of its cover times its depth,
 * blurred over about `radius` pixels. Its cells are NULL once the job has failed. */
strew_haze strew_haze_of(strew_job *job, const strew_raster *raster, bool is_weighted,
                         float radius);

/* Interpolates `width` pixels of a row. */
void strew_haze_row(const strew_haze *haze, float row, size_t width, float *values);

#endif

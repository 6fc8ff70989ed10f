/* Sun from the north-west and light from the sky, on a raster whose depths are heights in pixels.
 */
#ifndef STREW_FORMATS_PICTURE_LIGHTING_H
#define STREW_FORMATS_PICTURE_LIGHTING_H

#include "pixel.h"
#include "raster.h"

typedef struct strew_lighting strew_lighting;

/* NULL once the job has failed. */
strew_lighting *strew_lighting_of(strew_job *job, const strew_raster *raster);

/* Multiplies the colours of a row by their light, which is 1 on open, level ground. Normals are
 * east, north and up, of any length. Rows come in order from the top, since shadows fall that way.
 */
void strew_lighting_shade(strew_lighting *lighting, size_t row, float *const normals[3],
                          strew_pixel *colors);

#endif

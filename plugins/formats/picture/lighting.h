/* Sun from the north-west and light from the sky, on a raster whose depths are heights in pixels.
 */
#ifndef STREW_FORMATS_PICTURE_LIGHTING_H
#define STREW_FORMATS_PICTURE_LIGHTING_H

#include "raster.h"

typedef struct strew_lighting strew_lighting;

/* NULL once the job has failed. */
strew_lighting *strew_lighting_of(strew_job *job, const strew_raster *raster);

/* Moves on to a row. Rows come in order from the top, since shadows fall that way. */
void strew_lighting_advance(strew_lighting *lighting, size_t row);

/* Multiplies a colour by the light at a pixel of that row. On open, level ground that is 1.
 * The normal is east, north and up, of any length. */
void strew_lighting_shade(const strew_lighting *lighting, size_t column, const float normal[3],
                          float color[3]);

#endif

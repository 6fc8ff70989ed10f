/* A terrain as the top of a solid. Readers of STL join corners by their floats, so this is worked
 * out on those: no two vertices share x and y, and the rim passes through each at most once. */
#ifndef STREW_FORMATS_SLAB_H
#define STREW_FORMATS_SLAB_H

#include "common/surface.h"

#define STREW_NOT_ON_RIM UINT32_MAX

typedef struct strew_slab {
  float (*vertices)[3];
  uint32_t *triangles; /* Anticlockwise seen from above. */
  uint32_t *rim;       /* Each vertex's next along the rim, which has the land on its left. */
  size_t vertex_count, triangle_count, rim_count;
} strew_slab;

/* Positions are less `offset`. The job fails for a surface that overhangs or overlaps itself. */
bool strew_slab_of(strew_job *job, const strew_surface *surface, const double offset[3],
                   strew_slab *slab);

#endif

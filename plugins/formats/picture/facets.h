/* A mesh as flat facets under a lamp at the upper left. */
#ifndef STREW_FORMATS_PICTURE_FACETS_H
#define STREW_FORMATS_PICTURE_FACETS_H

#include "raster.h"
#include "scene.h"

#define STREW_PLAIN_FACET ((strew_pixel){0.62F, 0.68F, 0.78F, 1})

/* Each vertex in pixels, z too. NULL once the job has failed. */
strew_corner *strew_facet_corners(strew_job *job, const strew_scene *scene);

/* What to multiply a facet's colour by. It is 1 for one that faces the eye. */
strew_pixel strew_facet_light(const strew_corner *corners, const uint32_t indices[3]);

#endif

#ifndef STREW_TILES_VISIT_H
#define STREW_TILES_VISIT_H

#include "common/ground.h"
#include "tile/args.h"

/* Lists the tiles that may have a point in the ground's box, mask and region, and in the frustum:
 * by layer, row and column. The work follows their number, not that of the tiles in the box. */
strew_buffer *strew_job_visit_tiles(strew_job *job, const tiling_map *tiling,
                                    const strew_ground *ground, const frustum_map *frustum,
                                    size_t *count);

#endif

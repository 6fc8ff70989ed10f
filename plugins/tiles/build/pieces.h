/* Builds a tile set piece by piece: corners, edges, faces, and last the interiors. */
#ifndef STREW_TILES_PIECES_H
#define STREW_TILES_PIECES_H

#include "tiles/set.h"

/* The fewest points per tile that leave room for the pieces at the header's relative radius. */
u32 strew_tiles_fewest_points(const tiles_header *header);

/* The header has at least that many. Progress goes from 0 to `share`. */
strew_tiles *strew_job_build_tiles(strew_job *job, const tiles_header *header, u64 seed,
                                   double share);

#endif

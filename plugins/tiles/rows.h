/* The lists in which `objects` finds a tile's nearest point. See kernels/objects/args.h. */
#ifndef STREW_TILES_ROWS_H
#define STREW_TILES_ROWS_H

#include "objects/args.h"
#include "set.h"

typedef struct tile_rows {
  row_layout layout;
  strew_buffer *starts, *pairs, *heights;
} tile_rows;

/* About how much memory they take. */
double strew_tile_rows_bytes(const tiles_header *header);

tile_rows strew_job_tile_rows(strew_job *job, const tiles_header *header);

#endif

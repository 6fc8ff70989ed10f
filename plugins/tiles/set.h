/* A tile set as a result: one block, which a .tiles file holds as it is. */
#ifndef STREW_TILES_SET_H
#define STREW_TILES_SET_H

#include <strew/step.h>
#include <strew/tileset.h>

#include "tileset/args.h"

enum { TILES_MOST_POINTS = 4096 };
#define TILES_LEAST_RADIUS 0.3
#define TILES_MOST_RADIUS 0.8

/* The block starts with this, and goes on with strew_tiles_info's `steps`. */
typedef struct tiles_header {
  u32 axes, colors, tile_count, points_per_tile;
  double relative_radius;
} tiles_header;

static inline u32 tiles_most_colors(u32 axes) { return axes == 3 ? 3 : 8; }

/* How many ways there are to colour the corners of a piece that spans so many axes. */
u32 strew_tiles_colorings(u32 colors, u32 axes);

size_t strew_tiles_bytes(const tiles_header *header);

/* For tiles of size 1. */
double strew_tiles_spacing(const tiles_header *header);

/* The spacing that the points really keep. Its spare part absorbs the rounding of far positions. */
u32 strew_tiles_spacing_steps(const tiles_header *header);

piece_widths strew_tiles_widths(const tiles_header *header);

strew_plan strew_tiles_plan(const tiles_header *header);

/* The points per tile of the set that a plan describes. */
u32 strew_tiles_planned_points(const strew_plan *plan);

strew_tiles *strew_job_tiles_of_block(strew_job *job, const tiles_header *header,
                                      strew_buffer *block);

/* A new set, whose `steps` the caller then fills. */
strew_tiles *strew_job_new_tiles(strew_job *job, const tiles_header *header, u16 **steps);

strew_buffer *strew_tiles_block(const strew_tiles *tiles);

/* The header on the host, followed by the steps. NULL once the job has failed. */
const tiles_header *strew_job_view_tiles(strew_job *job, const strew_tiles *tiles);

static inline const u16 *tiles_steps(const tiles_header *header, u32 tile) {
  return (const u16 *)(header + 1) + (size_t)tile * header->points_per_tile * header->axes;
}

/* The set that is there without asking. It is built on first use, and then read from the cache. */
tiles_header strew_default_tiles_header(u32 axes);
strew_tiles *strew_job_default_tiles(strew_job *job, u32 axes);

#endif

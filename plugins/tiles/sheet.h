/* A tile set as points, for the formats that hold no set. */
#ifndef STREW_TILES_SHEET_H
#define STREW_TILES_SHEET_H

#include <strew/step.h>

/* Each point has its tile's number as "tile". All lie in the unit square or cube or, on a sheet, in
 * tiles side by side, with a "radius" and a "color" that tells their kind of piece. */
strew_points *strew_job_tiles_as_points(strew_job *job, const strew_tiles *tiles, bool on_sheet);

strew_plan strew_tiles_as_points_plan(const strew_plan *tiles);

#endif

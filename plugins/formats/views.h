/* How `write` shows the results whose contents only their own plugin knows. That plugin defines
 * these functions. */
#ifndef STREW_FORMATS_VIEWS_H
#define STREW_FORMATS_VIEWS_H

#include "formats.h"

/* ---- Fillings ---- */

/* Whether points may be a filling, and so have triangles for a format that needs them. */
static inline bool strew_plan_may_be_filling(const strew_plan *plan) {
  return strew_plan_may_have(plan, "shape") && strew_plan_may_have(plan, "level");
}

/* Writes a flat filling, seen from above, as PNG or SVG. Returns false for anything else. */
bool strew_job_draw_filling(strew_job *job, const strew_result *result, const strew_format *format,
                            const strew_write_params *params);

/* For a format that shows shapes, a filling's as instances or as a mesh. Otherwise `result` itself.
 * NULL once the job has failed. */
const strew_result *strew_job_show_filling(strew_job *job, const strew_result *result,
                                           const strew_format *format,
                                           const strew_write_params *params);

/* ---- Tile sets as points, for the formats that hold no set ---- */

/* Each point has its tile's number as "tile". All lie in the unit square or cube or, on a sheet, in
 * tiles side by side, with a "radius" and a "color" that tells their kind of piece. */
strew_points *strew_job_tiles_as_points(strew_job *job, const strew_tiles *tiles, bool on_sheet);

strew_plan strew_tiles_as_points_plan(const strew_plan *tiles);

#endif

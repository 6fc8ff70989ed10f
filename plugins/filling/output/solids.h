/* Outlines as closed meshes. A vertex is repeated where the surface has a crease. */
#ifndef STREW_FILLING_SOLIDS_H
#define STREW_FILLING_SOLIDS_H

#include <strew/raise.h>

#include "common/clay.h"
#include "figures.h"

/* Curved surfaces come in this many versions, from the finest. */
enum { STREW_DETAILS = 4 };

/* Smaller shapes, which are far more, get fewer triangles. */
static inline int strew_detail_of(const strew_figures *figures, const strew_figure_pose *pose) {
  const double share = pose->radius / figures->extent * figures->fineness;
  return (share < 0.04) + (share < 0.012) + (share < 0.003);
}

/* A ball, a torus or a hull. */
void strew_clay_solid(strew_clay *clay, const strew_fill_outline *outline, int detail);

/* A solid of height 1 on a flat outline. */
void strew_clay_raise(strew_clay *clay, const strew_fill_outline *outline,
                      strew_raise_profile profile, int detail);

/* The top and the floor of such a solid, on a polygon that has no apex. */
void strew_clay_caps(strew_clay *clay, const strew_fill_outline *outline,
                     strew_raise_profile profile, int detail);

/* A tube through the stations. */
void strew_clay_tube(strew_clay *clay, const strew_station *stations, size_t count, double radius);

/* Whether a polygon's anchor sees all of it. It is then raised to that one apex, and otherwise to a
 * ridge along its middle. */
bool strew_has_apex(const strew_fill_outline *outline);

/* The height of that solid over a point of the outline's plane; below 0 beside it. */
double strew_raised_height(const strew_fill_outline *outline, bool has_apex,
                           strew_raise_profile profile, double x, double y);

/* Cuts a polygon into triangles of its corners, anticlockwise. */
const uint32_t *strew_job_cut_polygon(strew_job *job, const strew_fill_outline *outline,
                                      size_t *count);

#endif

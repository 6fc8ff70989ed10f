/* Exact tests on points in space. Doubles decide nearly all; the rest take 320-bit integers. */
#ifndef STREW_SPACE_H
#define STREW_SPACE_H

#include <strew/base.h>

/* Two sites differ by less than 2^60 on each axis. */
typedef struct strew_site {
  int64_t at[3];
  uint32_t index; /* In the input. */
} strew_site;

/* The sign of a tetrahedron's volume: 1 if the first three turn anticlockwise seen from the last.
 */
int strew_volume_sign(const strew_site *const corners[4]);

/* Whether `site` is inside the sphere through a positive tetrahedron. Of five sites on one sphere,
 * the one with the highest index counts as just outside it. That leaves any points exactly one
 * Delaunay mesh, and no tetrahedron of it is flat. */
bool strew_is_in_sphere(const strew_site *const corners[4], const strew_site *site);

#endif

/* Brute-force checks of a mesh of tetrahedra. */
#ifndef STREW_TEST_TETRAHEDRA_ORACLE_H
#define STREW_TEST_TETRAHEDRA_ORACLE_H

#include <support.h>

/* Checks the order of the lists, that inner faces meet in pairs, and that the rest are the mesh's
 * triangles. Returns the sum of the volumes. */
double check_solid(strew_context *context, const strew_mesh *mesh);

/* For whole coordinates below 2^16, exactly: every volume is positive, every sphere is empty, no
 * point is beyond a triangle, and each place has one vertex, its first point. */
void check_delaunay(strew_context *context, const strew_mesh *mesh);

#endif

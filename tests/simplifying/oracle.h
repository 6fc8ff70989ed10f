/* Judges a simplified mesh by trying every sample under every triangle. */
#ifndef STREW_TEST_SIMPLIFY_ORACLE_H
#define STREW_TEST_SIMPLIFY_ORACLE_H

#include "support.h"

typedef struct mesh_facts {
  size_t vertices, triangles;
  size_t left_out; /* Samples with data under no triangle. */
  double error, least_angle;
} mesh_facts;

/* `heights` are those of a grid of this shape, with NaN where the mesh must not be.
 * Fails the test unless the vertices are distinct samples and all in use, the triangles turn left
 * and meet edge to edge, and they cover once each half of a cell whose three corners have data,
 * and nothing else. */
mesh_facts judge_mesh(strew_context *context, const strew_mesh *mesh, const strew_grid_shape *shape,
                      const double *heights);

/* The result's "height" as doubles, which the caller frees. */
double *copy_heights(strew_context *context, const strew_result *result);

#endif

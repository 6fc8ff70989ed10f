/* Finer triangles for a coarse mesh, so that what is computed per vertex shows in detail. */
#ifndef STREW_SUBDIVIDE_H
#define STREW_SUBDIVIDE_H

#include <strew/result.h>

typedef enum strew_subdivide_method {
  STREW_SUBDIVIDE_FLAT, /* Halves edges, and keeps the shape. */
  STREW_SUBDIVIDE_LOOP  /* Rounds the shape. Vertices at the same position are joined first. */
} strew_subdivide_method;

typedef struct strew_subdivide_params {
  size_t struct_size;
  strew_subdivide_method method;
  int levels;      /* Each makes four triangles of one. 0 means 1, unless there is a max_edge. */
  double max_edge; /* In place of levels: goes on until no edge is longer. */
} strew_subdivide_params;

STREW_API void strew_subdivide_init(strew_subdivide_params *params, size_t struct_size);

static inline strew_subdivide_params strew_subdivide_defaults(void) {
  strew_subdivide_params params;
  strew_subdivide_init(&params, sizeof params);
  return params;
}

/* Splits a mesh's triangles, on the host. A closed mesh stays closed.
 * The vertices that triangles use come first, in their order. Others, and tetrahedra, are left out.
 * A 2D mesh's "height" is its z. Triangles where that is not finite are left out.
 * Floats, "color", "height" and "alpha" are interpolated, and a "normal" keeps a length of 1.
 * Other whole numbers, such as "class" and "id", come from one of the input's vertices nearby. */
STREW_API strew_status strew_subdivide(strew_context *context, const strew_mesh *mesh,
                                       const strew_subdivide_params *params, strew_mesh **output);

#endif

/* Points, a mesh or a 2D grid as vertices in space, Z up, with any triangles between them.
 * A 2D result's "height" is z. Where that is not finite, the vertex and its triangles are left out.
 */
#ifndef STREW_SURFACE_H
#define STREW_SURFACE_H

#include "common/values.h"

#include <strew/files.h>

/* An extra of a result whose "normal" comes from the surface that it was cut out of. */
#define STREW_CUT_EXTRA "cut"

typedef struct strew_surface {
  size_t vertex_count, triangle_count;
  const uint32_t *triangles; /* Anticlockwise seen from above. */
  const uint32_t *elements;  /* Each vertex's element in the result, or NULL if that is its own. */
  bool is_solid;             /* The triangles enclose tetrahedra. */
  strew_places places;
  strew_values heights, colors;
  strew_values uv;        /* Texture coordinates, with v up. */
  strew_values normals;   /* Only for a result that was cut out. */
  double low[3], high[3]; /* The smallest box around the vertices; 0 if there are none. */
} strew_surface;

bool strew_surface_of(strew_job *job, const strew_result *result, strew_surface *surface);

/* Sets `low` and `high`. */
void strew_surface_measure(strew_surface *surface);

/* A format's plan_write: the memory that a surface with normals takes, beside its result. */
strew_status strew_surface_plan(strew_context *context, const strew_write_params *params,
                                strew_plan *plan);

/* Tetrahedra, triangles or lone vertices. */
typedef struct strew_cell_list {
  size_t width, count;
  const uint32_t *corners; /* NULL for vertices. */
} strew_cell_list;

/* Those with the most corners that the result has. */
strew_cell_list strew_cells_of(strew_job *job, const strew_result *result,
                               const strew_surface *surface);

static inline uint32_t strew_cell_corner(const strew_cell_list *cells, size_t cell, size_t corner) {
  return cells->corners ? cells->corners[cells->width * cell + corner] : (uint32_t)cell;
}

/* The longest side of the surface's box. */
double strew_surface_extent(const strew_surface *surface);

/* Whether it is written with normals. A solid's are left out, so that its facets show flat. */
static inline bool strew_surface_is_smooth(const strew_surface *surface) {
  return surface->triangle_count > 0 && !surface->is_solid;
}

/* Three floats per vertex, and three spare. Each is of unit length: the area-weighted mean over its
 * triangles, as they would lie with every z times `z_scale`. Straight up for a vertex where that
 * gives no direction. */
const float *strew_surface_normals(strew_job *job, const strew_surface *surface, double z_scale);

static inline size_t strew_surface_element(const strew_surface *surface, size_t vertex) {
  return surface->elements ? surface->elements[vertex] : vertex;
}

static inline void strew_surface_position(const strew_surface *surface, size_t vertex,
                                          double position[3]) {
  size_t element = strew_surface_element(surface, vertex);
  strew_place_at(&surface->places, element, position);
  if (surface->heights.data)
    position[2] = strew_value_at(&surface->heights, element, 0);
}

/* Twice a triangle's area times its normal, after scaling each axis. */
static inline void strew_surface_cross(const strew_surface *surface, size_t triangle,
                                       const double scale[3], double cross[3]) {
  double corners[3][3];
  for (size_t corner = 0; corner < 3; corner++)
    strew_surface_position(surface, surface->triangles[3 * triangle + corner], corners[corner]);
  double first[3];
  double second[3];
  for (int axis = 0; axis < 3; axis++) {
    first[axis] = (corners[1][axis] - corners[0][axis]) * scale[axis];
    second[axis] = (corners[2][axis] - corners[0][axis]) * scale[axis];
  }
  cross[0] = first[1] * second[2] - first[2] * second[1];
  cross[1] = first[2] * second[0] - first[0] * second[2];
  cross[2] = first[0] * second[1] - first[1] * second[0];
}

/* Turns a Z-up vector, without mirroring it, so that Y is up and north is -Z. */
static inline void strew_turn_y_up(double vector[3]) {
  double north = vector[1];
  vector[1] = vector[2];
  vector[2] = 0 - north; /* Unlike -north, never a negative zero. */
}

#endif

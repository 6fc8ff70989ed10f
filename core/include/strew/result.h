/* What steps take and give: points, meshes, grids and tile sets.
 * A result never changes. Its arrays stay on the device that made them until they are asked for.
 * A result, and those derived from it, are for one thread at a time. */
#ifndef STREW_RESULT_H
#define STREW_RESULT_H

#include <strew/context.h>

typedef struct strew_result strew_result;
typedef struct strew_result strew_points;
typedef struct strew_result strew_mesh;
typedef struct strew_result strew_grid;
typedef struct strew_result strew_tiles;

typedef enum strew_kind {
  STREW_KIND_NONE,
  STREW_KIND_POINTS,
  STREW_KIND_MESH,
  STREW_KIND_GRID,
  STREW_KIND_TILESET
} strew_kind;

typedef enum strew_type {
  STREW_U8,
  STREW_U16,
  STREW_U32,
  STREW_U64,
  STREW_F32,
  STREW_F64
} strew_type;

/* One value per point, vertex or grid sample. Some names have a fixed meaning:
 * "height": one number. On 2D points it serves as z. It also holds a grey image's values.
 * "color": red, green, blue and alpha, in sRGB, as STREW_U8 or STREW_U16.
 * "alpha": the opacity of a grey image, of the same type as its "height". */
typedef struct strew_attribute {
  const char *name;
  strew_type type;
  int components; /* 1 to 4, side by side. */
} strew_attribute;

/* Sample (column, row, layer) lies at origin + (column, rows - 1 - row, layer) * spacing, so row 0
 * is the top. It is element (layer * rows + row) * columns + column of each attribute. */
typedef struct strew_grid_shape {
  int dimensions; /* 2 or 3. A 2D grid has one layer. */
  size_t columns, rows, layers;
  double origin[3];
  double spacing[3];
} strew_grid_shape;

/* Copies `count` positions of `dimensions` (2 or 3) finite numbers each. */
STREW_API strew_status strew_points_create(strew_context *context, int dimensions, size_t count,
                                           const double *positions, strew_points **points);

/* A new result: `points` with a copy of `triangle_count` triples of their indices. */
STREW_API strew_status strew_mesh_create(strew_context *context, const strew_points *points,
                                         size_t triangle_count, const uint32_t *triangles,
                                         strew_mesh **mesh);

/* A grid with no attribute yet. */
STREW_API strew_status strew_grid_create(strew_context *context, const strew_grid_shape *shape,
                                         strew_grid **grid);

/* A new result: `input` with a copy of `values` as one more attribute, or in place of its namesake.
 */
STREW_API strew_status strew_result_with_attribute(strew_context *context,
                                                   const strew_result *input,
                                                   strew_attribute attribute, const void *values,
                                                   strew_result **output);

/* Accepts NULL. */
STREW_API void strew_result_free(strew_result *result);

STREW_API strew_kind strew_result_kind(const strew_result *result);

/* "points", "mesh", "grid" or "tileset". */
STREW_API const char *strew_kind_name(strew_kind kind);

/* The number of points, vertices, grid samples or tiles. */
STREW_API size_t strew_result_count(const strew_result *result);
STREW_API int strew_result_dimensions(const strew_result *result);

/* 0 unless the result is a mesh. */
STREW_API size_t strew_result_triangle_count(const strew_result *result);

/* 0 unless the result is a solid 3D mesh. Its triangles are then the surface of the solid. */
STREW_API size_t strew_result_tetrahedron_count(const strew_result *result);

/* NULL unless the result is a grid. */
STREW_API const strew_grid_shape *strew_result_grid_shape(const strew_result *result);

/* NULL past the last attribute, or when none has the name. */
STREW_API const strew_attribute *strew_result_attribute_at(const strew_result *result,
                                                           size_t index);
STREW_API const strew_attribute *strew_result_attribute(const strew_result *result,
                                                        const char *name);

STREW_API size_t strew_type_size(strew_type type);

/* The next four return an array that lives as long as the result. They return NULL, with an error
 * message, if the result has no such array or it cannot be fetched from its device. */

/* x, y and, in 3D, z of each point in turn. */
STREW_API const double *strew_result_positions(strew_context *context, const strew_result *result);

/* Three vertex indices per triangle, anticlockwise seen from above or from outside. */
STREW_API const uint32_t *strew_result_triangles(strew_context *context,
                                                 const strew_result *result);

/* Four vertex indices per tetrahedron. The first three turn anticlockwise seen from the fourth, and
 * the first two are the lowest, in order. The tetrahedra are sorted by their indices. */
STREW_API const uint32_t *strew_result_tetrahedra(strew_context *context,
                                                  const strew_result *result);

STREW_API const void *strew_result_values(strew_context *context, const strew_result *result,
                                          const char *name);

enum { STREW_DIGEST_SIZE = 33 };

/* 32 hexadecimal digits that cover the whole result: the same on every device. */
STREW_API strew_status strew_result_digest(strew_context *context, const strew_result *result,
                                           char digest[STREW_DIGEST_SIZE]);

#endif

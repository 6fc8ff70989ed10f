/* Reading and writing files. The extension picks the format, in any letter case. */
#ifndef STREW_FILES_H
#define STREW_FILES_H

#include <strew/frustum.h>
#include <strew/result.h>

typedef enum strew_read_kind {
  STREW_READ_AUTO, /* What the file says or suggests. */
  STREW_READ_POINTS,
  STREW_READ_GRID,
  STREW_READ_MESH
} strew_read_kind;

typedef enum strew_up_axis {
  STREW_UP_AUTO, /* Y in OBJ, and Z in PLY and STL. */
  STREW_UP_Y,
  STREW_UP_Z
} strew_up_axis;

typedef enum strew_decimal_mark {
  STREW_DECIMAL_AUTO, /* What the file's numbers show; an error if they leave it open. */
  STREW_DECIMAL_POINT,
  STREW_DECIMAL_COMMA
} strew_decimal_mark;

typedef enum strew_units {
  STREW_UNITS_AUTO,   /* What the file says, or what an ASCII grid's numbers suggest. */
  STREW_UNITS_METERS, /* Or any other length: positions stay as they are. */
  STREW_UNITS_DEGREES
} strew_units;

typedef struct strew_read_params {
  size_t struct_size;
  const char *path; /* Required. */
  strew_read_kind kind;
  strew_decimal_mark decimal; /* For CSV. */
  /* For OBJ, PLY and STL: */
  strew_up_axis up;
  int dimensions; /* 2 makes z a "height". If 0: 3, unless the file was written from 2D. */
  /* For heightmaps and elevation models: */
  strew_numbers spacing; /* One number, or x and y. It replaces the file's georeference. */
  strew_numbers range;   /* The heights at black and at white. If not given, values as stored. */
  double no_data;        /* One more stored value that marks a hole; NaN for none. */
  strew_units units;     /* Of x and y. Degrees become metres. */
  int columns;           /* Of an R16 file. If 0, it is square. */
} strew_read_params;

STREW_API void strew_read_init(strew_read_params *params, size_t struct_size);

static inline strew_read_params strew_read_defaults(void) {
  strew_read_params params;
  strew_read_init(&params, sizeof params);
  return params;
}

/* Reads a grid from ASC, JPEG, PNG, R16 or TIFF, points from CSV, either from NPY, and a mesh or
 * points from OBJ, PLY or STL. */
STREW_API strew_status strew_read(strew_context *context, const strew_read_params *params,
                                  strew_result **output);

typedef enum strew_background {
  STREW_BACKGROUND_AUTO, /* Sea with water, or around a map of coloured land; else white. */
  STREW_BACKGROUND_SEA,
  STREW_BACKGROUND_WHITE,
  STREW_BACKGROUND_TRANSPARENT,
  STREW_BACKGROUND_SKY,
  STREW_BACKGROUND_DUSK,
  STREW_BACKGROUND_SPACE
} strew_background;

/* One more result in a scene. Start from strew_write_item_of(). */
typedef struct strew_write_item {
  size_t struct_size;
  const strew_result *result; /* Points, instances, a mesh or a 2D grid. */
  const char *name;           /* Of its node in a GLB; may be NULL. */
} strew_write_item;

STREW_API void strew_write_item_init(strew_write_item *item, size_t struct_size);

static inline strew_write_item strew_write_item_defaults(void) {
  strew_write_item item;
  strew_write_item_init(&item, sizeof item);
  return item;
}

static inline strew_write_item strew_write_item_of(const strew_result *result, const char *name) {
  strew_write_item item = strew_write_item_defaults();
  item.result = result;
  item.name = name;
  return item;
}

typedef struct strew_write_params {
  size_t struct_size;
  const char *path; /* Required. "-" is CSV on standard output. */
  /* For a grid as PNG: */
  int depth;           /* 8 or 16 bits. If 0, an image keeps its own and floats get 8. */
  strew_numbers range; /* The heights at black and at white. If not given, least and greatest. */
  /* For a picture of points or a mesh: */
  int width; /* In pixels. If 0, the longer side has 1600. */
  strew_background background;
  /* Degrees: the compass bearing of the line of sight, and how steeply it looks down. If not given,
   * maps and terrain are seen from above, and the rest obliquely. A grid with a view is drawn too.
   */
  strew_numbers view;
  double dot_radius; /* If 0, each point's "radius", or else one that suits their spacing. */
  /* Samples per axis, or along the longer, of a heightmap. A mesh has 1025 if this is not given,
   * and as PNG needs this or a depth of 16. A grid is resampled. */
  strew_numbers resolution;
  bool edges;  /* For PNG: draws the triangles' edges on a terrain that is seen from above. */
  bool uv;     /* For GLB, OBJ and PLY: texture coordinates that lay a map over the whole. */
  double base; /* For STL: closes a terrain with a floor this far under its lowest point. */
  /* For GLB, OBJ, PLY, PNG and STL, a scene: */
  const strew_write_item *with; /* Beside the input. Listing that too only gives it a name. */
  size_t with_count;
  double water;        /* The z of a sheet of water across the scene; NaN for none. */
  bool gpu_instancing; /* For GLB: EXT_mesh_gpu_instancing, in place of a node for each instance. */
  /* For PNG: */
  const strew_frustum *camera; /* In place of view; may be NULL. */
  strew_numbers sun; /* Degrees: its compass bearing and its height. If not given, to the left. */
  /* For SVG: its width on paper, such as "180mm" or "7in". May be NULL. */
  const char *page_width;
} strew_write_params;

STREW_API void strew_write_init(strew_write_params *params, size_t struct_size);

static inline strew_write_params strew_write_defaults(void) {
  strew_write_params params;
  strew_write_init(&params, sizeof params);
  return params;
}

/* Writes ASC, CSV, GLB, MSH, NPY, OBJ, PLY, PNG, R16, STL, SVG, TIFF, VTK or a tile set, and makes
 * missing folders. The file appears whole or not at all. */
STREW_API strew_status strew_write(strew_context *context, const strew_result *input,
                                   const strew_write_params *params);

#endif

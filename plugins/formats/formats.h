/* What a file format gives to the steps `read` and `write`. */
#ifndef STREW_FORMATS_H
#define STREW_FORMATS_H

#include <strew/files.h>
#include <strew/step.h>

/* A regular file, open for reading at its start. */
typedef struct strew_source {
  strew_context *context;
  const strew_read_params *params;
  const char *path;
  FILE *file;
  uint64_t size;
} strew_source;

/* What a format can hold, as bits. */
enum {
  STREW_HOLDS_POINTS = 1,
  STREW_HOLDS_MESH = 2,
  STREW_HOLDS_HEIGHTMAP = 4, /* A 2D grid with "height". */
  STREW_HOLDS_IMAGE = 8,     /* A 2D grid with "color". */
  STREW_HOLDS_VOLUME = 16,   /* A 3D grid with "height". */
  STREW_HOLDS_ANY_GRID = 32,
  STREW_HOLDS_TILESET = 64,
  STREW_HOLDS_MAP_STACK = 128, /* A 3D threshold map. */
  STREW_HOLDS_SURFACES =
      STREW_HOLDS_POINTS | STREW_HOLDS_MESH | STREW_HOLDS_HEIGHTMAP | STREW_HOLDS_IMAGE
};

/* The parameters for heightmaps that a reader honours, as bits. no_data goes with spacing. */
enum {
  STREW_TAKES_SPACING = 1,
  STREW_TAKES_RANGE = 2,
  STREW_TAKES_UNITS = 4,
  STREW_TAKES_COLUMNS = 8
};

/* What a format does with instances and scenes. */
typedef enum strew_scene_support {
  STREW_SCENES_REFUSED, /* Instances are written as their points. */
  STREW_SCENES_KEPT,
  STREW_SCENES_JOINED, /* `write` gets one mesh. */
  STREW_SCENES_FACETED /* The same, with a model's flat facets apart, so that its normals hold. */
} strew_scene_support;

typedef struct strew_format {
  const char *extension; /* Lower case, with its dot. */

  /* Both NULL if the format is not read. `peek` fills an empty plan from the file's start. */
  strew_status (*peek)(const strew_source *source, strew_plan *plan);
  strew_result *(*read)(strew_job *job, const strew_source *source);
  bool has_up_axis; /* `read` honours the parameter up. */
  unsigned takes;

  unsigned holds; /* 0 if the format is not written. */
  bool has_uv;    /* `write` takes the attribute "uv" for texture coordinates. */
  strew_scene_support scenes;
  /* Refuses parameters that cannot work, and sets the plan's scratch_bytes. May be NULL. */
  strew_status (*plan_write)(strew_context *context, const strew_write_params *params,
                             strew_plan *plan);
  void (*write)(strew_job *job, const strew_result *result, const strew_write_params *params);
} strew_format;

extern const strew_format strew_csv_format, strew_glb_format, strew_msh_format, strew_npy_format,
    strew_obj_format, strew_ply_format, strew_png_format, strew_stl_format, strew_svg_format,
    strew_vtk_format;
extern const strew_format strew_asc_format, strew_r16_format, strew_raw_format, strew_tif_format,
    strew_tiff_format, strew_tiles_format;
extern const strew_format strew_jpeg_format, strew_jpg_format;

/* NULL if the extension is unknown. */
const strew_format *strew_format_of(const char *path);

void strew_note_idle_write_keys(strew_context *context, const strew_format *format,
                                const strew_write_params *params, const strew_plan *input);

enum { STREW_FORMAT_LIST_SIZE = 160 };

/* Lists, as ".a, .b or .c", the formats that hold one of `holds` or, for 0, those that are read. */
const char *strew_format_list(unsigned holds, char text[STREW_FORMAT_LIST_SIZE]);

/* Reads exactly `size` bytes, or says why not. */
strew_status strew_source_read(const strew_source *source, void *to, size_t size);

/* STREW_ERROR_INPUT, with the file's name before the message. */
strew_status strew_source_fail(const strew_source *source, const char *format, ...) STREW_PRINTF(2);

#endif

/* What the readers of OBJ, PLY and STL share: a model that grows, and text taken word by word. */
#ifndef STREW_FORMATS_MODEL_H
#define STREW_FORMATS_MODEL_H

#include "../common/bytes.h"
#include "../csv/csv.h"

/* A comment by which a file says that it was written from a 2D result. */
#define STREW_FLAT_MARK "2D, with any height as the upward axis"

/* Whatever an editor has made of the spaces before and within it. A # may come first. */
bool strew_begins_with_flat_mark(const char *text);

typedef struct strew_model {
  strew_job *job;
  const strew_source *source;
  bool is_y_up, is_flat; /* What the file says; the step's parameters go first. */
  double *positions;     /* Three each, as in the file. */
  size_t vertex_count, vertex_room;
  uint32_t *corners; /* Of all faces, one after the other. */
  size_t corner_count, corner_room;
  uint32_t *face_sizes;
  size_t face_count, face_room;
} strew_model;

/* Makes room for one more item after `count`. Returns the array, or NULL once the job has failed.
 */
void *strew_model_grow(strew_model *model, void *array, size_t count, size_t *room, size_t size);

/* These return false once the job has failed. A face has the corners added since `first_corner`. */
bool strew_model_add_vertex(strew_model *model, const double position[3]);
bool strew_model_add_corner(strew_model *model, uint32_t vertex);
bool strew_model_end_face(strew_model *model, size_t first_corner);

/* Points or a mesh, Z up. Every corner is a vertex of the model. */
strew_result *strew_model_result(strew_model *model);

/* Fills a plan from what a peek has found. */
strew_status strew_model_plan(const strew_source *source, double vertices, double triangles,
                              bool is_flat, strew_plan *plan);

/* Cuts a face of `count` corners, convex or not, into count - 2 triangles that are wound like it.
 */
void strew_model_cut_face(strew_model *model, const uint32_t *corners, size_t count,
                          uint32_t *triangles);

typedef struct strew_scanner {
  strew_model *model; /* NULL in a peek. */
  const strew_source *source;
  const char *start, *at; /* In text that ends with a zero. */
  size_t line;
} strew_scanner;

/* The next word of the line; empty at its end or at a #. A backslash joins lines. */
strew_cell strew_scan_word(strew_scanner *scanner);

/* In any letter case; `keyword` is lower case. */
static inline bool strew_word_is(strew_cell word, const char *keyword) {
  return strew_is_word(word.text, word.length, keyword);
}

/* Moves to the next line. Returns false if there is none, or if the job has failed. */
bool strew_scan_line(strew_scanner *scanner);

/* Whether the word is a number, which may be NaN. A comma may be its decimal mark. */
bool strew_scan_value(strew_cell word, double *value);

/* Takes three finite numbers, or fails the job. */
bool strew_scan_position(strew_scanner *scanner, double position[3]);

/* Fails the job with "file:line: cause", and returns false. */
#define strew_scan_fail(scanner, ...)    \
  strew_job_check((scanner)->model->job, \
                  strew_csv_fail((scanner)->source, (scanner)->line, __VA_ARGS__))

/* For "%.*s". */
#define STREW_QUOTED(word) strew_quoted_length(word), (word).text

strew_status strew_obj_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_obj_read(strew_job *job, const strew_source *source);
strew_status strew_ply_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_ply_read(strew_job *job, const strew_source *source);
strew_status strew_stl_plan(strew_context *context, const strew_write_params *params,
                            strew_plan *plan);
void strew_stl_write(strew_job *job, const strew_result *result, const strew_write_params *params);

#endif

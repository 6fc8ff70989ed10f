/* Reads the vertices, vertex colours and faces of Wavefront OBJ. All objects become one. */
#include "model.h"

#include "../common/bytes.h"

#include <math.h>
#include <stdlib.h>

enum { PEEK_PIECES = 64, PEEK_PIECE_SIZE = 1 << 14 };

typedef struct obj_reader {
  strew_model model;
  strew_scanner scanner;
  float (*colors)[3]; /* For the first `color_count` vertices. */
  size_t color_count, color_room;
  float brightest;
  size_t highest_index, highest_line; /* A face may come before its vertices. */
  bool has_curves;
} obj_reader;

/* Counts in pieces from all over the file. Leaving out zero bytes makes ASCII of UTF-16. */
strew_status strew_obj_peek(const strew_source *source, strew_plan *plan) {
  const bool is_whole = source->size <= PEEK_PIECES * PEEK_PIECE_SIZE;
  const size_t size = is_whole ? source->size : PEEK_PIECE_SIZE;
  const size_t pieces = is_whole ? 1 : PEEK_PIECES;
  char *text = malloc(size + 1);
  if (!text)
    return strew_fail(source->context, STREW_ERROR_MEMORY, "out of memory");
  double vertices = 0;
  double triangles = 0;
  bool is_flat = false;
  strew_status status = STREW_OK;
  for (size_t piece = 0; piece < pieces && status == STREW_OK; piece++) {
    (void)fseeko(source->file, (off_t)((source->size - size) * piece / (PEEK_PIECES - 1)),
                 SEEK_SET);
    status = strew_source_read(source, text, size);
    size_t length = 0;
    for (size_t at = 0; status == STREW_OK && at < size; at++)
      if (text[at] && (unsigned char)text[at] < 0x80)
        text[length++] = text[at];
    text[length] = '\0';
    is_flat |= piece == 0 && strew_begins_with_flat_mark(text);
    strew_scanner scanner = {.at = text};
    do {
      const strew_cell keyword = strew_scan_word(&scanner);
      vertices += strew_word_is(keyword, "v");
      for (size_t corner = 0; strew_word_is(keyword, "f") && strew_scan_word(&scanner).length;
           corner++)
        triangles += corner >= 2;
    } while (strew_scan_line(&scanner));
  }
  free(text);
  const double scale = (double)source->size / (double)(size * pieces);
  return status == STREW_OK
             ? strew_model_plan(source, scale * vertices, scale * triangles, is_flat, plan)
             : status;
}

static bool add_color(obj_reader *reader, const double color[3]) {
  while (reader->color_count < reader->model.vertex_count) {
    reader->colors = strew_model_grow(&reader->model, reader->colors, reader->color_count,
                                      &reader->color_room, sizeof *reader->colors);
    if (!reader->colors)
      return false;
    float *own = reader->colors[reader->color_count++];
    for (int channel = 0; channel < 3; channel++) {
      const bool is_given = color && reader->color_count == reader->model.vertex_count;
      own[channel] = is_given ? (float)fmin(fmax(color[channel], 0), 255) : -1;
      reader->brightest = fmaxf(reader->brightest, own[channel]);
    }
  }
  return true;
}

/* After the position may come a weight, which only curves use, or a colour. */
static bool read_vertex(obj_reader *reader) {
  double position[3];
  if (!strew_scan_position(&reader->scanner, position) ||
      !strew_model_add_vertex(&reader->model, position))
    return false;
  double rest[4];
  size_t count = 0;
  for (strew_cell word; (word = strew_scan_word(&reader->scanner)).length; count++)
    if (!strew_scan_value(word, &rest[count < 3 ? count : 3]))
      return strew_scan_fail(&reader->scanner, "a vertex has only numbers, not '%.*s'",
                             STREW_QUOTED(word));
  return count < 3 || add_color(reader, rest);
}

static bool read_corner(obj_reader *reader, strew_cell word) {
  strew_scanner *scanner = &reader->scanner;
  const bool is_relative = word.text[0] == '-';
  size_t at = is_relative || word.text[0] == '+';
  size_t index = 0;
  for (; at < word.length && strew_is_digit(word.text[at]) && index <= UINT32_MAX; at++)
    index = 10 * index + (size_t)(word.text[at] - '0');
  if (index == 0 || index > UINT32_MAX || (at < word.length && word.text[at] != '/'))
    return strew_scan_fail(scanner, "a face needs vertex numbers, which count from 1, not '%.*s'",
                           STREW_QUOTED(word));
  if (is_relative && index > reader->model.vertex_count)
    return strew_scan_fail(scanner, "a face uses vertex -%zu, but only %zu come before it", index,
                           reader->model.vertex_count);
  if (!is_relative && index > reader->highest_index) {
    reader->highest_index = index;
    reader->highest_line = scanner->line;
  }
  return strew_model_add_corner(
      &reader->model, (uint32_t)(is_relative ? reader->model.vertex_count - index : index - 1));
}

static bool read_face(obj_reader *reader) {
  const size_t first = reader->model.corner_count;
  for (strew_cell word; (word = strew_scan_word(&reader->scanner)).length;)
    if (!read_corner(reader, word))
      return false;
  if (reader->model.corner_count - first < 3)
    return strew_scan_fail(&reader->scanner, "a face needs three corners, but this has %zu%s",
                           reader->model.corner_count - first,
                           *reader->scanner.at ? "" : "; the file is cut short");
  return strew_model_end_face(&reader->model, first);
}

static void read_line(obj_reader *reader) {
  const strew_cell keyword = strew_scan_word(&reader->scanner);
  if (strew_word_is(keyword, "v"))
    read_vertex(reader);
  else if (strew_word_is(keyword, "f") || strew_word_is(keyword, "fo"))
    read_face(reader);
  else if (strew_word_is(keyword, "surf"))
    reader->has_curves = true;
  else if (keyword.length > 1 && strchr("vfVF", keyword.text[0]) &&
           strchr("0123456789-,;", keyword.text[1]))
    strew_scan_fail(&reader->scanner, "a space must follow the %c in '%.*s'", keyword.text[0],
                    STREW_QUOTED(keyword));
}

/* Colours go from 0 to 1, or in some programs to 255. A vertex without one is white. */
static void set_colors(obj_reader *reader, strew_result *result) {
  strew_job *job = reader->model.job;
  strew_buffer *buffer = strew_job_buffer(job, reader->model.vertex_count, 4);
  uint8_t *levels = add_color(reader, NULL) ? strew_job_fill(job, buffer) : NULL;
  const float scale = reader->brightest > 2 ? 1 : 255;
  for (size_t index = 0; levels && index < 4 * reader->model.vertex_count; index++) {
    const float level = index % 4 < 3 ? reader->colors[index / 4][index % 4] : -1;
    levels[index] = level < 0 ? UINT8_MAX : (uint8_t)fminf(level * scale + 0.5F, 255);
  }
  strew_job_set_attribute(job, result, (strew_attribute){"color", STREW_U8, 4}, buffer);
}

strew_result *strew_obj_read(strew_job *job, const strew_source *source) {
  char *text = NULL;
  obj_reader reader = {.model = {job, source, .is_y_up = true}};
  if (strew_job_check(job, strew_csv_text(source, source->size, &text))) {
    reader.scanner = (strew_scanner){&reader.model, source, text, text, 1};
    reader.model.is_flat = strew_begins_with_flat_mark(text);
    do
      read_line(&reader);
    while (strew_scan_line(&reader.scanner));
  }
  free(text);
  if (!strew_job_ok(job))
    return NULL;
  if (reader.highest_index > reader.model.vertex_count)
    strew_job_check(job, strew_csv_fail(source, reader.highest_line,
                                        "a face uses vertex %zu, but the file has only %zu",
                                        reader.highest_index, reader.model.vertex_count));
  else if (reader.model.vertex_count == 0)
    strew_job_check(job, strew_source_fail(source, "no line begins with v, so it has no vertices"));
  else if (reader.has_curves && reader.model.face_count == 0)
    strew_job_check(job, strew_source_fail(source, "it has curved surfaces and no faces; export it "
                                                   "as a polygon mesh"));
  strew_result *result = strew_model_result(&reader.model);
  if (result && reader.color_count > 0)
    set_colors(&reader, result);
  return result;
}

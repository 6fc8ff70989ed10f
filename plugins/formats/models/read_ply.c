/* Reads the data of PLY, as text or in either byte order. */
#include "ply_header.h"

#include "../common/bytes.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

enum { PEEK_SIZE = 1 << 20 };

typedef struct ply_reader {
  strew_model model;
  ply_file file;
  double *columns[PLY_MAX_PROPERTIES]; /* For each property of the vertices that is kept. */
  const ply_element *element;          /* The one in hand, and its row. */
  size_t row;
  strew_buffer *tetrahedra;
  uint32_t *cell_corners; /* Their place on the host while they are read, else NULL. */
  size_t tetrahedron_count;
} ply_reader;

static bool is_solid(const ply_element *element) {
  return strew_word_is(element->name, "tetrahedron");
}

/* The list of an element that makes triangles or tetrahedra, or NULL. */
static const ply_property *corners_of(const ply_element *element) {
  if (!strew_word_is(element->name, "face") && !strew_word_is(element->name, "tristrips") &&
      !is_solid(element))
    return NULL;
  const ply_property *list = strew_ply_property(element, "vertex_indices", true);
  return list ? list : strew_ply_property(element, "vertex_index", true);
}

strew_status strew_ply_peek(const strew_source *source, strew_plan *plan) {
  ply_file file = {0};
  strew_status status = strew_ply_open(source, PEEK_SIZE, &file);
  double triangles = 0;
  for (size_t index = 0; status == STREW_OK && index < file.element_count; index++) {
    const ply_element *element = &file.elements[index];
    if (strew_word_is(element->name, "face") && element->count && !corners_of(element))
      status = strew_source_fail(source, "its faces have no list named vertex_indices");
    else if (is_solid(element))
      plan->tetrahedron_count = (double)element->count;
    else if (element->count && corners_of(element))
      triangles += (double)(strew_word_is(element->name, "face") ? element->count
                                                                 : 2 * file.vertices->count);
  }
  if (status == STREW_OK) {
    strew_model_plan(source, (double)file.vertices->count, triangles, file.is_flat, plan);
    plan->scratch_bytes += plan->count * (double)(file.vertices->property_count * sizeof(double));
  }
  free(file.bytes);
  return status;
}

STREW_PRINTF(2) static bool fail(ply_reader *reader, const char *format, ...) {
  const strew_scanner *scanner = &reader->file.scanner;
  char cause[200];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  if (reader->file.form == PLY_TEXT)
    return strew_scan_fail(scanner, "%.*s %zu of %zu: %s", STREW_QUOTED(reader->element->name),
                           reader->row + 1, reader->element->count, cause);
  return strew_job_check(reader->model.job,
                         strew_source_fail(scanner->source, "%.*s %zu of %zu, near byte %zu: %s",
                                           STREW_QUOTED(reader->element->name), reader->row + 1,
                                           reader->element->count,
                                           (size_t)(scanner->at - scanner->start), cause));
}

static bool take_text(ply_reader *reader, ply_type type, double *value) {
  const strew_cell word = strew_scan_word(&reader->file.scanner);
  if (!word.length)
    return fail(reader, *reader->file.scanner.at
                            ? "the line has fewer numbers than the header states"
                            : "the file is cut short");
  if (!strew_scan_value(word, value))
    return fail(reader, "'%.*s' is not a number", STREW_QUOTED(word));
  if (type.kind == PLY_UNSIGNED &&
      !(*value >= 0 && *value < ldexp(1, 8 * (int)type.size) && *value == floor(*value)))
    return fail(reader, "'%.*s' does not fit the type that the header states", STREW_QUOTED(word));
  return true;
}

static bool take(ply_reader *reader, ply_type type, double *value) {
  ply_file *file = &reader->file;
  if (file->form == PLY_TEXT)
    return take_text(reader, type, value);
  if (type.size > file->size - (size_t)(file->scanner.at - file->bytes))
    return fail(reader, "the file is cut short");
  const uint64_t bits = strew_load_unsigned((const uint8_t *)file->scanner.at, type.size,
                                            file->form == PLY_BIG_ENDIAN);
  file->scanner.at += type.size;
  const uint64_t sign = (uint64_t)1 << (8 * type.size - 1) % 64;
  float narrow;
  memcpy(&narrow, &bits, sizeof narrow);
  memcpy(value, &bits, sizeof *value);
  *value = type.kind == PLY_UNSIGNED ? (double)bits
           : type.kind == PLY_SIGNED ? (double)(int64_t)((bits ^ sign) - sign)
           : type.size == 4          ? narrow
                                     : *value;
  return true;
}

/* In a strip every other triangle is turned, and -1 begins a new strip. */
static bool extend_strip(strew_model *model, uint32_t last[3], size_t *length, double index) {
  *length = index < 0 ? 0 : *length + 1;
  memmove(last, last + 1, 2 * sizeof *last);
  last[2] = index < 0 ? 0 : (uint32_t)index;
  if (*length < 3 || last[0] == last[1] || last[1] == last[2] || last[0] == last[2])
    return true;
  return strew_model_add_corner(model, last[*length % 2 == 0]) &&
         strew_model_add_corner(model, last[*length % 2]) &&
         strew_model_add_corner(model, last[2]) &&
         strew_model_end_face(model, model->corner_count - 3);
}

static bool take_list(ply_reader *reader, const ply_property *list, bool has_corners,
                      bool is_strip) {
  strew_model *model = &reader->model;
  double count = 0;
  if (!take(reader, list->count_type, &count))
    return false;
  if (!(count >= 0 && count <= STREW_MAX_COUNT && count == floor(count)))
    return fail(reader, "a list cannot have %g items", count);
  if (has_corners && !is_strip && count < 3)
    return fail(reader, "a face needs three corners, but this has %g", count);
  if (has_corners && reader->cell_corners && count != 4)
    return fail(reader, "it has %g corners, not 4", count);
  const size_t first = model->corner_count;
  uint32_t last[3] = {0, 0, 0};
  for (size_t item = 0, length = 0; item < (size_t)count; item++) {
    double index = 0;
    if (!take(reader, list->type, &index))
      return false;
    if (!has_corners)
      continue;
    if (!(index >= -is_strip && index < (double)reader->file.vertices->count &&
          index == floor(index)))
      return fail(reader, "it uses vertex %.15g, but the file has %zu, which count from 0", index,
                  reader->file.vertices->count);
    if (reader->cell_corners)
      reader->cell_corners[4 * reader->row + item] = (uint32_t)index;
    else if (!(is_strip ? extend_strip(model, last, &length, index)
                        : strew_model_add_corner(model, (uint32_t)index)))
      return false;
  }
  return !has_corners || is_strip || reader->cell_corners || strew_model_end_face(model, first);
}

/* Moves to the next line that has a word. */
static bool find_row(strew_scanner *scanner) {
  while (strew_scan_line(scanner)) {
    strew_scanner ahead = *scanner;
    const strew_cell word = strew_scan_word(&ahead);
    if (word.length && !strew_word_is(word, "comment"))
      return true;
  }
  return false;
}

static bool take_row(ply_reader *reader, const ply_property *corners, bool is_strip) {
  ply_file *file = &reader->file;
  const ply_element *element = reader->element;
  if (file->form == PLY_TEXT && !find_row(&file->scanner))
    return strew_job_ok(reader->model.job) && fail(reader, "the file is cut short");
  double position[3] = {0, 0, 0};
  for (size_t index = 0; index < element->property_count; index++) {
    const ply_property *property = &element->properties[index];
    double value = 0;
    if (!(property->count_type.size ? take_list(reader, property, property == corners, is_strip)
                                    : take(reader, property->type, &value)))
      return false;
    if (element == file->vertices && reader->columns[index])
      reader->columns[index][reader->row] = value;
    for (size_t axis = 0; axis < 3; axis++)
      position[axis] = property == file->axes[axis] ? value : position[axis];
  }
  if (file->form == PLY_TEXT && strew_scan_word(&file->scanner).length)
    return fail(reader, "the line has more numbers than the header states");
  if (!isfinite(position[0]) || !isfinite(position[1]) || !isfinite(position[2]))
    return fail(reader, "its position is not finite");
  return element != file->vertices || strew_model_add_vertex(&reader->model, position);
}

static void take_elements(ply_reader *reader) {
  ply_file *file = &reader->file;
  strew_job *job = reader->model.job;
  for (size_t index = 0; index < file->vertices->property_count; index++) {
    const ply_property *property = &file->vertices->properties[index];
    if (!property->count_type.size && property != file->axes[0] && property != file->axes[1] &&
        property != file->axes[2])
      reader->columns[index] = strew_job_allocate(job, file->vertices->count, sizeof(double));
  }
  for (size_t index = 0; index < file->element_count && strew_job_ok(job); index++) {
    const ply_element *element = reader->element = &file->elements[index];
    const ply_property *corners = corners_of(element);
    const bool is_strip = strew_word_is(element->name, "tristrips");
    reader->cell_corners = NULL;
    if (corners && is_solid(element)) {
      reader->tetrahedron_count = element->count;
      reader->tetrahedra = strew_job_buffer(job, element->count, 4 * sizeof(uint32_t));
      reader->cell_corners = strew_job_fill(job, reader->tetrahedra);
    }
    for (reader->row = 0; element->property_count && reader->row < element->count; reader->row++) {
      const double done = (double)(file->scanner.at - file->bytes) / (double)file->size;
      if ((reader->row % 8192 == 0 && !strew_job_progress(job, 0.9 * done)) ||
          !take_row(reader, corners, is_strip))
        return;
    }
  }
  const size_t spare = file->size - (size_t)(file->scanner.at - file->bytes);
  if (file->form == PLY_TEXT && find_row(&file->scanner))
    strew_scan_fail(&file->scanner, "the file goes on after the elements that its header states");
  else if (file->form != PLY_TEXT && spare > 2)
    strew_log(file->scanner.source->context, STREW_LOG_WARNING,
              "%s: %zu bytes after its elements are not read", file->scanner.source->path, spare);
}

strew_result *strew_ply_read(strew_job *job, const strew_source *source) {
  ply_reader *reader = strew_job_allocate(job, 1, sizeof *reader);
  if (!reader)
    return NULL;
  strew_result *result = NULL;
  if (strew_job_check(job, strew_ply_open(source, source->size, &reader->file))) {
    reader->model = (strew_model){job, source, .is_flat = reader->file.is_flat};
    reader->file.scanner.model = &reader->model;
    take_elements(reader);
    result = strew_model_result(&reader->model);
  }
  if (result && reader->tetrahedron_count && strew_result_kind(result) == STREW_KIND_MESH &&
      strew_result_dimensions(result) == 3)
    strew_job_set_tetrahedra(job, result, reader->tetrahedron_count, reader->tetrahedra);
  if (result)
    strew_ply_add_attributes(job, &reader->file, reader->columns, result);
  free(reader->file.bytes);
  return result;
}

/* Reads STL, as text or binary. Its triangles repeat their corners, so equal ones are joined. */
#include "model.h"

#include "../common/bytes.h"
#include "../common/sink.h"
#include "dialect/hash.h"

#include <math.h>
#include <stdlib.h>

enum { TITLE_SIZE = 80, HEAD_SIZE = 84, RECORD_SIZE = 50, TEXT_BYTES_PER_TRIANGLE = 200 };

typedef struct stl_reader {
  strew_model model;
  uint32_t *slots; /* Open addressing: a vertex's number plus 1. */
  size_t slot_count;
} stl_reader;

static uint32_t *slot_of(const stl_reader *reader, const double position[3]) {
  uint64_t bits[3];
  memcpy(bits, position, sizeof bits);
  size_t slot = hash_with(hash_with(hash_with(0, bits[0]), bits[1]), bits[2]);
  for (;; slot++) {
    uint32_t *own = &reader->slots[slot & (reader->slot_count - 1)];
    if (!*own || !reader->model.positions)
      return own;
    const double *other = reader->model.positions + 3 * ((size_t)*own - 1);
    if (other[0] == position[0] && other[1] == position[1] && other[2] == position[2])
      return own;
  }
}

static bool add_corner(stl_reader *reader, const double given[3]) {
  strew_model *model = &reader->model;
  if (2 * model->vertex_count >= reader->slot_count) {
    reader->slot_count = reader->slot_count ? 4 * reader->slot_count : 1024;
    reader->slots =
        strew_job_reallocate(model->job, reader->slots, reader->slot_count, sizeof(uint32_t));
    if (!reader->slots)
      return false;
    memset(reader->slots, 0, reader->slot_count * sizeof(uint32_t));
    for (size_t vertex = 0; vertex < model->vertex_count; vertex++)
      *slot_of(reader, model->positions + 3 * vertex) = (uint32_t)vertex + 1;
  }
  const double position[3] = {given[0] + 0.0, given[1] + 0.0, given[2] + 0.0}; /* No -0. */
  uint32_t *slot = slot_of(reader, position);
  if (!*slot && strew_model_add_vertex(model, position))
    *slot = (uint32_t)model->vertex_count;
  return *slot && strew_model_add_corner(model, *slot - 1);
}

/* Gives the number of triangles of a binary file, or 0 for text. The first word tells nothing:
 * many binary files begin with "solid" too. */
static strew_status find_form(const strew_source *source, size_t *count) {
  uint8_t head[512] = {0};
  const size_t size = source->size < sizeof head ? source->size : sizeof head;
  const strew_status status = strew_source_read(source, head, size);
  const uint64_t stated = strew_load_unsigned(head + TITLE_SIZE, 4, false);
  const uint64_t room = source->size > HEAD_SIZE ? source->size - HEAD_SIZE : 0;
  *count = room && room % RECORD_SIZE == 0 && (!stated || stated == room / RECORD_SIZE)
               ? room / RECORD_SIZE
               : 0;
  size_t controls = 0;
  size_t zeros[2] = {0, 0};
  for (size_t at = 0; at < size; at++) {
    controls += head[at] && head[at] < '\t';
    zeros[at % 2] += !head[at];
  }
  const bool is_wide = !controls && (zeros[0] > size / 3) != (zeros[1] > size / 3);
  if (status != STREW_OK || *count || is_wide || !(controls || zeros[0] || zeros[1]))
    return status;
  if (source->size < HEAD_SIZE)
    return strew_source_fail(source, "the file is cut short within its header");
  if (!stated)
    return strew_source_fail(source, "it has no triangles");
  if (stated > room / RECORD_SIZE)
    return strew_source_fail(source,
                             "the file is cut short, or is not STL: it has room for %zu of the %zu "
                             "triangles that its header states",
                             (size_t)(room / RECORD_SIZE), (size_t)stated);
  *count = stated;
  return STREW_OK;
}

static strew_status peek_stl(const strew_source *source, strew_plan *plan) {
  size_t count = 0;
  const strew_status status = find_form(source, &count);
  const double triangles =
      count ? (double)count : ceil((double)source->size / TEXT_BYTES_PER_TRIANGLE);
  return status == STREW_OK ? strew_model_plan(source, triangles / 2 + 2, triangles, false, plan)
                            : status;
}

static void read_binary(stl_reader *reader, size_t count) {
  strew_model *model = &reader->model;
  const uint64_t spare = model->source->size - HEAD_SIZE - RECORD_SIZE * count;
  if (spare >= RECORD_SIZE)
    strew_log(model->source->context, STREW_LOG_WARNING,
              "%s: %zu bytes after its %zu triangles are not read", model->source->path,
              (size_t)spare, count);
  (void)fseeko(model->source->file, HEAD_SIZE, SEEK_SET);
  for (size_t triangle = 0; strew_goes_on(model->job, triangle, count, 0, 0.9); triangle++) {
    float record[13];
    if (!strew_job_check(model->job, strew_source_read(model->source, record, RECORD_SIZE)))
      return;
    for (const float *corner = record + 3; corner < record + 12; corner += 3) {
      const double position[3] = {corner[0], corner[1], corner[2]};
      if (!isfinite(position[0] + position[1] + position[2]))
        strew_job_check(model->job,
                        strew_source_fail(model->source, "triangle %zu, at byte %zu, is not finite",
                                          triangle + 1, HEAD_SIZE + RECORD_SIZE * triangle));
      if (!strew_job_ok(model->job) || !add_corner(reader, position))
        return;
    }
    strew_model_end_face(model, 3 * triangle);
  }
}

typedef struct stl_text {
  strew_scanner scanner;
  size_t first_corner;
  bool is_in_facet, is_ended;
} stl_text;

/* Names and normals may be anything, so other words are passed over. */
static bool take_word(stl_reader *reader, stl_text *text, strew_cell word) {
  strew_model *model = &reader->model;
  strew_scanner ahead = text->scanner;
  double position[3];
  if (strew_word_is(word, "facet") && strew_word_is(strew_scan_word(&ahead), "normal")) {
    if (text->is_in_facet)
      return strew_scan_fail(&text->scanner, "the facet before this one has no endfacet");
    text->is_in_facet = true;
    text->is_ended = false;
    text->first_corner = model->corner_count;
  } else if (strew_word_is(word, "vertex") && text->is_in_facet) {
    return strew_scan_position(&text->scanner, position) && add_corner(reader, position);
  } else if (strew_word_is(word, "endfacet")) {
    const size_t count = text->is_in_facet ? model->corner_count - text->first_corner : 0;
    if (count < 3)
      return strew_scan_fail(&text->scanner,
                             "a facet needs 'facet normal' and three vertices, but this has %zu",
                             count);
    text->is_in_facet = false;
    return strew_model_end_face(model, text->first_corner);
  } else if (strew_word_is(word, "endsolid") ||
             (strew_word_is(word, "end") && strew_word_is(strew_scan_word(&ahead), "solid"))) {
    text->is_ended = !text->is_in_facet;
  }
  return true;
}

static void read_text(stl_reader *reader) {
  strew_model *model = &reader->model;
  char *bytes = NULL;
  rewind(model->source->file);
  if (strew_job_check(model->job, strew_csv_text(model->source, model->source->size, &bytes))) {
    stl_text text = {.scanner = {model, model->source, bytes, bytes, 1}};
    do {
      for (strew_cell word; (word = strew_scan_word(&text.scanner)).length;)
        if (!take_word(reader, &text, word))
          break;
    } while (strew_scan_line(&text.scanner));
    if (strew_job_ok(model->job) && !model->corner_count && !text.is_in_facet)
      strew_job_check(model->job,
                      strew_source_fail(model->source, "it has no facets, or is not STL"));
    else if (strew_job_ok(model->job) && !text.is_ended)
      strew_scan_fail(&text.scanner, "the file is cut short: it has no %s",
                      text.is_in_facet ? "endfacet" : "endsolid");
  }
  free(bytes);
}

static strew_result *read_stl(strew_job *job, const strew_source *source) {
  stl_reader reader = {.model = {job, source, .is_y_up = false}};
  size_t count = 0;
  if (!strew_job_check(job, find_form(source, &count)))
    return NULL;
  if (count)
    read_binary(&reader, count);
  else
    read_text(&reader);
  return strew_model_result(&reader.model);
}

const strew_format strew_stl_format = {.extension = ".stl",
                                       .peek = peek_stl,
                                       .read = read_stl,
                                       .has_up_axis = true,
                                       .scenes = STREW_SCENES_JOINED,
                                       .holds = STREW_HOLDS_MESH | STREW_HOLDS_HEIGHTMAP,
                                       .plan_write = strew_stl_plan,
                                       .write = strew_stl_write};

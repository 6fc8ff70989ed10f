#include "ply_header.h"

#include "../common/bytes.h"

#include <stdlib.h>

#define FAIL(file, ...) strew_csv_fail((file)->scanner.source, (file)->scanner.line, __VA_ARGS__)

const ply_property *strew_ply_property(const ply_element *element, const char *name, bool is_list) {
  for (size_t index = 0; index < element->property_count; index++) {
    const ply_property *property = &element->properties[index];
    if (strew_word_is(property->name, name) && is_list == (property->count_type.size > 0))
      return property;
  }
  return NULL;
}

static strew_status take_type(ply_file *file, strew_cell word, ply_type *type) {
  static const struct {
    const char *name, *other_name;
    ply_type type;
  } types[] = {
      {"char", "int8", {PLY_SIGNED, 1}},    {"uchar", "uint8", {PLY_UNSIGNED, 1}},
      {"short", "int16", {PLY_SIGNED, 2}},  {"ushort", "uint16", {PLY_UNSIGNED, 2}},
      {"int", "int32", {PLY_SIGNED, 4}},    {"uint", "uint32", {PLY_UNSIGNED, 4}},
      {"int64", "int64", {PLY_SIGNED, 8}},  {"uint64", "uint64", {PLY_UNSIGNED, 8}},
      {"float", "float32", {PLY_FLOAT, 4}}, {"double", "float64", {PLY_FLOAT, 8}},
  };
  for (size_t index = 0; index < sizeof types / sizeof *types; index++) {
    if (strew_word_is(word, types[index].name) || strew_word_is(word, types[index].other_name)) {
      *type = types[index].type;
      return STREW_OK;
    }
  }
  return FAIL(file, "'%.*s' is not a type of PLY", STREW_QUOTED(word));
}

static strew_status take_property(ply_file *file) {
  if (!file->element_count)
    return FAIL(file, "a property comes before any element");
  if (file->property_count == PLY_MAX_PROPERTIES)
    return FAIL(file, "the limit is %d properties", PLY_MAX_PROPERTIES);
  ply_property *property = &file->properties[file->property_count++];
  file->elements[file->element_count - 1].property_count++;
  strew_cell word = strew_scan_word(&file->scanner);
  strew_status status = STREW_OK;
  if (strew_word_is(word, "list")) {
    status = take_type(file, strew_scan_word(&file->scanner), &property->count_type);
    word = strew_scan_word(&file->scanner);
  }
  if (status == STREW_OK)
    status = take_type(file, word, &property->type);
  property->name = strew_scan_word(&file->scanner);
  return status == STREW_OK && !property->name.length ? FAIL(file, "a property needs a name")
                                                      : status;
}

static strew_status take_element(ply_file *file) {
  if (file->element_count == PLY_MAX_ELEMENTS)
    return FAIL(file, "the limit is %d elements", PLY_MAX_ELEMENTS);
  const strew_cell name = strew_scan_word(&file->scanner);
  const strew_cell count = strew_scan_word(&file->scanner);
  const strew_number number = strew_number_of(count);
  if (!number.is_whole || number.value > STREW_MAX_COUNT)
    return FAIL(file, "an element needs a name and a count up to %.0f, not '%.*s'", STREW_MAX_COUNT,
                STREW_QUOTED(count));
  ply_element *element = &file->elements[file->element_count++];
  *element = (ply_element){name, number.whole, file->properties + file->property_count, 0};
  if (strew_word_is(name, "vertex") && !file->vertices)
    file->vertices = element;
  return STREW_OK;
}

static strew_status take_line(ply_file *file, strew_cell keyword) {
  if (strew_word_is(keyword, "element"))
    return take_element(file);
  if (strew_word_is(keyword, "property"))
    return take_property(file);
  if (strew_word_is(keyword, "comment"))
    file->is_flat |= strew_begins_with_flat_mark(file->scanner.at);
  double value;
  if (file->element_count && strew_scan_value(keyword, &value))
    return FAIL(file, "the data begins before any end_header");
  /* Programs write their names into the header without "comment". */
  if (!strew_word_is(keyword, "format"))
    return STREW_OK;
  const strew_cell form = strew_scan_word(&file->scanner);
  file->form = strew_word_is(form, "ascii")                  ? PLY_TEXT
               : strew_word_is(form, "binary_little_endian") ? PLY_LITTLE_ENDIAN
               : strew_word_is(form, "binary_big_endian")    ? PLY_BIG_ENDIAN
                                                             : PLY_UNSTATED;
  return file->form ? STREW_OK
                    : FAIL(file,
                           "the format is ascii, binary_little_endian or binary_big_endian, not "
                           "'%.*s'",
                           STREW_QUOTED(form));
}

static strew_status check_header(ply_file *file) {
  const strew_source *source = file->scanner.source;
  if (!file->form)
    return FAIL(file, "the header has no format line");
  for (size_t axis = 0; file->vertices && axis < 3; axis++)
    file->axes[axis] =
        strew_ply_property(file->vertices, (const char *[]){"x", "y", "z"}[axis], false);
  if (!file->axes[0] || !file->axes[1])
    return FAIL(file, "the header has no element vertex with the properties x and y");
  file->is_flat |= !file->axes[2];
  if (file->is_decoded && file->form != PLY_TEXT)
    return strew_source_fail(source, "its binary data has been saved as text, which changes it");
  /* Text may have grown on its way to UTF-8. */
  const uint64_t size = file->size > source->size ? file->size : source->size;
  double room = (double)size - (double)(file->scanner.at - file->bytes);
  for (const ply_element *element = file->elements; element < file->elements + file->element_count;
       element++) {
    size_t least = 0;
    for (size_t index = 0; index < element->property_count; index++) {
      const ply_property *property = &element->properties[index];
      least += file->form == PLY_TEXT      ? 1
               : property->count_type.size ? property->count_type.size
                                           : property->type.size;
    }
    if ((double)element->count * (double)least > room)
      return strew_source_fail(source,
                               "the file is cut short: it has room for at most %.0f of its %zu "
                               "'%.*s' elements",
                               (double)(size_t)(room / (double)least), element->count,
                               STREW_QUOTED(element->name));
    room -= (double)element->count * (double)least;
  }
  return STREW_OK;
}

/* Binary data is taken as it is. Anything else may be text in another encoding. */
static strew_status load(const strew_source *source, size_t size, ply_file *file) {
  char start[3] = {0};
  const strew_status status = strew_source_read(source, start, size < 3 ? size : 3);
  rewind(source->file);
  file->size = size;
  if (status != STREW_OK || !strew_is_word(start, 3, "ply")) {
    const strew_status decoded = strew_csv_text(source, size, &file->bytes);
    file->is_decoded = true;
    file->size = decoded == STREW_OK ? strlen(file->bytes) : 0;
    return decoded == STREW_ERROR_INPUT
               ? strew_source_fail(source, "this is not PLY, which begins with 'ply'")
               : decoded;
  }
  file->bytes = calloc(size + 1, 1);
  return file->bytes ? strew_source_read(source, file->bytes, size)
                     : strew_fail(source->context, STREW_ERROR_MEMORY, "out of memory");
}

strew_status strew_ply_open(const strew_source *source, size_t size, ply_file *file) {
  strew_status status = load(source, size < source->size ? size : source->size, file);
  if (status != STREW_OK)
    return status;
  strew_scanner *scanner = &file->scanner;
  *scanner = (strew_scanner){NULL, source, file->bytes, file->bytes, 1};
  strew_cell word = strew_scan_word(scanner);
  while (!word.length && strew_scan_line(scanner))
    word = strew_scan_word(scanner);
  if (!strew_word_is(word, "ply"))
    return strew_source_fail(source, "this is not PLY, which begins with 'ply'");
  const bool ends_with_return = scanner->at[0] == '\r' && scanner->at[1] != '\n';
  while (status == STREW_OK && !strew_word_is(word, "end_header")) {
    if (!strew_scan_line(scanner))
      return FAIL(file, scanner->at < file->bytes + file->size
                            ? "the header has a zero byte before any end_header"
                            : "the file is cut short: its header has no end_header");
    word = strew_scan_word(scanner);
    status = take_line(file, word);
  }
  /* The data's first byte may look like part of a line's end. */
  if (status == STREW_OK && file->form != PLY_TEXT) {
    scanner->at += strspn(scanner->at, " \t");
    scanner->at += !ends_with_return && scanner->at[0] == '\r' && scanner->at[1] == '\n';
    scanner->at += *scanner->at != '\0';
  }
  return status == STREW_OK ? check_header(file) : status;
}

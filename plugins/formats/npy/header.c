#include "header.h"

#include <stdlib.h>

static const char magic[6] = {'\x93', 'N', 'U', 'M', 'P', 'Y'};
static const char grid_mark[] = " # grid";

/* NumPy itself refuses longer headers. */
enum { MAX_HEADER_LENGTH = 10000 };

static const char *skip_spaces(const char *text) { return text + strspn(text, " \t\r\n"); }

static bool is_quote(char letter) { return letter == '\'' || letter == '"'; }

/* The text after a key of the header's dictionary, or "" if it has none. */
static const char *value_of(const char *text, const char *key) {
  const char *at = strstr(text, key);
  if (!at || !is_quote(at[strlen(key)]))
    return "";
  at = skip_spaces(at + strlen(key) + 1);
  return *at == ':' ? skip_spaces(at + 1) : "";
}

static bool parse_type(const char *at, strew_npy_header *header) {
  if (!is_quote(*at++))
    return false;
  header->is_big_endian = *at == '>';
  if (*at && strchr("<>=|", *at))
    at++;
  if (!at[0] || !strchr("fiub", at[0]) || !at[1] || !strchr("1248", at[1]) || !is_quote(at[2]))
    return false;
  header->letter = at[0];
  header->item_size = (size_t)(at[1] - '0');
  return header->letter != (header->item_size == 1 ? 'f' : 'b');
}

static bool parse_shape(const char *at, strew_npy_header *header) {
  if (*at != '(')
    return false;
  for (at = skip_spaces(at + 1); strew_is_digit(*at); header->axis_count++) {
    char *end;
    size_t length = strtoull(at, &end, 10);
    if (header->axis_count < 3)
      header->shape[header->axis_count] = length;
    at = skip_spaces(end + (*end == 'L')); /* Python 2 wrote long integers so. */
    if (*at == ',')
      at = skip_spaces(at + 1);
  }
  return *at == ')';
}

static strew_status parse(const strew_source *source, const char *text, strew_npy_header *header) {
  const char *type = value_of(text, "descr");
  const char *order = value_of(text, "fortran_order");
  header->is_fortran_order = strncmp(order, "True", 4) == 0;
  header->is_marked_as_grid = strstr(text, grid_mark) != NULL;
  if (!*type || (!header->is_fortran_order && strncmp(order, "False", 5) != 0) ||
      !parse_shape(value_of(text, "shape"), header))
    return strew_source_fail(source, "the NPY header is damaged");
  if (!parse_type(type, header))
    return strew_source_fail(source, "the array's dtype is not a plain float, integer or bool of "
                                     "up to 64 bits; save it with .astype(float)");
  if (header->axis_count != 2 && header->axis_count != 3)
    return strew_source_fail(source,
                             "the array is %zuD; points are (count, 2) or (count, 3), and a grid "
                             "is (rows, columns) or (layers, rows, columns)",
                             header->axis_count);
  return STREW_OK;
}

strew_status strew_npy_header_read(const strew_source *source, strew_npy_header *header) {
  *header = (strew_npy_header){0};
  uint8_t start[12];
  if (strew_source_read(source, start, 8) != STREW_OK || memcmp(start, magic, sizeof magic) != 0)
    return strew_source_fail(source, "this is not an NPY file");
  if (start[6] < 1 || start[6] > 3)
    return strew_source_fail(source, "NPY version %d is unknown; 1 to 3 work", start[6]);

  size_t length_size = start[6] == 1 ? 2 : 4;
  strew_status status = strew_source_read(source, start + 8, length_size);
  if (status != STREW_OK)
    return status;
  size_t length = strew_load_unsigned(start + 8, length_size, false);
  if (length > MAX_HEADER_LENGTH)
    return strew_source_fail(source, "the NPY header is longer than %d bytes", MAX_HEADER_LENGTH);
  char text[MAX_HEADER_LENGTH + 1] = "";
  status = strew_source_read(source, text, length);
  if (status == STREW_OK)
    status = parse(source, text, header);
  if (status != STREW_OK)
    return status;

  double needed = (double)header->item_size;
  for (size_t axis = 0; axis < header->axis_count; axis++)
    needed *= (double)header->shape[axis];
  double present = (double)source->size - (double)(8 + length_size + length);
  if (needed > present)
    return strew_source_fail(source, "the file is cut short: it has %.0f of the array's %.0f bytes",
                             present, needed);
  return STREW_OK;
}

void strew_npy_header_write(strew_sink *sink, const strew_npy_header *header) {
  char third_axis[24] = "";
  if (header->axis_count == 3)
    (void)snprintf(third_axis, sizeof third_axis, ", %zu", header->shape[2]);
  char text[192];
  (void)snprintf(text, sizeof text,
                 "{'descr': '<%c%zu', 'fortran_order': False, 'shape': (%zu, %zu%s), }%s",
                 header->letter, header->item_size, header->shape[0], header->shape[1], third_axis,
                 header->is_marked_as_grid ? grid_mark : "");
  /* With the ten bytes before it and its line end, the header fills a multiple of 64. */
  uint16_t length = (uint16_t)((strlen(text) + 11 + 63) / 64 * 64 - 10);
  strew_sink_bytes(sink, magic, sizeof magic);
  strew_sink_bytes(sink, (uint8_t[]){1, 0}, 2);
  strew_sink_values(sink, &length, 1, sizeof length);
  strew_sink_print(sink, "%-*s\n", length - 1, text);
}

/* From a file's bytes to UTF-8. */
#include "csv.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

strew_status strew_csv_fail(const strew_source *source, size_t line, const char *format, ...) {
  char cause[400];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  return strew_fail(source->context, STREW_ERROR_INPUT, "%s:%zu: %s", source->path, line, cause);
}

/* Returns 0 or an errno. `to` has room for three times `size`, and is ended by a zero. */
static int convert(const char *encoding, const char *from, size_t size, char *to, size_t *length) {
  *length = 0;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return errno;
  char *end = to;
  size_t room = 3 * size;
  int error = iconv(converter, (char **)&from, &size, &end, &room) == (size_t)-1 ? errno : 0;
  iconv_close(converter);
  *end = '\0';
  *length = (size_t)(end - to);
  return error;
}

/* Digits and separators are ASCII, so the places of zero bytes give a wide encoding away. */
static const char *wide_encoding(const char *bytes, size_t size) {
  size_t zeros[4] = {0};
  size_t quads = (size < 4096 ? size : 4096) / 4;
  for (size_t i = 0; i < 4 * quads; i++)
    zeros[i % 4] += bytes[i] == 0;
  bool has_mark = size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2));
  size_t even = zeros[0] + zeros[2];
  size_t odd = zeros[1] + zeros[3];
  if (quads > 0 && (zeros[0] == quads || zeros[3] == quads) && zeros[1] + zeros[2] > 3 * quads / 2)
    return zeros[3] == quads ? "UTF-32LE" : "UTF-32BE";
  if (has_mark)
    return bytes[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
  if (odd > even + quads || even > odd + quads)
    return odd > even ? "UTF-16LE" : "UTF-16BE";
  return NULL;
}

/* Whether every byte past ASCII is in a sequence of UTF-8's form. The last may be cut short. */
static bool looks_like_utf8(const char *text, size_t size) {
  int awaited = 0;
  for (size_t i = 0; i < size; i++) {
    unsigned char byte = (unsigned char)text[i];
    if (byte < 0x80 && !awaited)
      continue;
    if ((byte >> 6 == 2) != (awaited > 0) || byte > 0xF4)
      return false;
    awaited = awaited ? awaited - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
  }
  return true;
}

static size_t line_at(const char *text, size_t offset) {
  size_t line = 1;
  for (size_t i = 0; i < offset; i++)
    line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
  return line;
}

/* Replaces `*text` by its translation. Only names depend on the guess of a code page. */
static strew_status translate(const strew_source *source, const char *wide, char **text,
                              size_t *size) {
  char *translated = calloc(3 * *size + 1, 1);
  if (!translated)
    return strew_fail(source->context, STREW_ERROR_MEMORY, "out of memory");
  size_t length;
  int error = convert(wide ? wide : "CP1252", *text, *size, translated, &length);
  if (error && !wide)
    error = convert("ISO-8859-1", *text, *size, translated, &length);
  bool is_cut_by_us = error == EINVAL && length > 0 && *size < source->size;
  free(*text);
  *text = translated;
  *size = length;
  if (error && !is_cut_by_us)
    return strew_csv_fail(source, line_at(translated, length),
                          "this cannot be read as %s; save the file as UTF-8",
                          wide ? wide : "text");
  return STREW_OK;
}

static strew_status decode(const strew_source *source, char **text, size_t size) {
  if (size >= 4 && (!memcmp(*text, "PK\3\4", 4) || !memcmp(*text, "\xD0\xCF\x11\xE0", 4)))
    return strew_source_fail(source, strew_format_of(source->path) == &strew_csv_format
                                         ? "this is a workbook or an archive; export it as CSV"
                                         : "this is an archive; unpack it first");
  const char *wide = wide_encoding(*text, size);
  if (wide || !looks_like_utf8(*text, size)) {
    strew_status status = translate(source, wide, text, &size);
    if (status != STREW_OK)
      return status;
  }
  char *start = *text;
  /* Old tools end a file with Ctrl-Z, and some pad it with zeros. */
  while (size > 0 && (start[size - 1] == '\x1A' || start[size - 1] == '\0'))
    start[--size] = '\0';
  if (strlen(start) < size)
    return strew_csv_fail(source, line_at(start, strlen(start)),
                          "here is a zero byte, so the file is not text");
  /* A byte-order mark goes, also one that a wrong code page has garbled. */
  size_t mark = 0;
  while (!strncmp(start + mark, "\xEF\xBB\xBF", 3) ||
         !strncmp(start + mark, "\xC3\xAF\xC2\xBB\xC2\xBF", 6))
    mark += start[mark] == '\xEF' ? 3 : 6;
  if (mark > 0)
    memmove(start, start + mark, size - mark + 1);
  return STREW_OK;
}

strew_status strew_csv_text(const strew_source *source, size_t size, char **text) {
  *text = calloc(size + 1, 1);
  if (!*text)
    return strew_fail(source->context, STREW_ERROR_MEMORY, "out of memory");
  strew_status status = strew_source_read(source, *text, size);
  return status == STREW_OK ? decode(source, text, size) : status;
}

const char *strew_csv_name(strew_job *job, strew_cell cell) {
  char *name = strew_job_allocate(job, cell.length + 1, 1);
  size_t from = cell.length > 1 && cell.text[0] == '\'' && strew_needs_apostrophe(cell.text[1]);
  for (char *to = name; name && from < cell.length; from++) {
    *to++ = cell.text[from];
    from += cell.text[from] == '"' && cell.text[from + 1] == '"';
  }
  return name;
}

#include "tiff_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

static void note_errno(strew_tiff *tiff) {
  if (!*tiff->error)
    (void)snprintf(tiff->error, sizeof tiff->error, "%s", strerror(errno));
}

static tmsize_t on_read(thandle_t user, void *to, tmsize_t size) {
  strew_tiff *tiff = user;
  const size_t count = fread(to, 1, (size_t)size, tiff->file);
  if (ferror(tiff->file))
    note_errno(tiff);
  else if (count < (size_t)size && !*tiff->error)
    (void)snprintf(tiff->error, sizeof tiff->error, "the file is cut short");
  return (tmsize_t)count;
}

static tmsize_t on_write(thandle_t user, void *from, tmsize_t size) {
  strew_tiff *tiff = user;
  const size_t count = fwrite(from, 1, (size_t)size, tiff->file);
  if (count < (size_t)size)
    note_errno(tiff);
  return (tmsize_t)count;
}

static toff_t on_seek(thandle_t user, toff_t offset, int from) {
  strew_tiff *tiff = user;
  if (fseeko(tiff->file, (off_t)offset, from) == 0)
    return (toff_t)ftello(tiff->file);
  note_errno(tiff);
  return (toff_t)-1;
}

static int on_close(thandle_t user) {
  (void)user;
  return 0;
}

static toff_t on_size(thandle_t user) { return ((const strew_tiff *)user)->size; }

static int on_message(TIFF *handle, void *user, const char *part, const char *format,
                      va_list arguments) {
  (void)handle, (void)part;
  strew_tiff *tiff = user;
  if (tiff && !*tiff->error) {
    (void)vsnprintf(tiff->error, sizeof tiff->error, format, arguments);
    tiff->error[strcspn(tiff->error, "\n")] = '\0';
  }
  return 1;
}

/* libtiff 4.5 crashes if it cannot enlarge its table of tags. */
static bool has_room_for_tags(void) {
  void *volatile room = malloc(100000);
  const bool has_room = room != NULL;
  free(room);
  return has_room;
}

static bool open_once(strew_tiff *tiff, FILE *file, uint64_t size, const char *mode) {
  errno = 0;
  *tiff = (strew_tiff){.file = file, .size = size};
  TIFFOpenOptions *options = has_room_for_tags() ? TIFFOpenOptionsAlloc() : NULL;
  if (options) {
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_message, tiff);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_message, NULL);
    tiff->handle = TIFFClientOpenExt("TIFF", mode, tiff, on_read, on_write, on_seek, on_close,
                                     on_size, NULL, NULL, options);
  }
  TIFFOpenOptionsFree(options);
  if (!tiff->handle && !*tiff->error)
    (void)snprintf(tiff->error, sizeof tiff->error, "%s", options ? "no image" : "out of memory");
  return tiff->handle != NULL;
}

/* libtiff passes over a tag that it has no memory for. A malloc() that succeeds may set errno too,
 * but hardly twice. */
bool strew_tiff_open(strew_tiff *tiff, FILE *file, uint64_t size, const char *mode) {
  const bool is_open = open_once(tiff, file, size, mode);
  if (!is_open || errno != ENOMEM)
    return is_open;
  strew_tiff_close(tiff);
  rewind(file);
  return open_once(tiff, file, size, mode) && errno != ENOMEM;
}

void strew_tiff_close(strew_tiff *tiff) {
  if (!tiff->handle)
    return;
  /* Or closing would write out a directory that a failure has left half made. */
  TIFFSetMode(tiff->handle, O_RDONLY);
  TIFFClose(tiff->handle);
  tiff->handle = NULL;
}

/* How a tag's count is passed depends on whether another library in the process has described it.
 */
const void *strew_tiff_values(const strew_tiff *tiff, uint32_t tag, TIFFDataType type,
                              size_t *count) {
  const TIFFField *field = TIFFFindField(tiff->handle, tag, type);
  const void *values = NULL;
  uint32_t wide = 0;
  uint16_t narrow = 0;
  if (field && !TIFFFieldPassCount(field) && type == TIFF_ASCII)
    wide = TIFFGetField(tiff->handle, tag, &values) ? (uint32_t)strlen(values) + 1 : 0;
  else if (field && TIFFFieldPassCount(field) && TIFFFieldReadCount(field) == TIFF_VARIABLE2)
    TIFFGetField(tiff->handle, tag, &wide, &values);
  else if (field && TIFFFieldPassCount(field))
    TIFFGetField(tiff->handle, tag, &narrow, &values);
  *count = values ? wide + narrow : 0;
  if (type == TIFF_ASCII && *count && ((const char *)values)[*count - 1])
    *count = 0;
  return *count ? values : NULL;
}

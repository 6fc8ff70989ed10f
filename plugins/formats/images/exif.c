/* An image's orientation, through libexif. */
#include "images.h"

#include <errno.h>
#include <libexif/exif-data.h>

static int orientation_in(const uint8_t *bytes, size_t size) {
  ExifData *data = exif_data_new();
  if (!data)
    return 0;
  exif_data_unset_option(data, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
  exif_data_load_data(data, bytes, (unsigned)size);
  const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
  int orientation = 0;
  if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
    orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));
  else if (entry && entry->format == EXIF_FORMAT_LONG && entry->size >= 4)
    orientation = (uint16_t)exif_get_long(entry->data, exif_data_get_byte_order(data));
  exif_data_unref(data);
  return orientation;
}

strew_status strew_read_orientation(const strew_source *source, size_t size, int *orientation) {
  enum { MARK_SIZE = 6, MOST_BYTES = 65533 }; /* What one segment of a JPEG holds. */
  uint8_t bytes[MOST_BYTES] = "Exif\0";
  size = fread(bytes + MARK_SIZE, 1, size < MOST_BYTES - MARK_SIZE ? size : MOST_BYTES - MARK_SIZE,
               source->file);
  /* libexif drops what it has no memory for. A malloc() that grows the heap may set errno too. */
  for (int attempt = 0; attempt < 2; attempt++) {
    errno = 0;
    *orientation = orientation_in(bytes, MARK_SIZE + size);
    if (*orientation || errno != ENOMEM)
      return STREW_OK;
  }
  return strew_fail(source->context, STREW_ERROR_MEMORY, "out of memory");
}

/* Stands in for images/exif.c in a build without libexif. */
#include "../images/images.h"

int strew_read_orientation(const strew_source *source, size_t size) {
  (void)source, (void)size;
  return STREW_ORIENTATION_UNREAD;
}

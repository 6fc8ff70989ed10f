/* Stands in for images/exif.c in a build without libexif. */
#include "../images/images.h"

strew_status strew_read_orientation(const strew_source *source, size_t size, int *orientation) {
  (void)source, (void)size;
  *orientation = STREW_ORIENTATION_UNREAD;
  return STREW_OK;
}

/* Cameras store pixels as the sensor lay, and say in EXIF which way is up. */
#include "images.h"

#include <string.h>

/* With a constant size, each copy is one move. */
static inline void gather(uint8_t *to, const uint8_t *from, ptrdiff_t step, size_t count,
                          size_t size) {
  for (size_t index = 0; index < count; index++)
    memcpy(to + index * size, from + (ptrdiff_t)index * step, size);
}

void strew_turn_upright(const strew_stored_image *image, const uint8_t *stored, uint8_t *upright) {
  enum { STRIP = 64 }; /* So many stored rows stay in the cache. */
  const size_t size = strew_pixel_size(image);
  const int way = image->orientation;
  const bool from_right = way == 2 || way == 3 || way == 7 || way == 8;
  const bool from_below = way == 3 || way == 4 || way == 6 || way == 7;
  const bool is_sideways = strew_is_sideways(image);
  stored +=
      (from_below * (image->height - 1) * image->width + from_right * (image->width - 1)) * size;
  const ptrdiff_t along = (from_right ? -1 : 1) * (ptrdiff_t)size;
  const ptrdiff_t between = (from_below ? -1 : 1) * (ptrdiff_t)(image->width * size);
  const ptrdiff_t across = is_sideways ? between : along, down = is_sideways ? along : between;
  const size_t columns = is_sideways ? image->height : image->width;
  const size_t rows = is_sideways ? image->width : image->height;
  const size_t strip = is_sideways ? STRIP : columns;
  for (size_t left = 0; left < columns; left += strip) {
    const size_t count = columns - left < strip ? columns - left : strip;
    for (size_t row = 0; row < rows; row++) {
      uint8_t *to = upright + (row * columns + left) * size;
      const uint8_t *from = stored + (ptrdiff_t)row * down + (ptrdiff_t)left * across;
      if (size == 4)
        gather(to, from, across, count, 4);
      else
        gather(to, from, across, count, size);
    }
  }
}

/* An image that is made row by row, as an encoder asks for it. */
#ifndef STREW_FORMATS_IMAGE_H
#define STREW_FORMATS_IMAGE_H

#include <strew/base.h>

typedef struct strew_image {
  size_t width, height;
  size_t channels; /* Grey; grey and alpha; RGB; or RGB and alpha. */
  int depth;       /* 8 or 16; or with one channel 1, 2 or 4, packed from a byte's top. */
  bool is_dithered;
  size_t palette_size;     /* If not 0, the one channel counts through `palette`. */
  const uint32_t *palette; /* Red is in the lowest byte. */
  /* Called for each row in turn, from the top. A 16-bit value has its high byte first. */
  void (*fill_row)(void *user, size_t row, uint8_t *bytes);
  void *user;
} strew_image;

#endif

/* What reading PNG and JPEG share. A file's first bytes tell which it is, not its name. */
#ifndef STREW_FORMATS_IMAGES_H
#define STREW_FORMATS_IMAGES_H

#include "../formats.h"

/* The first is libpng's own default, which other programs therefore share. */
enum { STREW_IMAGE_MAX_SIDE = 1000000, STREW_IMAGE_MAX_PIXELS = 1 << 30 };

/* A file's pixels, as its decoder gives them. */
typedef struct strew_stored_image {
  size_t width, height;
  size_t channels; /* Grey; grey and alpha; or four. */
  strew_type type;
  double scratch_bytes; /* What the decoder needs beside the pixels. */
  int orientation;      /* As EXIF counts them, from 1 to 8. Any other number is upright too. */
} strew_stored_image;

typedef struct strew_decoder {
  /* Finds a file that is too large or cut short, and allocates next to nothing. */
  strew_status (*survey)(const strew_source *source, strew_stored_image *image);
  /* Reads from the file's start. */
  void (*decode)(strew_job *job, const strew_source *source, const strew_stored_image *image,
                 uint8_t *pixels);
} strew_decoder;

extern const strew_decoder strew_jpeg_decoder, strew_png_decoder;

strew_status strew_image_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_image_read(strew_job *job, const strew_source *source);

strew_status strew_image_check_size(const strew_source *source, const strew_stored_image *image);

enum { STREW_ORIENTATION_UNREAD = -1 }; /* By a build without libexif. */

/* Reads `size` bytes of EXIF from their byte-order mark on, and gives their orientation or 0. */
strew_status strew_read_orientation(const strew_source *source, size_t size, int *orientation);

/* Writes the pixels upright. */
void strew_turn_upright(const strew_stored_image *image, const uint8_t *stored, uint8_t *upright);

static inline bool strew_is_turned(const strew_stored_image *image) {
  return image->orientation >= 2 && image->orientation <= 8;
}

static inline bool strew_is_sideways(const strew_stored_image *image) {
  return image->orientation >= 5 && image->orientation <= 8;
}

static inline size_t strew_pixel_size(const strew_stored_image *image) {
  return image->channels * strew_type_size(image->type);
}

#endif

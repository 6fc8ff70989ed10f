/* PNG files, through libpng. */
#ifndef STREW_FORMATS_PNG_CODEC_H
#define STREW_FORMATS_PNG_CODEC_H

#include "../common/image.h"
#include "../images/images.h"

#include <png.h>

/* Takes the job's share done from `done` to 1. */
void strew_png_encode(strew_job *job, const char *path, const strew_image *image, double done);

/* Without this, libpng would print its warnings. */
static inline void strew_png_ignore_warning(png_structp png, png_const_charp message) {
  (void)png;
  (void)message;
}

#endif

/* PNG files, through libpng. */
#ifndef STREW_FORMATS_PNG_CODEC_H
#define STREW_FORMATS_PNG_CODEC_H

#include "../images/images.h"
#include "encode.h"

#include <png.h>

/* Without this, libpng would print its warnings. */
static inline void strew_png_ignore_warning(png_structp png, png_const_charp message) {
  (void)png;
  (void)message;
}

#endif

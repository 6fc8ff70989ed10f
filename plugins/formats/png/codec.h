/* PNG files, through libpng. */
#ifndef STREW_FORMATS_PNG_CODEC_H
#define STREW_FORMATS_PNG_CODEC_H

#include "../common/image.h"
#include "../formats.h"

#include <png.h>

/* libpng's own default, which other programs therefore share. */
enum { STREW_PNG_MAX_SIDE = 1000000 };

strew_status strew_png_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_png_read(strew_job *job, const strew_source *source);

/* Takes the job's share done from `done` to 1. */
void strew_png_encode(strew_job *job, const char *path, const strew_image *image, double done);

/* Without this, libpng would print its warnings. */
static inline void strew_png_ignore_warning(png_structp png, png_const_charp message) {
  (void)png;
  (void)message;
}

#endif

/* JPEG files, which are only read. */
#ifndef STREW_FORMATS_JPEG_H
#define STREW_FORMATS_JPEG_H

#include "../images/images.h"

strew_status strew_jpeg_survey(const strew_source *source, strew_stored_image *image);

#endif

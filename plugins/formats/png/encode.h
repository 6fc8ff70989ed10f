/* Writing a PNG file. This needs none of libpng's headers, since a build may leave them out. */
#ifndef STREW_FORMATS_PNG_ENCODE_H
#define STREW_FORMATS_PNG_ENCODE_H

#include "../common/image.h"

#include <strew/step.h>

/* Takes the job's share done from `done` to 1. */
void strew_png_encode(strew_job *job, const char *path, const strew_image *image, double done);

#endif

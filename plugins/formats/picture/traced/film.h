/* A ray-traced picture of a scene. */
#ifndef STREW_FORMATS_TRACED_FILM_H
#define STREW_FORMATS_TRACED_FILM_H

#include "../layers.h"

/* It paints the background too. Sets the picture's size, unless the job fails. */
strew_layer strew_traced_layer(strew_job *job, const strew_result *result,
                               const strew_write_params *params, size_t *width, size_t *height);

#endif

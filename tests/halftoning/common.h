/* What the tests of halftoning share. Nothing here uses strew's own mathematics. */
#ifndef STREW_TEST_HALFTONING_H
#define STREW_TEST_HALFTONING_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

int run_analysis_tests(void);
int run_dither_tests(void);
int run_map_tests(void);
int run_photo_tests(void);
int run_stipple_tests(void);

/* With `layers` of 0 the map is 2D. */
strew_threshold_map_params map_params(int columns, int rows, int layers);
strew_grid *make_map(strew_context *context, strew_threshold_map_params params);

/* An image of one byte a pixel, or of four. */
strew_grid *make_image(strew_context *context, size_t columns, size_t rows, int channels,
                       const uint8_t *pixels);

/* Of an sRGB level from 0 to 255. */
double light_of(double level);

/* The mean over 15 greys of the deviation that a map's dots have after a blur along each axis. */
double blurred_error(strew_context *context, const strew_grid *map, double x, double y, double z);

/* The PNG header's two bytes. */
void assert_png_form(const char *path, int depth, int color_type);

#endif

#include "halftones.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <jpeglib.h>

#include "peers.h"

enum { MAP_SIDE = 256, COLUMNS = 6000, ROWS = 4000 };

/* Bridson's sampler then makes 200,000 points in the unit square. */
#define YARDSTICK_DISTANCE 0.001755

static unsigned char *encoded;
static unsigned long encoded_size;

static double make_map(strew_context *context, int side) {
  strew_threshold_map_params params = strew_threshold_map_defaults();
  params.resolution.values[0] = side;
  must(context, strew_threshold_map(context, &params, NULL));
  return side * side;
}

double our_small_map(strew_context *context, const strew_result *input) {
  (void)input;
  return make_map(context, MAP_SIDE);
}

double our_large_map(strew_context *context, const strew_result *input) {
  (void)input;
  return make_map(context, 4 * MAP_SIDE);
}

double their_map(const double *positions, size_t count) {
  (void)positions, (void)count;
  return MAP_SIDE * MAP_SIDE * (double)peer_bridson(1, YARDSTICK_DISTANCE) / 200000;
}

/* Waves of colour under a sensor's grain. At a quality of 90 that takes as many bytes as a photo.
 */
static void encode_photo(void) {
  struct jpeg_compress_struct jpeg;
  struct jpeg_error_mgr errors;
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_compress(&jpeg);
  jpeg_mem_dest(&jpeg, &encoded, &encoded_size);
  jpeg.image_width = COLUMNS;
  jpeg.image_height = ROWS;
  jpeg.input_components = 3;
  jpeg.in_color_space = JCS_RGB;
  jpeg_set_defaults(&jpeg);
  jpeg_set_quality(&jpeg, 90, TRUE);
  jpeg_start_compress(&jpeg, TRUE);
  unsigned short state[3] = {1, 2, 3};
  for (int y = 0; y < ROWS; y++) {
    unsigned char row[COLUMNS][3];
    for (int x = 0; x < COLUMNS; x++) {
      const float grey = 120 + 70 * sinf((float)(x + y) / 300) + 16 * (float)erand48(state);
      const float warmth = 40 * sinf((float)(x - 2 * y) / 500);
      row[x][0] = (unsigned char)(grey + warmth);
      row[x][1] = (unsigned char)grey;
      row[x][2] = (unsigned char)(grey - warmth);
    }
    jpeg_write_scanlines(&jpeg, &(JSAMPROW){*row}, 1);
  }
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
}

strew_result *large_photo(strew_context *context) {
  if (!encoded)
    encode_photo();
  char path[] = "/tmp/strew-bench-XXXXXX.jpg";
  FILE *file = fdopen(mkstemps(path, 4), "wb");
  if (!file || fwrite(encoded, encoded_size, 1, file) != 1 || fclose(file) != 0)
    exit(1);
  strew_read_params params = strew_read_defaults();
  params.path = path;
  strew_result *photo;
  must(context, strew_read(context, &params, &photo));
  unlink(path);
  return photo;
}

static double dither(strew_context *context, const strew_result *photo, const char *palette) {
  strew_dither_params params = strew_dither_defaults();
  params.palette = palette;
  must(context, strew_dither(context, photo, &params, NULL));
  return COLUMNS * ROWS;
}

double our_dither(strew_context *context, const strew_result *input) {
  return dither(context, input, NULL);
}

double our_palette(strew_context *context, const strew_result *input) {
  return dither(context, input, "epaper7");
}

double their_decoding(const double *positions, size_t count) {
  (void)positions, (void)count;
  struct jpeg_decompress_struct jpeg;
  struct jpeg_error_mgr errors;
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&jpeg);
  jpeg_mem_src(&jpeg, encoded, encoded_size);
  jpeg_read_header(&jpeg, TRUE);
  jpeg_start_decompress(&jpeg);
  unsigned char *pixels = malloc((size_t)3 * COLUMNS * ROWS);
  while (pixels && jpeg.output_scanline < ROWS)
    jpeg_read_scanlines(&jpeg, &(JSAMPROW){pixels + (size_t)3 * COLUMNS * jpeg.output_scanline}, 1);
  jpeg_destroy_decompress(&jpeg);
  free(pixels);
  return COLUMNS * ROWS;
}

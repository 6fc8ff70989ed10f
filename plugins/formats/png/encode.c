/* Rows of pixels to a PNG file. */
#include "../common/sink.h"
#include "codec.h"

#include <zlib.h>

static void on_error(png_structp png, png_const_charp message) {
  const strew_sink *sink = png_get_error_ptr(png);
  strew_job_fail(sink->job, STREW_ERROR_RUN, "cannot write %s: %s", sink->path, message);
  png_longjmp(png, 1);
}

static void on_bytes(png_structp png, png_bytep bytes, size_t size) {
  strew_sink_bytes(png_get_io_ptr(png), bytes, size);
}

static void on_flush(png_structp png) { strew_sink_flush(png_get_io_ptr(png)); }

static void set_palette(png_structp png, png_infop info, const strew_image *image) {
  png_color colors[PNG_MAX_PALETTE_LENGTH];
  for (size_t index = 0; index < image->palette_size; index++) {
    const uint32_t color = image->palette[index];
    colors[index] = (png_color){(png_byte)color, (png_byte)(color >> 8), (png_byte)(color >> 16)};
  }
  png_set_PLTE(png, info, colors, (int)image->palette_size);
}

static void encode(png_structp png, png_infop info, strew_sink *sink, const strew_image *image,
                   double done) {
  static const int color_types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                    PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
  uint8_t *bytes = strew_job_allocate(sink->job, image->width, image->channels * 2);
  png_set_write_fn(png, sink, on_bytes, on_flush);
  png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, image->depth,
               image->palette_size ? PNG_COLOR_TYPE_PALETTE : color_types[image->channels - 1],
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  if (image->palette_size)
    set_palette(png, info, image);
  /* Smooth pictures have few long repeats, so searching for them costs much and gains little.
   * Dithered ones have only repeats to gain from. */
  png_set_filter(png, PNG_FILTER_TYPE_BASE,
                 image->is_dithered ? PNG_FILTER_NONE : PNG_FILTER_PAETH);
  png_set_compression_strategy(png, image->is_dithered ? Z_DEFAULT_STRATEGY : Z_RLE);
  png_set_compression_level(png, image->is_dithered ? 2 : Z_DEFAULT_COMPRESSION);
  png_write_info(png, info);
  for (size_t row = 0; row < image->height; row++) {
    if (!strew_job_progress(sink->job, done + (1 - done) * (double)row / (double)image->height))
      return;
    image->fill_row(image->user, row, bytes);
    png_write_row(png, bytes);
  }
  png_write_end(png, NULL);
  strew_sink_flush(sink);
}

void strew_png_encode(strew_job *job, const char *path, const strew_image *image, double done) {
  if (image->width > STREW_IMAGE_MAX_SIDE || image->height > STREW_IMAGE_MAX_SIDE)
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot write %s: a PNG has at most %d pixels a side",
                   path, STREW_IMAGE_MAX_SIDE);
  strew_sink *sink = strew_sink_open(job, path);
  if (!sink)
    return;
  png_structp png =
      png_create_write_struct(PNG_LIBPNG_VER_STRING, sink, on_error, strew_png_ignore_warning);
  png_infop info = png_create_info_struct(png);
  if (!info)
    strew_job_fail(job, STREW_ERROR_MEMORY, "out of memory");
  else if (setjmp(png_jmpbuf(png)) == 0)
    encode(png, info, sink, image, done);
  png_destroy_write_struct(&png, &info);
}

/* Pictures inside a page, through libpng. */
#include "page.h"

#include <png.h>

strew_status strew_page_check_pixels(strew_context *context, const char *param, const char *path) {
  return strew_page_check(context, param, path);
}

static void write_base64(FILE *file, const uint8_t *bytes, size_t size) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (size_t at = 0; at < size; at += 3) {
    uint32_t group = 0;
    for (size_t byte = 0; byte < 3; byte++)
      group = group << 8 | (at + byte < size ? bytes[at + byte] : 0);
    for (size_t digit = 0; digit < 4; digit++)
      fputc(at + digit <= size ? digits[group >> (18 - 6 * digit) & 63] : '=', file);
  }
}

void strew_page_pixels(strew_job *job, FILE *file, strew_area area, const uint8_t *pixels,
                       size_t columns, size_t rows) {
  png_image image = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)columns,
                     .height = (png_uint_32)rows,
                     .format = PNG_FORMAT_GRAY};
  png_alloc_size_t size = 2 * (columns + 1) * rows + 1024;
  uint8_t *encoded = strew_job_allocate(job, size, 1);
  if (!encoded)
    return;
  if (!png_image_write_to_memory(&image, encoded, &size, 0, pixels, 0, NULL)) {
    strew_job_fail(job, STREW_ERROR_RUN, "cannot encode a picture: %s", image.message);
    return;
  }
  /* Few pixels stay squares, where a viewer would blur them. */
  fprintf(file,
          "<image x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
          "preserveAspectRatio=\"none\"%s xlink:href=\"data:image/png;base64,",
          area.x, area.y, area.width, area.height,
          2 * (double)columns < area.width ? " image-rendering=\"optimizeSpeed\"" : "");
  write_base64(file, encoded, size);
  fputs("\"/>\n", file);
}

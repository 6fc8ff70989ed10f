/* The table of formats. */
#include "formats.h"

#include "common/bytes.h"

#include <string.h>

static const strew_format *const formats[] = {
    &strew_asc_format,   &strew_csv_format, &strew_glb_format, &strew_jpeg_format,
    &strew_jpg_format,   &strew_msh_format, &strew_npy_format, &strew_obj_format,
    &strew_ply_format,   &strew_png_format, &strew_r16_format, &strew_raw_format,
    &strew_stl_format,   &strew_svg_format, &strew_tif_format, &strew_tiff_format,
    &strew_tiles_format, &strew_vtk_format,
};

enum { FORMAT_COUNT = sizeof formats / sizeof formats[0] };

const strew_format *strew_format_of(const char *path) {
  const char *dot = strrchr(path, '.');
  for (size_t i = 0; dot && i < FORMAT_COUNT; i++)
    if (strew_is_word(dot, strlen(dot), formats[i]->extension))
      return formats[i];
  return NULL;
}

const char *strew_format_list(unsigned holds, char text[STREW_FORMAT_LIST_SIZE]) {
  const char *extensions[FORMAT_COUNT];
  size_t count = 0;
  for (size_t i = 0; i < FORMAT_COUNT; i++)
    if (holds ? (formats[i]->holds & holds) != 0 : formats[i]->read != NULL)
      extensions[count++] = formats[i]->extension;

  text[0] = '\0';
  for (size_t i = 0; i < count; i++) {
    const char *joint = i + 1 == count ? " or " : ", ";
    size_t length = strlen(text);
    (void)snprintf(text + length, STREW_FORMAT_LIST_SIZE - length, "%s%s", i ? joint : "",
                   extensions[i]);
  }
  return text;
}

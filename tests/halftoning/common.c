#include "common.h"

strew_threshold_map_params map_params(int columns, int rows, int layers) {
  strew_threshold_map_params params = strew_threshold_map_defaults();
  params.resolution = (strew_numbers){layers ? 3 : 2, {columns, rows, layers}};
  return params;
}

strew_grid *make_map(strew_context *context, strew_threshold_map_params params) {
  strew_grid *map = NULL;
  assert_ok(context, strew_threshold_map(context, &params, &map));
  return map;
}

strew_grid *make_image(strew_context *context, size_t columns, size_t rows, int channels,
                       const uint8_t *pixels) {
  strew_grid *image = make_grid(context, columns, rows, NULL);
  add_attribute(context, &image, channels == 1 ? "height" : "color", STREW_U8, channels, pixels);
  return image;
}

double light_of(double level) {
  const double share = level / 255;
  return share <= 0.04045 ? share / 12.92 : pow((share + 0.055) / 1.055, 2.4);
}

static void blur(const double *from, double *to, long count, long size, long stride, double sigma) {
  enum { REACH = 6 };
  double sum = 0;
  memset(to, 0, (size_t)count * sizeof *to);
  for (long step = -REACH; step <= REACH; step++) {
    const double weight = sigma > 0 ? exp(-(double)(step * step) / (2 * sigma * sigma)) : step == 0;
    sum += weight;
    for (long along = 0; weight > 0 && along < size; along++) {
      const long shift = ((along + step + REACH * size) % size - along) * stride;
      for (long start = along * stride; start < count; start += size * stride)
        for (long at = start; at < start + stride; at++)
          to[at] += weight * from[at + shift];
    }
  }
  for (long at = 0; at < count; at++)
    to[at] /= sum;
}

double blurred_error(strew_context *context, const strew_grid *map, double x, double y, double z) {
  const strew_grid_shape *shape = strew_result_grid_shape(map);
  const long count = (long)strew_result_count(map), columns = (long)shape->columns;
  const float *thresholds = strew_result_values(context, map, "height");
  double *dots = calloc(2 * (size_t)count, sizeof *dots), *other = dots + count, error = 0;
  for (int grey = 1; grey < 16; grey++) {
    for (long at = 0; at < count; at++)
      dots[at] = (thresholds[at] < grey / 16.0) - grey / 16.0;
    blur(dots, other, count, columns, 1, x);
    blur(other, dots, count, (long)shape->rows, columns, y);
    blur(dots, other, count, (long)shape->layers, columns * (long)shape->rows, z);
    double squares = 0;
    for (long at = 0; at < count; at++)
      squares += other[at] * other[at];
    error += sqrt(squares / (double)count) / 15;
  }
  free(dots);
  return error;
}

void assert_png_form(const char *path, int depth, int color_type) {
  const file_bytes file = load_file(path);
  assert_int_equal(file.bytes[24], depth);
  assert_int_equal(file.bytes[25], color_type);
  free(file.bytes);
}

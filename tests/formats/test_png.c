#include "files.h"

#include <glob.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 19, HEIGHT = 9, PIXELS = WIDTH * HEIGHT };

typedef struct form {
  int color_type, depth;
  bool is_interlaced, has_key; /* With a key, the first pixel's colour is transparent. */
} form;

static unsigned stored(form image, size_t pixel, size_t channel) {
  return (unsigned)((pixel * pixel * 7919 + channel * 12345 + 1) % 65537 % (1U << image.depth));
}

static void save_png(form image) {
  FILE *file = fopen("in.png", "wb");
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file);
  png_set_IHDR(png, info, WIDTH, HEIGHT, image.depth, image.color_type, image.is_interlaced, 0, 0);
  png_set_gAMA(png, info, 0.3);
  png_color palette[256];
  png_byte opacities[256];
  for (unsigned i = 0; i < 256; i++) {
    palette[i] = (png_color){(png_byte)i, (png_byte)(i + 1), (png_byte)(i + 2)};
    opacities[i] = i == stored(image, 0, 0) ? 0 : 255;
  }
  bool has_palette = image.color_type == PNG_COLOR_TYPE_PALETTE;
  if (has_palette)
    png_set_PLTE(png, info, palette, 1 << image.depth);
  png_color_16 key = {0, (uint16_t)stored(image, 0, 0), (uint16_t)stored(image, 0, 1),
                      (uint16_t)stored(image, 0, 2), (uint16_t)stored(image, 0, 0)};
  if (image.has_key)
    png_set_tRNS(png, info, opacities, has_palette ? 1 << image.depth : 0, &key);

  size_t channels = png_get_channels(png, info);
  png_byte bytes[PIXELS * 8];
  png_bytep rows[HEIGHT];
  png_bytep to = bytes;
  for (size_t i = 0; i < PIXELS * channels; i++) {
    if (i % (WIDTH * channels) == 0)
      rows[i / (WIDTH * channels)] = to;
    if (image.depth == 16)
      *to++ = (png_byte)(stored(image, i / channels, i % channels) >> 8);
    *to++ = (png_byte)stored(image, i / channels, i % channels);
  }
  png_set_rows(png, info, rows);
  png_write_png(png, info, PNG_TRANSFORM_PACKING, NULL);
  png_destroy_write_struct(&png, &info);
  assert_int_equal(fclose(file), 0);
}

/* Channel 3 is the opacity, also of grey. */
static unsigned expected_level(form image, size_t pixel, size_t channel) {
  unsigned top = image.depth == 16 ? 65535 : 255;
  bool is_grey = !(image.color_type & PNG_COLOR_MASK_COLOR);
  if (channel == 3 && (image.color_type & PNG_COLOR_MASK_ALPHA))
    return stored(image, pixel, is_grey ? 1 : 3);
  if (channel == 3) {
    bool is_key = image.has_key;
    for (size_t i = 0; i < (image.color_type == PNG_COLOR_TYPE_RGB ? 3U : 1U); i++)
      is_key &= stored(image, pixel, i) == stored(image, 0, i);
    return is_key ? 0 : top;
  }
  if (image.color_type == PNG_COLOR_TYPE_PALETTE)
    return (stored(image, pixel, 0) + (unsigned)channel) % 256;
  return stored(image, pixel, channel) * (top / ((1U << image.depth) - 1));
}

static void add_expected(strew_context *context, strew_grid **grid, form image, const char *name,
                         size_t first_channel, size_t channels) {
  uint8_t narrow[4 * PIXELS];
  uint16_t wide[4 * PIXELS];
  for (size_t i = 0; i < channels * PIXELS; i++) {
    wide[i] = (uint16_t)expected_level(image, i / channels, first_channel + i % channels);
    narrow[i] = (uint8_t)wide[i];
  }
  add_attribute(context, grid, name, image.depth == 16 ? STREW_U16 : STREW_U8, (int)channels,
                image.depth == 16 ? (void *)wide : narrow);
}

static strew_grid *expected_grid(strew_context *context, form image) {
  strew_grid *grid = make_grid(context, WIDTH, HEIGHT, NULL);
  bool is_grey = !(image.color_type & PNG_COLOR_MASK_COLOR);
  add_expected(context, &grid, image, is_grey ? "height" : "color", 0, is_grey ? 1 : 4);
  if (is_grey && (image.has_key || image.color_type == PNG_COLOR_TYPE_GRAY_ALPHA))
    add_expected(context, &grid, image, "alpha", 3, 1);
  return grid;
}

static void every_form_reads_as_stored_and_is_written_as_it_is(void **state) {
  static const int pairs[][2] = {{0, 1}, {0, 2}, {0, 4}, {0, 8}, {0, 16}, {2, 8}, {2, 16}, {3, 1},
                                 {3, 2}, {3, 4}, {3, 8}, {4, 8}, {4, 16}, {6, 8}, {6, 16}};
  for (size_t i = 0; i < 4 * COUNT_OF(pairs); i++) {
    form image = {pairs[i / 4][0], pairs[i / 4][1], i & 1, (i & 2) && pairs[i / 4][0] < 4};
    save_png(image);
    strew_grid *grid = read_file(*state, "in.png");
    assert_ok(*state, try_write(*state, grid, "out.png"));
    assert_same_result(*state, grid, expected_grid(*state, image));
    assert_same_result(*state, read_file(*state, "out.png"), expected_grid(*state, image));
  }
}

static void the_public_suite_reads_and_interlacing_changes_nothing(void **state) {
  glob_t found;
  char pattern[4200];
  snprintf(pattern, sizeof pattern, "%s/*.png", data_path("pngsuite"));
  assert_int_equal(glob(pattern, 0, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    char *name = strrchr(found.gl_pathv[i], '/') + 1;
    strew_grid *grid = read_file(*state, found.gl_pathv[i]);
    if (strncmp(name, "basi", 4) == 0 || (name[0] == 's' && name[3] == 'i'))
      name[3] = 'n';
    assert_same_result(*state, grid, read_file(*state, found.gl_pathv[i]));
  }
  globfree(&found);
}

static void every_level_of_a_ramp_survives_16_bits(void **state) {
  static float heights[65536];
  static uint16_t levels[65536];
  for (int i = 0; i < 65536; i++) {
    heights[i] = (float)i / 4 - 100;
    levels[i] = (uint16_t)i;
  }
  strew_grid *grid = make_grid(*state, 512, 128, heights);
  strew_write_params params = strew_write_defaults();
  params.path = "ramp.png";
  params.depth = 16;
  assert_ok(*state, strew_write(*state, grid, &params));
  add_attribute(*state, &grid, "height", STREW_U16, 1, levels);
  assert_same_result(*state, grid, read_file(*state, "ramp.png"));
}

static void heights_span_their_range_and_holes_are_clear(void **state) {
  strew_grid *grid = make_grid(*state, 4, 1, (float[]){10, NAN, 12, 20});
  strew_write_params params = strew_write_defaults();
  params.path = "holes.png";
  static const uint8_t expected[2][4] = {{0, 0, 51, 255}, {170, 0, 204, 255}};
  for (int has_range = 0; has_range < 2; has_range++) {
    params.range = (strew_numbers){2 * has_range, {0, 15}};
    assert_ok(*state, strew_write(*state, grid, &params));
    picture image = load_picture("holes.png");
    for (int i = 0; i < 4; i++) {
      assert_int_equal(image.pixels[i][0], expected[has_range][i]);
      assert_int_equal(image.pixels[i][3], i == 1 ? 0 : 255);
    }
    free(image.pixels);
  }
  strew_result_free(grid);
}

static void damaged_and_oversized_files_are_refused(void **state) {
  save_png((form){PNG_COLOR_TYPE_GRAY, 8, false, false});
  file_bytes file = load_file("in.png");
  for (size_t size = 8; size < file.size; size++) {
    save_file("bad.png", file.bytes, size);
    assert_unreadable(*state, "bad.png", "bad.png: the file is cut short");
  }
  file.bytes[file.size - 30] ^= 1;
  save_file("bad.png", file.bytes, file.size);
  assert_unreadable(*state, "bad.png", "damaged");
  file.bytes[18] = file.bytes[22] = 0x70;
  save_file("bad.png", file.bytes, file.size);
  assert_unreadable(*state, "bad.png", "too little data for 28691 x 28681 pixels");
  file.bytes[17] = 1;
  save_file("bad.png", file.bytes, file.size);
  assert_unreadable(*state, "bad.png", "the limit is 1073741824");
  save_file("bad.png", file.bytes + 1, file.size - 1);
  assert_unreadable(*state, "bad.png", "not a PNG");
  free(file.bytes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_form_reads_as_stored_and_is_written_as_it_is),
      cmocka_unit_test(the_public_suite_reads_and_interlacing_changes_nothing),
      cmocka_unit_test(every_level_of_a_ramp_survives_16_bits),
      cmocka_unit_test(heights_span_their_range_and_holes_are_clear),
      cmocka_unit_test(damaged_and_oversized_files_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

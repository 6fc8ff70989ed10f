/* Reading JPEG, and PNG beside a decoder that is not libpng. */
#include <glob.h>
#include <stdio.h>

#include <jpeglib.h>
#include <png.h>
#include <stb_image.h>

#include "common.h"

/* Six flat blocks, three across and two down, which a JPEG keeps almost exactly. */
enum { BLOCK = 16, WIDTH = 3 * BLOCK, HEIGHT = 2 * BLOCK };

static const uint8_t blocks[6][3] = {{20, 30, 40},  {200, 40, 40},  {40, 200, 60},
                                     {50, 60, 220}, {230, 220, 30}, {250, 240, 245}};

typedef struct jpeg_form {
  J_COLOR_SPACE space;
  bool is_progressive, is_arithmetic;
  int orientation, restarts;
} jpeg_form;

enum { EXIF_SIZE = 26 };

/* Odd orientations get the other byte order. */
static void make_exif(int orientation, uint8_t bytes[EXIF_SIZE]) {
  static const uint8_t big[EXIF_SIZE] = {'M', 'M', 0,  42, 0, 0, 0, 8, 0,
                                         1,   1,   18, 0,  3, 0, 0, 0, 1};
  static const uint8_t little[EXIF_SIZE] = {'I', 'I', 42, 0, 8, 0, 0, 0, 1, 0, 18, 1, 3, 0, 1};
  memcpy(bytes, orientation % 2 ? little : big, EXIF_SIZE);
  bytes[orientation % 2 ? 18 : 19] = (uint8_t)orientation;
}

static void fill_row(uint8_t *row, size_t y, size_t channels) {
  for (size_t at = 0; at < WIDTH * channels; at++) {
    const uint8_t *color = blocks[y / BLOCK * 3 + at / channels / BLOCK];
    /* Black ink takes a fiftieth of the light, and the others that much less. */
    const int ink = at % 4 == 3 ? 250 : color[at % 4] * 255 / 250;
    row[at] = (uint8_t)(channels < 4 ? color[at % channels] : ink);
  }
}

static void save_jpeg(const char *path, jpeg_form form) {
  struct jpeg_compress_struct jpeg;
  struct jpeg_error_mgr errors;
  FILE *file = fopen(path, "wb");
  jpeg.err = jpeg_std_error(&errors);
  jpeg_create_compress(&jpeg);
  jpeg_stdio_dest(&jpeg, file);
  jpeg.image_width = WIDTH;
  jpeg.image_height = HEIGHT;
  const bool is_ink = form.space == JCS_CMYK || form.space == JCS_YCCK;
  jpeg.input_components = is_ink ? 4 : form.space == JCS_GRAYSCALE ? 1 : 3;
  jpeg.in_color_space = is_ink ? JCS_CMYK : form.space == JCS_GRAYSCALE ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults(&jpeg);
  jpeg_set_colorspace(&jpeg, form.space);
  jpeg_set_quality(&jpeg, 100, TRUE);
  jpeg.arith_code = form.is_arithmetic;
  jpeg.restart_interval = (unsigned)form.restarts;
  if (form.is_progressive)
    jpeg_simple_progression(&jpeg);
  jpeg_start_compress(&jpeg, TRUE);
  /* A thumbnail's markers, and XMP, may come before the EXIF. */
  jpeg_write_marker(&jpeg, JPEG_APP0 + 1, (const JOCTET *)"http://\xFF\xD8\xFF\xD9", 11);
  uint8_t exif[6 + EXIF_SIZE] = "Exif\0";
  make_exif(form.orientation, exif + 6);
  jpeg_write_marker(&jpeg, JPEG_APP0 + 1, exif, sizeof exif);
  for (size_t y = 0; y < HEIGHT; y++) {
    uint8_t row[4 * WIDTH];
    fill_row(row, y, (size_t)jpeg.input_components);
    jpeg_write_scanlines(&jpeg, &(JSAMPROW){row}, 1);
  }
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
  fputs("A phone may append a film.", file);
  fclose(file);
}

static void save_turned_png(const char *path, int orientation) {
  FILE *file = fopen(path, "wb");
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct(png);
  png_init_io(png, file);
  png_set_IHDR(png, info, WIDTH, HEIGHT, 8, PNG_COLOR_TYPE_GRAY, 0, 0, 0);
  png_write_info(png, info);
  uint8_t exif[EXIF_SIZE], row[WIDTH];
  make_exif(orientation, exif);
  png_write_chunk(png, (png_const_bytep) "eXIf", exif, EXIF_SIZE);
  for (size_t y = 0; y < HEIGHT; y++) {
    fill_row(row, y, 1);
    png_write_row(png, row);
  }
  png_write_end(png, NULL);
  png_destroy_write_struct(&png, &info);
  fclose(file);
}

/* `order` has the stored block that is seen at each place, row by row. */
static void assert_blocks(strew_context *context, const char *path, size_t across,
                          const char *order) {
  strew_grid *image = read_file(context, path);
  assert_int_equal(strew_result_grid_shape(image)->columns, across * BLOCK);
  assert_int_equal(strew_result_count(image), WIDTH * HEIGHT);
  const size_t channels = strew_result_attribute(image, "color") ? 4 : 1;
  const uint8_t *levels = strew_result_values(context, image, channels == 4 ? "color" : "height");
  for (size_t place = 0; place < 6; place++) {
    const size_t at =
        (place / across * BLOCK + BLOCK / 2) * across * BLOCK + place % across * BLOCK + BLOCK / 2;
    for (size_t channel = 0; channel < channels; channel++) {
      const int wanted = channel == 3 ? 255 : blocks[order[place] - '0'][channel];
      assert_between(levels[at * channels + channel], wanted - 2, wanted + 2);
    }
  }
  strew_result_free(image);
}

static void every_kind_of_jpeg_gives_the_same_picture(void **state) {
  static const J_COLOR_SPACE spaces[] = {JCS_YCbCr, JCS_RGB, JCS_GRAYSCALE, JCS_CMYK, JCS_YCCK};
  for (size_t index = 0; index < COUNT_OF(spaces); index++) {
    save_jpeg("plain.jpg", (jpeg_form){.space = spaces[index]});
    assert_blocks(*state, "plain.jpg", 3, "012345");
    save_jpeg("a.JPEG", (jpeg_form){.space = spaces[index], .is_progressive = true});
    save_jpeg("misnamed.png",
              (jpeg_form){.space = spaces[index], .is_arithmetic = true, .restarts = 1});
    assert_same_result(*state, read_file(*state, "plain.jpg"), read_file(*state, "a.JPEG"));
    assert_same_result(*state, read_file(*state, "plain.jpg"), read_file(*state, "misnamed.png"));
  }
}

static void all_eight_orientations_come_out_upright(void **state) {
  static const char *const orders[] = {"012345", "012345", "210543", "543210", "345012",
                                       "031425", "304152", "524130", "251403", "012345"};
  for (int orientation = 0; orientation <= 9; orientation++) {
    const size_t across = orientation >= 5 && orientation <= 8 ? 2 : 3;
    save_jpeg("turned.jpg", (jpeg_form){.space = JCS_YCbCr, .orientation = orientation});
    assert_blocks(*state, "turned.jpg", across, orders[orientation]);
    save_turned_png("turned.png", orientation);
    assert_blocks(*state, "turned.png", across, orders[orientation]);
  }
}

static uint8_t *find_marker(file_bytes file, uint8_t marker) {
  uint8_t *at = file.bytes;
  while (at[0] != 0xFF || at[1] != marker)
    at++;
  return at;
}

/* Checking a config reads no pixel, so what it refuses is refused before any large allocation. */
static void assert_refused_at_once(strew_context *context, const void *bytes, size_t size,
                                   const char *cause) {
  static const char config[] = "steps: [{read: bad.jpg}]";
  save_file("bad.jpg", bytes, size);
  save_file("bad.yaml", config, strlen(config));
  strew_pipeline *pipeline = NULL;
  strew_status status = strew_pipeline_load(context, "bad.yaml", &pipeline);
  if (status == STREW_OK)
    status = strew_pipeline_check(context, pipeline);
  assert_fails(context, status, STREW_ERROR_INPUT, cause);
  strew_pipeline_free(pipeline);
}

static void damaged_and_oversized_jpegs_are_refused(void **state) {
  save_jpeg("good.jpg", (jpeg_form){.space = JCS_YCbCr});
  const file_bytes file = load_file("good.jpg");
  const size_t end = file.size - strlen("A phone may append a film.");
  for (size_t size = end - 1; size > 12; size -= 9)
    assert_refused_at_once(*state, file.bytes, size, "cut short");
  assert_refused_at_once(*state, "RIFF....WEBPVP8 ", 16, "not a JPEG file, but WebP");

  uint8_t *frame = find_marker(file, 0xC0);
  frame[6] *= 2;
  save_file("bad.jpg", file.bytes, file.size);
  assert_unreadable(*state, "bad.jpg", "premature end");
  frame[5] = frame[7] = 0x70;
  assert_refused_at_once(*state, file.bytes, file.size, "too little data for 28720 x 28736");
  frame[5] = frame[7] = 0xF0;
  assert_refused_at_once(*state, file.bytes, file.size, "the limit is 1073741824");
  frame[4] = 12;
  assert_refused_at_once(*state, file.bytes, file.size, "12 bits");
  frame[1] = 0xC3;
  assert_refused_at_once(*state, file.bytes, file.size, "lossless");
  free(file.bytes);
}

static unsigned deep_level(strew_context *context, const strew_grid *image, const char *name,
                           size_t at) {
  const strew_attribute *attribute = strew_result_attribute(image, name);
  if (!attribute)
    return UINT16_MAX;
  const void *levels = strew_result_values(context, image, name);
  return attribute->type == STREW_U16 ? ((const uint16_t *)levels)[at]
                                      : ((const uint8_t *)levels)[at] * 257U;
}

static void the_public_suite_has_the_pixels_that_stb_image_gives(void **state) {
  char pattern[4096];
  snprintf(pattern, sizeof pattern, "%s/*.png", data_path("pngsuite"));
  glob_t paths;
  assert_int_equal(glob(pattern, 0, NULL, &paths), 0);
  for (size_t index = 0; index < paths.gl_pathc; index++) {
    int width = 0, height = 0, channels = 0;
    uint16_t *wanted = stbi_load_16(paths.gl_pathv[index], &width, &height, &channels, 4);
    strew_grid *image = read_file(*state, paths.gl_pathv[index]);
    assert_int_equal(strew_result_grid_shape(image)->columns, width);
    assert_int_equal(strew_result_grid_shape(image)->rows, height);
    const bool is_color = strew_result_attribute(image, "color");
    for (size_t at = 0; at < 4 * strew_result_count(image); at++) {
      const char *name = is_color ? "color" : at % 4 == 3 ? "alpha" : "height";
      if (deep_level(*state, image, name, is_color ? at : at / 4) != wanted[at])
        fail_msg("%s differs at pixel %zu", paths.gl_pathv[index], at / 4);
    }
    stbi_image_free(wanted);
    strew_result_free(image);
  }
  globfree(&paths);
}

int run_photo_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_kind_of_jpeg_gives_the_same_picture),
      cmocka_unit_test(all_eight_orientations_come_out_upright),
      cmocka_unit_test(damaged_and_oversized_jpegs_are_refused),
      cmocka_unit_test(the_public_suite_has_the_pixels_that_stb_image_gives),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

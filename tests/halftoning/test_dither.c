#include <png.h>

#include "common.h"

enum { SIDE = 32, PATCH = SIDE * SIDE };

static const double luminances[3] = {0.2126, 0.7152, 0.0722};

static strew_grid *dithered(strew_context *context, const strew_grid *image,
                            const strew_dither_params *params) {
  strew_grid *output = NULL;
  assert_ok(context, strew_dither(context, image, params, &output));
  return output;
}

static uint8_t level_at(strew_context *context, const strew_grid *image, size_t at,
                        size_t channel) {
  const bool is_color = strew_result_attribute(image, "color");
  const uint8_t *levels = strew_result_values(context, image, is_color ? "color" : "height");
  return levels[is_color ? 4 * at + channel : at];
}

/* Dithers one flat patch of each colour, each as large as the map, and gives their mean lights. */
static void mean_lights(strew_context *context, strew_dither_params params, const uint32_t *colors,
                        size_t count, double (*means)[3]) {
  uint32_t *pixels = malloc(count * PATCH * sizeof *pixels);
  for (size_t at = 0; at < count * PATCH; at++)
    pixels[at] = colors[at / PATCH] | 0xFF000000U;
  strew_grid *image = make_image(context, SIDE, SIDE * count, 4, (const uint8_t *)pixels);
  strew_grid *map = make_map(context, map_params(SIDE, SIDE, 0));
  params.map = map;
  strew_grid *output = dithered(context, image, &params);
  const size_t stride = strew_result_attribute(output, "color") ? 4 : 1;
  const uint8_t *levels = strew_result_values(context, output, stride == 4 ? "color" : "height");
  double lights[256];
  for (int level = 0; level < 256; level++)
    lights[level] = params.linear ? light_of(level) : level / 255.0;
  memset(means, 0, count * sizeof *means);
  for (size_t at = 0; at < count * PATCH; at++)
    for (size_t channel = 0; channel < 3; channel++)
      means[at / PATCH][channel] += lights[levels[at * stride + channel % stride]] / PATCH;
  free(pixels);
  strew_result_free(image);
  strew_result_free(map);
  strew_result_free(output);
}

static double miss_of(const double mean[3], uint32_t color, size_t channel) {
  return mean[channel] - light_of(color >> 8 * channel & 255);
}

static double tone_miss(const double mean[3], uint32_t color) {
  return luminances[0] * miss_of(mean, color, 0) + luminances[1] * miss_of(mean, color, 1) +
         luminances[2] * miss_of(mean, color, 2);
}

static void flat_greys_keep_their_tone_with_no_options(void **state) {
  enum { WIDTH = 200, AREA = WIDTH * 150 };
  static const struct {
    uint8_t level;
    bool linear;
    double white;
  } cases[] = {{128, true, 0.216},  {188, true, 0.503}, {128, false, 0.502},
               {188, false, 0.737}, {0, true, 0},       {255, true, 1}};
  static uint8_t pixels[AREA];
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    memset(pixels, cases[index].level, AREA);
    strew_grid *image = make_image(*state, WIDTH, AREA / WIDTH, 1, pixels);
    strew_dither_params params = strew_dither_defaults();
    params.linear = cases[index].linear;
    strew_grid *output = dithered(*state, image, &params);
    const uint8_t *levels = strew_result_values(*state, output, "height");
    size_t white = 0;
    for (size_t at = 0; at < AREA; at++) {
      assert_true(levels[at] == 0 || levels[at] == 255);
      white += levels[at] == 255;
    }
    const double slack = cases[index].level % 255 ? 0.001 : 0;
    assert_between((double)white / AREA, cases[index].white - slack, cases[index].white + slack);
    strew_result_free(image);
    strew_result_free(output);
  }
}

static void each_pixel_is_its_luminance_against_the_tiled_map(void **state) {
  enum { COLUMNS = 139, ROWS = 9, COUNT = COLUMNS * ROWS };
  /* Only the order of a map's values counts, and its layers wrap around. */
  static const uint8_t values[2][2][3] = {{{9, 9, 9}, {9, 9, 9}}, {{3, 200, 7}, {7, 90, 0}}};
  static const double thresholds[2][3] = {{1.5 / 6, 5.5 / 6, 3.0 / 6}, {3.0 / 6, 4.5 / 6, 0.5 / 6}};
  strew_grid *map = NULL;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){3, 3, 2, 2, .spacing = {1, 1, 1}}, &map));
  add_attribute(*state, &map, "height", STREW_U8, 1, values);
  uint8_t pixels[COUNT][4];
  uint16_t deep[COUNT][4];
  uint64_t random = 5;
  for (size_t at = 0; at < 4 * COUNT; at++) {
    pixels[at / 4][at % 4] = (uint8_t)(256 * next_random(&random));
    deep[at / 4][at % 4] = (uint16_t)(257 * pixels[at / 4][at % 4]);
  }
  strew_grid *image = make_image(*state, COLUMNS, ROWS, 4, *pixels);
  strew_dither_params params = strew_dither_defaults();
  params.map = map;
  params.layer = 7;
  strew_grid *output = dithered(*state, image, &params);
  const uint8_t *alphas = strew_result_values(*state, output, "alpha");
  for (size_t at = 0; at < COUNT; at++) {
    double excess = -thresholds[at / COLUMNS % 2][at % COLUMNS % 3];
    for (size_t channel = 0; channel < 3; channel++)
      excess += luminances[channel] * light_of(pixels[at][channel]);
    assert_true(fabs(excess) < 1e-4 || level_at(*state, output, at, 0) == (excess > 0 ? 255 : 0));
    assert_int_equal(alphas[at], pixels[at][3]);
  }
  assert_ok(*state, try_write(*state, output, "alpha.png"));
  assert_png_form("alpha.png", 8, PNG_COLOR_TYPE_GRAY_ALPHA);
  params.palette = "epaper3";
  strew_grid *colored = dithered(*state, image, &params);
  for (size_t at = 0; at < COUNT; at++)
    assert_int_equal(level_at(*state, colored, at, 3), pixels[at][3]);

  add_attribute(*state, &image, "color", STREW_U16, 4, deep);
  assert_same_result(*state, colored, dithered(*state, image, &params));
  params.palette = NULL;
  assert_same_result(*state, output, dithered(*state, image, &params));
  strew_result_free(image);
  strew_result_free(map);
}

static void levels_and_palettes_keep_the_tone_of_every_colour(void **state) {
  enum { COUNT = 96 };
  static const struct {
    strew_numbers levels;
    const char *palette;
    bool spans_all; /* Then each channel is kept, not only the luminance. */
  } cases[] = {{{0}, NULL, false},
               {{1, {5}}, NULL, false},
               {{3, {32, 64, 3}}, NULL, true},
               {{0}, "epaper3", false},
               {{0}, "EPaper7", false},
               {{0}, "rgb", true},
               {{0}, "white, #444, black", false}};
  uint32_t colors[COUNT];
  uint64_t random = 2;
  for (uint32_t index = 0; index < COUNT; index++)
    colors[index] =
        index < 18 ? index * 15 * 0x010101 : (uint32_t)(0x1000000 * next_random(&random));
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_dither_params params = strew_dither_defaults();
    params.levels = cases[index].levels;
    params.palette = cases[index].palette;
    double means[COUNT][3];
    mean_lights(*state, params, colors, COUNT, means);
    for (size_t patch = 0; patch < COUNT; patch++) {
      assert_between(tone_miss(means[patch], colors[patch]), -0.001, 0.001);
      for (size_t channel = 0; channel < 3 && (cases[index].spans_all || patch < 18); channel++)
        assert_between(miss_of(means[patch], colors[patch], channel), -0.002, 0.002);
    }
  }
}

static void a_palettes_own_colours_get_no_stray_dot(void **state) {
  static const size_t counts[] = {2, 3, 4, 16, 256};
  uint64_t random = 3;
  for (size_t index = 0; index < COUNT_OF(counts); index++) {
    uint32_t colors[256];
    char text[256 * 8 + 1];
    for (size_t at = 0; at < counts[index]; at++) {
      /* Every other one is dark, where colours lie closest together in linear light. */
      colors[at] = (uint32_t)(0x1000000 * next_random(&random)) & (at % 2 ? 0x1F1F1F : 0xFFFFFF);
      snprintf(text + 8 * at, 9, "#%02x%02x%02x,", colors[at] & 255, colors[at] >> 8 & 255,
               colors[at] >> 16 & 255);
    }
    strew_dither_params params = strew_dither_defaults();
    params.palette = text;
    double means[256][3];
    mean_lights(*state, params, colors, counts[index], means);
    for (size_t at = 0; at < 3 * counts[index]; at++)
      assert_between(miss_of(means[at / 3], colors[at / 3], at % 3), -1e-12, 1e-12);
  }
}

static void matching_tone_spans_the_palette(void **state) {
  strew_dither_params params = strew_dither_defaults();
  params.palette = "#c0c080, navy";
  params.match = STREW_MATCH_TONE;
  double means[3][3];
  mean_lights(*state, params, (uint32_t[]){0, 0xBCBCBC, 0xFFFFFF}, 3, means);
  assert_between(means[0][0], 0, 0);
  assert_between(means[1][0] / light_of(0xC0), 0.502, 0.504);
  assert_between(means[2][0] / light_of(0xC0), 1 - 1e-12, 1 + 1e-12);
}

static void files_have_as_few_bits_as_the_colours_need(void **state) {
  static const struct {
    strew_numbers levels;
    const char *palette;
    int depth, color_type;
    const char *table;
  } cases[] = {
      {{0}, NULL, 1, PNG_COLOR_TYPE_GRAY, NULL},
      {{1, {16}}, NULL, 4, PNG_COLOR_TYPE_GRAY, NULL},
      {{1, {3}}, NULL, 2, PNG_COLOR_TYPE_PALETTE, "\x09PLTE\0\0\0\x80\x80\x80\xFF\xFF\xFF"},
      {{0}, "gold,navy", 1, PNG_COLOR_TYPE_PALETTE, "\x06PLTE\xFF\xD7\0\0\0\x80"},
      {{0}, "epaper3", 2, PNG_COLOR_TYPE_PALETTE, "\x09PLTE\0\0\0\xFF\xFF\xFF\xFF\0\0"},
      {{3, {8, 8, 4}}, NULL, 8, PNG_COLOR_TYPE_PALETTE, NULL},
      {{3, {8, 8, 8}}, NULL, 8, PNG_COLOR_TYPE_RGB, NULL}};
  uint32_t pixels[13 * 11];
  for (uint32_t at = 0; at < COUNT_OF(pixels); at++)
    pixels[at] = at * 0x9E3779 | 0xFF000000U;
  strew_grid *image = make_image(*state, 13, 11, 4, (const uint8_t *)pixels);
  strew_grid *map = make_map(*state, map_params(8, 8, 0));
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_dither_params params = strew_dither_defaults();
    params.levels = cases[index].levels;
    params.palette = cases[index].palette;
    params.map = map;
    strew_grid *output = dithered(*state, image, &params);
    assert_ok(*state, try_write(*state, output, "few.png"));
    assert_png_form("few.png", cases[index].depth, cases[index].color_type);
    const file_bytes file = load_file("few.png");
    if (cases[index].table)
      assert_memory_equal(file.bytes + 36, cases[index].table, 5 + (size_t)*cases[index].table);
    const picture written = load_picture("few.png");
    for (size_t at = 0; at < 3 * COUNT_OF(pixels); at++)
      assert_int_equal(written.pixels[at / 3][at % 3], level_at(*state, output, at / 3, at % 3));
    /* Once painted over, it is no longer of the palette. */
    add_color(*state, &output, 1, 2, 3);
    assert_ok(*state, try_write(*state, output, "few.png"));
    assert_png_form("few.png", 8, PNG_COLOR_TYPE_RGB);
    free(file.bytes);
    free(written.pixels);
    strew_result_free(output);
  }
  strew_result_free(image);
  strew_result_free(map);
}

static void what_cannot_be_dithered_is_refused(void **state) {
  static const char *const palettes[][2] = {{"epapr7", "did you mean 'epaper7'"},
                                            {"red", "two or more colours"},
                                            {"red,#f00", "two different colours"},
                                            {"red,blurple", "unknown colour 'blurple'"},
                                            {"red,transparent", "opaque"}};
  strew_grid *image = make_image(*state, 1, 1, 1, (uint8_t[]){0});
  strew_points *point = make_points(*state, 2, 1, (double[]){0, 0});
  strew_dither_params params = strew_dither_defaults();
  assert_fails(*state, strew_dither(*state, point, &params, NULL), STREW_ERROR_INPUT, "not points");
  assert_fails(*state, strew_dither(*state, NULL, &params, NULL), STREW_ERROR_INPUT, "JPEG");
  for (size_t index = 0; index < COUNT_OF(palettes); index++) {
    params.palette = palettes[index][0];
    assert_fails(*state, strew_dither(*state, image, &params, NULL), STREW_ERROR_INPUT,
                 palettes[index][1]);
  }
  params.levels = (strew_numbers){1, {4}};
  assert_fails(*state, strew_dither(*state, image, &params, NULL), STREW_ERROR_INPUT, "not both");
  params.palette = NULL;
  params.map = point;
  assert_fails(*state, strew_dither(*state, image, &params, NULL), STREW_ERROR_INPUT, "map needs");
  strew_result_free(image);
  strew_result_free(point);
}

int run_dither_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(flat_greys_keep_their_tone_with_no_options),
      cmocka_unit_test(each_pixel_is_its_luminance_against_the_tiled_map),
      cmocka_unit_test(levels_and_palettes_keep_the_tone_of_every_colour),
      cmocka_unit_test(a_palettes_own_colours_get_no_stray_dot),
      cmocka_unit_test(matching_tone_spans_the_palette),
      cmocka_unit_test(files_have_as_few_bits_as_the_colours_need),
      cmocka_unit_test(what_cannot_be_dithered_is_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

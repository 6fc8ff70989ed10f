#include <jansson.h>

#include "common.h"

static strew_analysis *analyzed(strew_context *context, const strew_grid *grid,
                                strew_analyze_params params) {
  strew_analysis *analysis = NULL;
  assert_ok(context, strew_analyze(context, NULL, grid, &params, &analysis));
  return analysis;
}

static double direct_power(const float *values, const size_t size[3], const int cycles[3]) {
  double real = 0, imaginary = 0, squares = 0;
  for (size_t at = 0; at < size[0] * size[1] * size[2]; at++) {
    const size_t x = at % size[0], row = at / size[0] % size[1], z = at / size[0] / size[1];
    const double turns = cycles[0] * (double)x / (double)size[0] -
                         cycles[1] * (double)row / (double)size[1] +
                         cycles[2] * (double)z / (double)size[2];
    real += (values[at] - 0.5) * cos(2 * M_PI * turns);
    imaginary += (values[at] - 0.5) * sin(2 * M_PI * turns);
    squares += (values[at] - 0.5) * (values[at] - 0.5);
  }
  return (real * real + imaginary * imaginary) / squares;
}

static void a_maps_error_and_spectrum_are_those_of_direct_sums(void **state) {
  for (int layers = 0; layers <= 6; layers += 6) {
    strew_grid *map = make_map(*state, map_params(layers ? 16 : 21, 16, layers));
    strew_analysis *analysis = analyzed(*state, map, strew_analyze_defaults());
    const strew_halftone *found = analysis->halftone;
    assert_true(found->is_map);
    assert_int_equal(found->levels, strew_result_count(map));
    assert_between(found->blurred_error / blurred_error(*state, map, 1.5, 1.5, 1.5), 0.999, 1.001);
    assert_between(found->blur_errors[0] / blurred_error(*state, map, 1, 1, 1), 0.999, 1.001);
    if (layers) {
      assert_between(found->layer_error / blurred_error(*state, map, 1.5, 1.5, 0), 0.999, 1.001);
      assert_between(found->time_error / blurred_error(*state, map, 0, 0, 1.5), 0.999, 1.001);
    }
    for (int y = -7; y <= 7; y++) {
      const int cycles[3] = {abs(y) * 3 % 8, y, layers ? y % 3 : 0};
      const double power =
          direct_power(strew_result_values(*state, map, "height"), found->resolution, cycles);
      assert_between(strew_spectrum_power(analysis->spectrum, cycles[0], y, cycles[2]),
                     power - 1e-4, power + 1e-4);
    }
    strew_analysis_free(analysis);
    strew_result_free(map);
  }
}

static strew_status make_white_map(void *user, strew_context *context, int run, strew_grid **map) {
  (void)user;
  strew_threshold_map_params params = map_params(32, 32, 0);
  params.method = STREW_THRESHOLD_MAP_WHITE;
  params.seed = (uint64_t)run;
  return strew_threshold_map(context, &params, map);
}

static void runs_of_white_noise_average_to_a_flat_spectrum(void **state) {
  strew_grid *map = NULL;
  assert_ok(*state, make_white_map(NULL, *state, 0, &map));
  strew_analyze_params params = strew_analyze_defaults();
  params.runs = 10;
  params.make_run = make_white_map;
  strew_analysis *analysis = analyzed(*state, map, params);
  assert_between(analysis->spectrum->low_power, 0.9, 1.1);
  assert_between(analysis->spectrum->mean_anisotropy, -11, -9);
  strew_analysis_free(analysis);
  strew_result_free(map);
}

static void an_image_is_measured_against_its_original(void **state) {
  enum { COLUMNS = 520, ROWS = 40 };
  static uint8_t pixels[ROWS * COLUMNS];
  memset(pixels, 128, sizeof pixels);
  strew_grid *original = make_image(*state, COLUMNS, ROWS, 1, pixels);
  /* A blur leaves nothing of a checkerboard but its mean. */
  for (size_t at = 0; at < sizeof pixels; at++)
    pixels[at] = (at + at / COLUMNS) % 2 ? 255 : 0;
  strew_grid *board = make_image(*state, COLUMNS, ROWS, 1, pixels);
  strew_analyze_params params = strew_analyze_defaults();
  strew_analysis *analysis = analyzed(*state, board, params);
  assert_true(!analysis->halftone->is_map && isnan(analysis->halftone->blurred_error));
  strew_analysis_free(analysis);

  params.original = original;
  params.path = "board.json";
  params.plot = "board.svg";
  analysis = analyzed(*state, board, params);
  const double miss = 0.5 - light_of(128);
  assert_between(analysis->halftone->blurred_error, miss - 1e-4, miss + 1e-4);
  assert_between(analysis->halftone->tone_error, miss - 1e-4, miss + 1e-4);
  assert_between(analysis->spectrum->low_power, 0, 1e-6);
  assert_int_equal(analysis->spectrum->runs, 2);
  json_t *report = json_load_file("board.json", 0, NULL);
  assert_string_equal(json_string_value(json_object_get(report, "kind")), "image");
  assert_true(json_real_value(json_object_get(report, "blurred_error")) ==
              analysis->halftone->blurred_error);
  json_decref(report);
  const file_bytes page = load_file("board.svg");
  assert_non_null(strstr((const char *)page.bytes, "50.00% of white; the original has 21.59%"));
  free(page.bytes);
  strew_analysis_free(analysis);

  strew_grid *pixel = make_image(*state, 1, 1, 1, pixels);
  assert_fails(*state, strew_analyze(*state, NULL, pixel, &params, NULL), STREW_ERROR_INPUT,
               "1 x 1 pixels");
  strew_result_free(pixel);
  strew_result_free(board);
  strew_result_free(original);
}

int run_analysis_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_maps_error_and_spectrum_are_those_of_direct_sums),
      cmocka_unit_test(runs_of_white_noise_average_to_a_flat_spectrum),
      cmocka_unit_test(an_image_is_measured_against_its_original),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

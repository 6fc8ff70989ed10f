#include "common.h"

enum { BANDS = 5, BAND = 72, COLUMNS = 300, ROWS = BANDS * BAND, DOTS = 2500 };

/* From the top. The last band is black, but transparent. */
static const uint8_t greys[BANDS] = {51, 128, 204, 255, 0};

/* It has more pixels than so few dots need, so it is averaged down. */
static strew_grid *make_bands(strew_context *context) {
  static uint32_t pixels[ROWS * COLUMNS];
  for (size_t at = 0; at < COUNT_OF(pixels); at++) {
    const size_t band = at / COLUMNS / BAND;
    pixels[at] = greys[band] * 0x010101U | (band < BANDS - 1 ? 0xFF000000U : 0);
  }
  return make_image(context, COLUMNS, ROWS, 4, (const uint8_t *)pixels);
}

static strew_points *stippled(strew_context *context, const strew_domain *domain,
                              const strew_grid *image, strew_stipple_params params) {
  strew_points *dots = NULL;
  assert_ok(context, strew_stipple(context, domain, image, &params, &dots));
  assert_int_equal(strew_result_count(dots), params.count);
  return dots;
}

static strew_stipple_params quick_params(int count, int iterations) {
  strew_stipple_params params = strew_stipple_defaults();
  params.count = count;
  params.iterations = iterations;
  return params;
}

static void each_band_gets_the_ink_that_its_tone_needs(void **state) {
  strew_grid *image = make_bands(*state);
  for (int form = 0; form < 4; form++) {
    strew_stipple_params params = quick_params(DOTS, 4);
    params.vary_size = form == 1;
    params.linear = form == 2;
    params.tones = form == 3 ? (strew_numbers){2, {0.9, 0.3}} : params.tones;
    strew_points *dots = stippled(*state, NULL, image, params);
    const double *positions = strew_result_positions(*state, dots);
    const double *radii = strew_result_values(*state, dots, "radius");
    double inks[BANDS] = {0}, counts[BANDS] = {0};
    for (size_t dot = 0; dot < DOTS; dot++) {
      assert_between(positions[2 * dot], 0, COLUMNS);
      assert_between(positions[2 * dot + 1], 0, ROWS - 1e-9);
      assert_true(params.vary_size || radii[dot] == radii[0]);
      const size_t band = BANDS - 1 - (size_t)(positions[2 * dot + 1] / BAND);
      inks[band] += M_PI * radii[dot] * radii[dot] / (BAND * COLUMNS);
      counts[band]++;
    }
    for (size_t band = 0; band < BANDS; band++) {
      const double tone = params.linear ? light_of(greys[band]) : greys[band] / 255.0;
      const double ink = band == BANDS - 1 ? 0
                         : form == 3       ? fmin(1, fmax(0, (tone - 0.3) / 0.6))
                                           : 1 - tone;
      assert_between(inks[band], ink - 0.03, ink > 0 ? ink + 0.03 : 0);
    }
    if (params.vary_size)
      assert_between(counts[0] / counts[2], 1.85, 2.15);
    strew_result_free(dots);
  }
  strew_result_free(image);
}

static void the_count_is_exact_and_iterations_even_the_dots(void **state) {
  strew_grid *pixel = make_image(*state, 1, 1, 1, (uint8_t[]){254});
  uint8_t paper[40 * 30];
  memset(paper, 255, sizeof paper);
  paper[45] = 0;
  strew_grid *speck = make_image(*state, 40, 30, 1, paper);
  for (int count = 1; count < 100; count = 2 * count + count / 2) {
    strew_result_free(stippled(*state, NULL, pixel, quick_params(count, 2)));
    strew_points *dots = stippled(*state, NULL, speck, quick_params(count, 2));
    const double *last = strew_result_positions(*state, dots) + 2 * (count - 1);
    assert_between(last[0], 5, 6);
    assert_between(last[1], 28, 29);
    strew_result_free(dots);
  }
  double distances[2];
  for (int relaxes = 0; relaxes < 2; relaxes++) {
    strew_points *dots = stippled(*state, NULL, pixel, quick_params(400, 20 * relaxes));
    strew_analysis *analysis = NULL;
    assert_ok(*state, strew_analyze(*state, NULL, dots, NULL, &analysis));
    distances[relaxes] = analysis->mean_distance * 20;
    strew_analysis_free(analysis);
    strew_result_free(dots);
  }
  assert_between(distances[0], 0.85, 0.92);
  assert_between(distances[1], 0.94, 1.07);
  strew_result_free(pixel);
  strew_result_free(speck);
}

static void a_domain_places_the_page_and_cuts_it(void **state) {
  strew_grid *image = make_image(*state, 2, 1, 1, (uint8_t[]){0, 0});
  strew_grid *mask = make_image(*state, 1, 2, 1, (uint8_t[]){255, 0});
  strew_region disc = strew_region_defaults();
  disc.radius = 10;
  strew_domain domain = strew_rectangle(40, 20);
  domain.origin = (strew_numbers){2, {100, -10}};
  domain.region = &disc;
  domain.mask = mask;
  strew_points *dots = stippled(*state, &domain, image, quick_params(200, 3));
  const double *at = strew_result_positions(*state, dots);
  for (size_t dot = 0; dot < 200; dot++)
    assert_true(at[2 * dot + 1] >= 0 && hypot(at[2 * dot] - 120, at[2 * dot + 1]) <= 10);
  assert_between(*(const double *)strew_result_values(*state, dots, "radius"), 0.49, 0.51);
  strew_result_free(dots);
  strew_result_free(image);
  strew_result_free(mask);
}

static void an_svg_on_paper_has_real_units_and_a_short_way(void **state) {
  strew_grid *image = make_image(*state, 2, 1, 1, (uint8_t[]){128, 255});
  strew_points *dots = stippled(*state, NULL, image, quick_params(900, 0));
  strew_write_params params = strew_write_defaults();
  params.path = "dots.svg";
  params.page_width = "18,5 cm";
  assert_fails(*state, strew_write(*state, dots, &params), STREW_ERROR_INPUT, "such as 180mm");
  params.page_width = "7 IN";
  assert_ok(*state, strew_write(*state, dots, &params));
  const file_bytes file = load_file("dots.svg");
  const char *text = (const char *)file.bytes;
  assert_non_null(strstr(text, "width=\"177.8mm\" height=\"88.9mm\" viewBox=\"0 0 1600 800\""));
  assert_null(strstr(text, "<rect"));
  double way = 0, last[2] = {0, 0};
  size_t count = 0;
  for (; (text = strstr(text, "<circle cx=\"")); count++) {
    char *end = NULL;
    const double x = strtod(text + strlen("<circle cx=\""), &end);
    const double y = strtod(end + strlen("\" cy=\""), &end);
    assert_between(x, 0, 800);
    way += hypot(x - last[0], y - last[1]);
    last[0] = x, last[1] = y, text = end;
  }
  assert_int_equal(count, 900);
  assert_between(way / 900 / (800 / 30.0), 0.9, 1.3);
  free(file.bytes);
  strew_result_free(dots);
  strew_result_free(image);
}

static void blank_paper_and_equal_tones_are_refused(void **state) {
  strew_grid *image = make_image(*state, 2, 1, 1, (uint8_t[]){255, 255});
  strew_stipple_params params = strew_stipple_defaults();
  assert_fails(*state, strew_stipple(*state, NULL, image, &params, NULL), STREW_ERROR_INPUT,
               "all white");
  params.tones.values[0] = 1;
  assert_fails(*state, strew_stipple(*state, NULL, image, &params, NULL), STREW_ERROR_INPUT,
               "two different");
  strew_result_free(image);
}

int run_stipple_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_band_gets_the_ink_that_its_tone_needs),
      cmocka_unit_test(the_count_is_exact_and_iterations_even_the_dots),
      cmocka_unit_test(a_domain_places_the_page_and_cuts_it),
      cmocka_unit_test(an_svg_on_paper_has_real_units_and_a_short_way),
      cmocka_unit_test(blank_paper_and_equal_tones_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* The chart module on its own. */
#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/charts/chart.h"

typedef struct drawing {
  char *text;
  size_t size;
  FILE *file;
} drawing;

static FILE *begin(drawing *drawn) {
  drawn->file = open_memstream(&drawn->text, &drawn->size);
  assert_non_null(drawn->file);
  return drawn->file;
}

static void expect(drawing *drawn, const char *const *parts) {
  fclose(drawn->file);
  for (; *parts; parts++)
    if (!strstr(drawn->text, *parts))
      fail_msg("'%s' is not in:\n%s", *parts, drawn->text);
  assert_null(strstr(drawn->text, "nan"));
  assert_null(strstr(drawn->text, "inf"));
  free(drawn->text);
}

static void text_stays_text(void **state) {
  (void)state;
  drawing drawn;
  FILE *file = begin(&drawn);
  strew_page_text(file, STREW_TEXT_PLAIN, 0, 0, "<b>&\"é\x01");
  strew_page_text(file, STREW_TEXT_PLAIN, 0, 0, "caf\xE9");
  expect(&drawn, (const char *[]){">&#60;b&#62;&#38;&#34;é?</text>", ">caf?</text>", NULL});
}

static void values_land_at_their_place_and_gaps_stay_open(void **state) {
  (void)state;
  const double y[] = {0, 10, NAN, 5, 5};
  const strew_series series = {.name = "curve", .count = COUNT_OF(y), .y = y};
  const strew_chart chart = {
      .x = {.label = "step"}, .y = {.label = "size"}, .series = &series, .series_count = 1};
  drawing drawn;
  const strew_area plot = strew_chart_draw(begin(&drawn), (strew_area){0, 0, 484, 276}, &chart);
  assert_true(plot.x == 64 && plot.y == 30 && plot.width == 400 && plot.height == 200);
  expect(&drawn, (const char *[]){"M64.0 230.0h0L164.0 30.0M364.0 130.0h0L464.0 130.0\"", ">curve<",
                                  ">step<", ">size<", ">10<", NULL});
}

static void empty_and_flat_series_have_axes(void **state) {
  (void)state;
  const double flat[] = {3e9, 3e9};
  for (size_t count = 0; count <= 2; count++) {
    const strew_series series = {.count = count, .y = flat};
    drawing drawn;
    strew_chart_draw(begin(&drawn), (strew_area){0, 0, 400, 300},
                     &(strew_chart){.series = &series, .series_count = 1});
    expect(&drawn, (const char *[]){">0<", ">1<", NULL});
  }
}

static void bars_are_to_scale(void **state) {
  (void)state;
  const strew_bar bars[] = {{.label = "long", .value = 4}, {"half", 2, "two", 1}};
  drawing drawn;
  strew_bars_draw(begin(&drawn), (strew_area){0, 0, 550, 0}, "Bars", bars, COUNT_OF(bars));
  expect(&drawn, (const char *[]){"width=\"400.0\"", "width=\"200.0\"", ">4<", ">two<", NULL});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(text_stays_text),
      cmocka_unit_test(values_land_at_their_place_and_gaps_stay_open),
      cmocka_unit_test(empty_and_flat_series_have_axes),
      cmocka_unit_test(bars_are_to_scale),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

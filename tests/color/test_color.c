#include <math.h>

#include "support.h"

/* Points along x, with these heights, and coloured. */
static strew_status paint(strew_context *context, strew_color_params params, const float *heights,
                          size_t count, strew_points **painted) {
  double positions[2 * 256] = {0};
  for (size_t index = 0; index < count; index++)
    positions[2 * index] = 5e6 - (double)index;
  strew_points *bare = NULL;
  strew_points *raised = NULL;
  assert_ok(context, strew_points_create(context, 2, count, positions, &bare));
  assert_ok(context,
            strew_result_with_attribute(context, bare, (strew_attribute){"height", STREW_F32, 1},
                                        heights, &raised));
  const strew_status status = strew_color(context, raised, &params, painted);
  strew_result_free(bare);
  strew_result_free(raised);
  return status;
}

static void assert_colors(strew_context *context, strew_color_params params, const float *heights,
                          size_t count, const uint8_t *expected) {
  strew_points *painted = NULL;
  assert_ok(context, paint(context, params, heights, count, &painted));
  const uint8_t *colors = strew_result_values(context, painted, "color");
  for (size_t index = 0; index < 4 * count; index++)
    assert_between(colors[index], expected[index] - (expected[index] % 255 != 0),
                   expected[index] + (expected[index] % 255 != 0));
  strew_result_free(painted);
}

static void a_ramp_runs_from_the_least_to_the_greatest(void **state) {
  strew_color_params params = strew_color_defaults();
  params.ramp = "0:black,0.25:#ff0000,1:white";
  assert_colors(*state, params, (const float[]){-8, 8, -4, -6, 2, NAN}, 6,
                (const uint8_t[]){0,   0, 0, 255, 255, 255, 255, 255, 255, 0, 0, 255,
                                  128, 0, 0, 255, 255, 128, 128, 255, 0,   0, 0, 0});
}

static void a_range_clips_and_a_coordinate_can_be_the_value(void **state) {
  strew_color_params params = strew_color_defaults();
  params.ramp = "grey";
  params.range = (strew_numbers){2, {0, 10}};
  assert_colors(*state, params, (const float[]){-1, 2, 1e30F}, 3,
                (const uint8_t[]){0, 0, 0, 255, 51, 51, 51, 255, 255, 255, 255, 255});
  params.range.count = 0;
  params.by = "x";
  assert_colors(*state, params, (const float[]){0, 0, 0}, 3,
                (const uint8_t[]){255, 255, 255, 255, 128, 128, 128, 255, 0, 0, 0, 255});
}

static void terrain_is_blue_yellow_green_brown_and_white(void **state) {
  strew_points *painted = NULL;
  assert_ok(*state, paint(*state, strew_color_defaults(), (const float[]){0, 32, 50, 78, 100}, 5,
                          &painted));
  const uint8_t *blue = strew_result_values(*state, painted, "color");
  const uint8_t *yellow = blue + 4;
  const uint8_t *green = blue + 8;
  const uint8_t *brown = blue + 12;
  assert_true(blue[2] > 1.5 * blue[1] && blue[2] > 2 * blue[0]);
  assert_true(yellow[0] > 200 && yellow[1] > 200 && yellow[2] < 150);
  assert_true(green[1] > 1.5 * green[0] && green[1] > 1.5 * green[2]);
  assert_true(brown[0] > brown[1] && brown[1] > brown[2] && brown[0] < 160);
  assert_memory_equal(blue + 16, "\xFF\xFF\xFF\xFF", 4);
  strew_result_free(painted);
}

static void where_keeps_the_colors_before(void **state) {
  strew_color_params params = strew_color_defaults();
  params.ramp = "#ff0000,#0000ff";
  params.only = "height";
  const float heights[] = {-1, 0, 1};
  assert_colors(*state, params, heights, 3,
                (const uint8_t[]){255, 0, 0, 255, 255, 255, 255, 255, 0, 0, 255, 255});
  strew_points *first = NULL;
  strew_points *second = NULL;
  assert_ok(*state, paint(*state, strew_color_defaults(), heights, 3, &first));
  assert_ok(*state, strew_color(*state, first, &params, &second));
  const uint32_t *before = strew_result_values(*state, first, "color");
  const uint32_t *after = strew_result_values(*state, second, "color");
  assert_true(after[0] != before[0] && after[1] == before[1] && after[2] != before[2]);
  params.only = "inside";
  assert_fails(*state, strew_color(*state, first, &params, NULL), STREW_ERROR_INPUT, "inside");
  strew_result_free(first);
  strew_result_free(second);
}

static void a_column_can_be_the_value(void **state) {
  strew_points *bare = NULL, *turned = NULL, *painted = NULL;
  assert_ok(*state, strew_points_create(*state, 2, 2, (double[]){0, 0, 1, 1}, &bare));
  assert_ok(*state,
            strew_result_with_attribute(*state, bare, (strew_attribute){"normal", STREW_F32, 3},
                                        (float[]){0, 1, 0, 0.6F, 0, 0.8F}, &turned));
  strew_color_params params = strew_color_defaults();
  params.ramp = "grey";
  params.range = (strew_numbers){2, {0, 1}};
  const struct {
    const char *by;
    int greys[2];
  } cases[] = {{"normal_0", {0, 153}}, {"ny", {255, 0}}, {"normal_2", {0, 204}}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    params.by = cases[index].by;
    assert_ok(*state, strew_color(*state, turned, &params, &painted));
    const uint8_t *colors = strew_result_values(*state, painted, "color");
    for (size_t point = 0; point < 2; point++)
      assert_between(colors[4 * point] - cases[index].greys[point], -1, 1);
    strew_result_free(painted);
  }
  for (int is_whole = 0; is_whole < 2; is_whole++) {
    params.by = is_whole ? "normal" : "normal_3";
    assert_fails(*state, strew_color(*state, turned, &params, &painted), STREW_ERROR_INPUT,
                 "normal_0 to normal_2");
  }
  strew_result_free(bare);
  strew_result_free(turned);
}

static void slips_are_named(void **state) {
  strew_points *painted = NULL;
  strew_color_params params = strew_color_defaults();
  params.ramp = "navy,whiet";
  assert_fails(*state, paint(*state, params, &(float){0}, 1, &painted), STREW_ERROR_INPUT, "white");
  params = strew_color_defaults();
  params.by = "slope";
  assert_fails(*state, paint(*state, params, &(float){0}, 1, &painted), STREW_ERROR_INPUT, "slope");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_ramp_runs_from_the_least_to_the_greatest),
      cmocka_unit_test(a_range_clips_and_a_coordinate_can_be_the_value),
      cmocka_unit_test(terrain_is_blue_yellow_green_brown_and_white),
      cmocka_unit_test(where_keeps_the_colors_before),
      cmocka_unit_test(a_column_can_be_the_value),
      cmocka_unit_test(slips_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

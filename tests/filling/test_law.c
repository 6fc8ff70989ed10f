/* The sizes of shapes, where a filling stops, and what it refuses. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracle.h"

static void sizes_follow_the_zeta_function(void **state) {
  /* c, the offset, and the sum of the series. */
  const double laws[][3] = {{2, 0, M_PI * M_PI / 6},
                            {2, 0.5, M_PI * M_PI / 2 - 4},
                            {1.5, 1, 1.612375348685488},
                            {1.1, 0, 10.58444846495081}};
  const strew_domain domain = box_of(7, 0, 0);
  for (size_t index = 0; index < COUNT_OF(laws); index++) {
    strew_fill_params params = strew_fill_defaults();
    params.c = laws[index][0];
    params.offset = laws[index][1];
    params.coverage = 0.25;
    params.count = 300;
    strew_points *points = must_fill(*state, &domain, &params);
    const double *radii = strew_result_values(*state, points, "radius");
    double filled = 0;
    for (int order = 1; order <= params.count; order++) {
      const double size = 7 * 0.25 / laws[index][2] / pow(order + params.offset, params.c);
      assert_between(2 * radii[order - 1] / size, 1 - 1e-13, 1 + 1e-13);
      filled += size / 7;
    }
    assert_between(figure_of(*state, "filled") - filled, -1e-13, 1e-13);
    assert_between(figure_of(*state, "fractal_dimension") * params.c, 1 - 1e-15, 1 + 1e-15);

    params.first_size = 2 * radii[0];
    params.last_size = radii[40] + radii[41];
    params.c = params.count = 0;
    strew_result_free(points);
    points = must_fill(*state, &domain, &params);
    assert_between(figure_of(*state, "c") - laws[index][0], -1e-13, 1e-13);
    assert_int_equal(strew_result_count(points), 41);
    strew_result_free(points);
  }
}

/* Only the first few shapes can block a law that lasts. */
static void the_defaults_complete_on_a_thousand_seeds(void **state) {
  const strew_domain domain = box_of(1, 1, 0);
  strew_fill_params params = strew_fill_defaults();
  params.count = 28;
  for (params.seed = 0; params.seed < 1000; params.seed++)
    assert_ok(*state, strew_fill(*state, &domain, &params, NULL));
}

static void trials_stay_few_and_weights_set_the_mixture(void **state) {
  const strew_domain domain = box_of(1, 1, 0);
  strew_fill_shape shapes[3];
  for (size_t index = 0; index < 3; index++) {
    shapes[index] = shape_of(STREW_FILL_BALL);
    shapes[index].weight = (double[]){1, 0, 3}[index];
  }
  strew_fill_params params = strew_fill_defaults();
  params.shapes = shapes;
  params.shape_count = 3;
  params.count = 10000;
  strew_points *points = must_fill(*state, &domain, &params);
  assert_between(figure_of(*state, "trials"), 1e4, 2e5);
  double counts[3] = {0};
  const uint32_t *kinds = strew_result_values(*state, points, "shape");
  for (int index = 0; index < params.count; index++)
    counts[kinds[index]]++;
  assert_between(counts[0], 2350, 2650);
  assert_between(counts[1], 0, 0);
  strew_result_free(points);
}

static void keep_line(void *user, strew_log_level level, const char *line) {
  if (level == STREW_LOG_WARNING)
    snprintf(user, 256, "%s", line);
}

static void a_law_without_room_says_where_and_can_keep_the_rest(void **state) {
  strew_domain domain = box_of(1, 1, 0);
  strew_fill_params params = strew_fill_defaults();
  params.c = 1.9;
  assert_fails(*state, strew_fill(*state, &domain, &params, NULL), STREW_ERROR_RUN, "try c = 1.3");
  char warning[256] = "", expected[64];
  strew_set_log(*state, keep_line, warning);
  params.keep_partial = true;
  strew_points *points = must_fill(*state, &domain, &params);
  strew_set_log(*state, NULL, NULL);
  assert_between((double)strew_result_count(points), 1, 100);
  snprintf(expected, sizeof expected, "at shape %zu of 2000", strew_result_count(points) + 1);
  assert_non_null(strstr(warning, expected));
  strew_result_free(points);

  params = strew_fill_defaults();
  domain = box_of(100, 0.1, 0);
  for (int wraps = 0; wraps < 2; wraps++) {
    domain.periodic = wraps;
    assert_fails(*state, strew_fill(*state, &domain, &params, NULL), STREW_ERROR_RUN,
                 "at shape 1 of");
    /* The advice works. */
    const char *advice = strstr(strew_error_message(*state), "try c = ");
    strew_fill_params advised = params;
    advised.c = strtod(advice + strlen("try c = "), NULL);
    advised.offset = strtod(strstr(advice, "offset = ") + strlen("offset = "), NULL);
    assert_ok(*state, strew_fill(*state, &domain, &advised, NULL));
  }
}

static void mistakes_are_named(void **state) {
  static const char *const cases[][2] = {
      {"c: 1", "above 1"},
      {"c: 1.2, first_size: 0.1", "not both"},
      {"first_size: 1", "must be below"},
      {"last_size: 0.5", "first shape's size is only"},
      {"last_size: 1e-30", "the limit is"},
      {"shape: torus", "no shape for 2D"},
      {"shape: {ring: {sides: 4}}", "takes no sides"},
      {"shape: {aspect: [1, 2, 3]}", "needs 2 numbers"},
      {"shape: {aspect: [1, 1e9]}", "too thin"},
      {"shape: {ball: 0}", "weight of 0"},
      {"shape: {polygon: [[0, 0], [2, 2], [2, 0], [0, 1]]}", "cross"},
      {"shape: {polygon: [[[0, 0], [1, 0], [0, 1]], [[5, 0], [6, 0], [5, 1]]]}", "one piece"},
      {"domain: {size: [1, 1, 1]}, shape: {hull: [[0, 0], [1, 0], [0, 1], [1, 1]]}", "one plane"},
      {"domain: {size: [1], origin: 1e12}", "large enough for the digits"},
      {"domain: {size: [1e-200, 1e-200]}", "at least 1e-60"},
      {"curve: [[1, 1], [1, 1]]", "length above 0"},
      {"resume: dots", "not the result of fill"},
      {"resume: some", "removed or changed"},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    FILE *file = fopen("wrong.yaml", "w");
    assert_non_null(file);
    fprintf(file,
            "domain: {size: [1, 1]}\nseed: 1\nsteps:\n- sample: {min_distance: 0.5, as: dots}\n"
            "- fill: {count: 9}\n- select: {where: {order: {min: 2}}, as: some}\n- fill: {%s}\n",
            cases[index][0]);
    fclose(file);
    assert_fails(*state, strew_run_file(*state, "wrong.yaml", NULL), STREW_ERROR_INPUT,
                 cases[index][1]);
  }
}

int run_law_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(sizes_follow_the_zeta_function),
      cmocka_unit_test(the_defaults_complete_on_a_thousand_seeds),
      cmocka_unit_test(trials_stay_few_and_weights_set_the_mixture),
      cmocka_unit_test(a_law_without_room_says_where_and_can_keep_the_rest),
      cmocka_unit_test(mistakes_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

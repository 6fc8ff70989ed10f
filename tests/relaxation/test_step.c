/* What the step takes, keeps and refuses. */
#include "common.h"

static cloud points;

static void keeps_attributes(void **state) {
  const strew_domain domain = unit_domain(2, false);
  const uint32_t ids[] = {7, 8, 9};
  scatter(&points, &domain, 3, 31);
  strew_points *bare = as_result(*state, &points);
  strew_points *input;
  strew_points *output;
  const strew_relax_params params = strew_relax_defaults();
  assert_ok(*state, strew_result_with_attribute(*state, bare, (strew_attribute){"id", STREW_U32, 1},
                                                ids, &input));
  assert_ok(*state, strew_relax(*state, &domain, input, &params, &output));
  assert_memory_equal(strew_result_values(*state, output, "id"), ids, sizeof ids);
  assert_memory_equal(strew_result_positions(*state, input), points.at, 6 * sizeof(double));
  strew_result_free(bare);
  strew_result_free(input);
  strew_result_free(output);
}

static void takes_the_samples_domain(void **state) {
  const strew_domain domain = strew_rectangle(30, 20);
  strew_sample_params sampling = strew_sample_defaults();
  sampling.min_distance = 3;
  const strew_relax_params params = strew_relax_defaults();
  strew_points *sample;
  strew_points *outputs[2];
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(*state, strew_sample(*state, &domain, &sampling, &sample));
  for (int given = 0; given < 2; given++) {
    assert_ok(*state,
              strew_relax(*state, given ? &domain : NULL, sample, &params, &outputs[given]));
    assert_ok(*state, strew_result_digest(*state, outputs[given], digests[given]));
    strew_result_free(outputs[given]);
  }
  assert_string_equal(digests[0], digests[1]);
  strew_result_free(sample);
}

static void takes_the_bounding_box_even_of_a_line(void **state) {
  points = (cloud){2, 2, {1, 5, 3, 5}};
  relax_times(*state, NULL, 1, &points);
  const double along_line[] = {1.5, 5, 2.5, 5};
  for (size_t at = 0; at < 4; at++)
    assert_between(points.at[at], along_line[at] - 1e-9, along_line[at] + 1e-9);
  points = (cloud){2, 2, {0, 0, 3, 3}};
  relax_times(*state, NULL, 1, &points);
  for (size_t at = 0; at < 4; at++)
    assert_between(points.at[at] - (at < 2 ? 1 : 2), -1e-6, 1e-6);
}

static void brings_strays_into_the_box(void **state) {
  for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
    const strew_domain domain = unit_domain(2, is_periodic);
    points = (cloud){2, 5, {-3.25, 0.5, 1, 1, 1e300, -1e300, -1e-300, 0.2, 0.5, 7.5}};
    relax_times(*state, &domain, 1, &points);
    assert_in_box(&domain, &points);
    assert_true(closest_pair(&domain, &points) > 0.01);
  }
}

static void accepts_no_points(void **state) {
  const strew_domain domain = unit_domain(2, false);
  points = (cloud){2, 0, {0}};
  strew_relax_params params = strew_relax_defaults();
  params.relative_radius = 0.8;
  relax_with(*state, &domain, params, &points);
  relax_with(*state, NULL, params, &points);
  points = (cloud){2, 1, {0.2, 0.2}};
  relax_with(*state, &domain, params, &points);
}

static void assert_refused(strew_context *context, const strew_domain *domain,
                           const strew_result *input, strew_relax_params params, const char *text) {
  assert_fails(context, strew_relax(context, domain, input, &params, NULL), STREW_ERROR_INPUT,
               text);
}

static void refuses_what_cannot_work(void **state) {
  strew_domain square = unit_domain(2, false);
  const strew_domain cube = unit_domain(3, false);
  points = (cloud){2, 2, {0.5, 0.5, 0.5, 0.5}};
  strew_points *twins = as_result(*state, &points);
  scatter(&points, &cube, 4, 32);
  strew_points *solid = as_result(*state, &points);
  strew_grid *zeros = grid_of(*state, 2, (size_t[]){2, 1, 1}, (float[]){0, 0});
  strew_relax_params params = strew_relax_defaults();
  assert_refused(*state, &square, NULL, params, "needs points");
  assert_refused(*state, &square, zeros, params, "not a grid");
  assert_refused(*state, &cube, twins, params, "the points are 2D, but the domain is 3D");
  assert_refused(*state, NULL, twins, params, "needs a domain with a size");
  params.fixed = solid;
  assert_refused(*state, &square, twins, params, "the fixed points are 3D");
  params = strew_relax_defaults();
  params.plot = "radius.pdf";
  assert_refused(*state, &square, twins, params, "must end in .svg or .html");
  params = strew_relax_defaults();
  params.weight_field.grid = zeros;
  assert_refused(*state, &square, twins, params, "weight is 0 all over");
  params.relative_radius = 0.8;
  assert_refused(*state, &square, twins, params, "weight varies");
  square.mask = zeros;
  assert_refused(*state, &square, twins, strew_relax_defaults(), "");
  strew_result_free(twins);
  strew_result_free(solid);
  strew_result_free(zeros);
}

int run_step_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(keeps_attributes),
      cmocka_unit_test(takes_the_samples_domain),
      cmocka_unit_test(takes_the_bounding_box_even_of_a_line),
      cmocka_unit_test(brings_strays_into_the_box),
      cmocka_unit_test(accepts_no_points),
      cmocka_unit_test(refuses_what_cannot_work),
  };
  return cmocka_run_group_tests_name("step", tests, set_up_context, tear_down_context);
}

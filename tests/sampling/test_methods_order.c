/* order: progressive. */
#include <math.h>
#include <strew/step.h>

#include "methods_oracles.h"

static strew_points *sample_progressively(strew_context *context, const strew_domain *domain,
                                          strew_sample_params params) {
  params.order = STREW_ORDER_PROGRESSIVE;
  return sample_or_fail(context, domain, NULL, &params);
}

static void the_points_are_the_same(void **state) {
  const strew_domain domain = box_domain(3, 2, 0);
  for (int method = STREW_SAMPLE_MAXIMAL; method <= STREW_SAMPLE_RANDOM; method++) {
    const bool is_random = method == STREW_SAMPLE_RANDOM;
    const strew_sample_params params =
        method_params((strew_sample_method)method, is_random ? 0 : 0.1, is_random ? 300 : 0);
    strew_points *natural = sample_or_fail(*state, &domain, NULL, &params);
    strew_points *ordered = sample_progressively(*state, &domain, params);
    const point_view before = view_points(*state, natural, NULL);
    const point_view after = view_points(*state, ordered, NULL);
    assert_int_equal(after.count, before.count);
    for (size_t index = 0; index < before.count; index++)
      assert_true(nearest_to(&after, after.count, point_at(&before, index)) == 0);
    assert_false(strew_plan_of(ordered).is_sampled);
    strew_result_free(natural);
    strew_result_free(ordered);
  }
}

static void every_prefix_is_even(void **state) {
  for (int trial = 0; trial < 4; trial++) {
    strew_domain domain = box_domain(1, 1, trial < 2 ? 0 : 1);
    domain.periodic = trial % 2;
    strew_points *points =
        sample_progressively(*state, &domain, method_params(STREW_SAMPLE_BRIDSON, 0, 6000));
    const point_view view = view_points(*state, points, &domain);
    for (size_t count = 30; count <= 1200; count = count * 3 / 2) {
      const double share = 1 / (double)count;
      const double densest = trial < 2 ? sqrt(share * 2 / sqrt(3)) : cbrt(share * sqrt(2));
      assert_between(closest_pair_of(&view, count) / densest, 0.62, 1);
      uint64_t random = 3;
      for (int probe = 0; probe < 200; probe++) {
        const double spot[] = {next_random(&random), next_random(&random), next_random(&random)};
        assert_between(nearest_to(&view, count, spot) / densest, 0, 1.15);
      }
    }
    strew_result_free(points);
  }
}

static void walls_and_coasts_are_not_crowded(void **state) {
  enum { PREFIX = 300, SEEDS = 6 };
  const strew_region disc = strew_region_defaults();
  for (int is_round = 0; is_round < 2; is_round++) {
    strew_domain domain = box_domain(2, 2, 0);
    domain.region = is_round ? &disc : NULL;
    strew_sample_params params = method_params(STREW_SAMPLE_BRIDSON, 0.02, 0);
    double in_rim = 0;
    for (; params.seed < SEEDS; params.seed++) {
      strew_points *points = sample_progressively(*state, &domain, params);
      const point_view view = view_points(*state, points, &domain);
      for (size_t index = 0; index < PREFIX; index++) {
        const double x = fabs(point_at(&view, index)[0] - 1);
        const double y = fabs(point_at(&view, index)[1] - 1);
        in_rim += (is_round ? hypot(x, y) : fmax(x, y)) > 0.95;
      }
      strew_result_free(points);
    }
    assert_between(in_rim / (PREFIX * SEEDS * (1 - 0.95 * 0.95)), 0.8, 1.2);
  }
}

static void a_strip_is_even_from_end_to_end(void **state) {
  const strew_domain domain = box_domain(1000, 0.1, 0);
  strew_points *points =
      sample_progressively(*state, &domain, method_params(STREW_SAMPLE_DART, 1, 0));
  const point_view view = view_points(*state, points, &domain);
  assert_between(closest_pair_of(&view, 50), 8, 20);
  strew_result_free(points);
}

static void prefixes_keep_the_shares_of_fields_and_classes(void **state) {
  const strew_domain domain = box_domain(120, 60, 0);
  strew_grid *step = float_image(*state, 2, 1, (float[]){1, 2});
  strew_sample_class classes[2] = {strew_sample_class_defaults(), strew_sample_class_defaults()};
  classes[0].min_distance_field.grid = step;
  classes[1].min_distance = 5;
  classes[1].radius = 0.25;
  strew_sample_params params = method_params(STREW_SAMPLE_BRIDSON, 0, 0);
  params.classes = classes;
  params.class_count = 2;
  strew_points *points = sample_progressively(*state, &domain, params);
  const point_view view = view_points(*state, points, &domain);
  double all[3] = {0};
  double early[3] = {0};
  for (size_t index = 0; index < view.count; index++) {
    const int kind = view.classes[index] ? 2 : point_at(&view, index)[0] >= 60;
    assert_true(view.radii[index] == (kind == 2 ? 0.25 : kind ? 1 : 0.5));
    all[kind]++;
    early[kind] += index < view.count / 10;
  }
  for (int kind = 0; kind < 3; kind++)
    assert_between(early[kind] / all[kind], 0.085, 0.115);
  strew_result_free(points);
  strew_result_free(step);
}

static void the_smallest_samples_have_an_order(void **state) {
  const strew_domain domain = box_domain(1, 1, 0);
  for (int count = 1; count < 40; count++) {
    strew_points *points =
        sample_progressively(*state, &domain, method_params(STREW_SAMPLE_RANDOM, 0, count));
    const point_view view = view_points(*state, points, &domain);
    assert_int_equal(view.count, count);
    assert_true(closest_pair_of(&view, view.count) > 0);
    strew_result_free(points);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_points_are_the_same),
      cmocka_unit_test(every_prefix_is_even),
      cmocka_unit_test(walls_and_coasts_are_not_crowded),
      cmocka_unit_test(a_strip_is_even_from_end_to_end),
      cmocka_unit_test(prefixes_keep_the_shares_of_fields_and_classes),
      cmocka_unit_test(the_smallest_samples_have_an_order),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

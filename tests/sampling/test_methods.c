/* What every method that keeps a distance must do, and the papers' figures. */
#include <math.h>

#include "methods_oracles.h"

static const strew_sample_method methods[] = {STREW_SAMPLE_PRIORITY, STREW_SAMPLE_BRIDSON,
                                              STREW_SAMPLE_DART, STREW_SAMPLE_RELAXATION};

#define FOR_EACH_METHOD(method)                                                               \
  for (const strew_sample_method *(method) = methods; (method) < methods + COUNT_OF(methods); \
       (method)++)

/* Checks spacing and walls, and that no probe is farther than `gap` spacings from a point. */
static size_t check_sample(strew_context *context, const strew_domain *domain,
                           const strew_sample_params *params, double gap) {
  strew_points *points = sample_or_fail(context, domain, NULL, params);
  const double spacing = reported_spacing(context);
  const point_view view = view_points(context, points, domain);
  assert_in_box(&view, domain);
  assert_between(spacing, params->min_distance, INFINITY);
  assert_between(closest_pair_of(&view, view.count), spacing, INFINITY);
  uint64_t state = 1;
  for (int probe = 0; gap > 0 && probe < 200; probe++) {
    double spot[3];
    for (int axis = 0; axis < 3; axis++)
      spot[axis] = domain->origin.values[axis] + next_random(&state) * domain->size.values[axis];
    assert_between(nearest_to(&view, view.count, spot), 0, gap * spacing);
  }
  strew_result_free(points);
  return view.count;
}

static void spacing_holds_in_any_box(void **state) {
  static const struct {
    double size[3], origin, spacing;
    bool periodic;
  } boxes[] = {
      {{10, 10}, -5, 2, false},
      {{100, 0.1}, 0, 1, false},
      {{100, 1e-9}, 0, 1, true},
      {{30, 20}, 0, 5, true},
      {{30, 20}, 0, 9, true},
      {{30, 20}, -7, 11, true},
      {{2, 2}, 3e9, 0.1, false},
      {{2, 2}, -3e9, 0.1, true},
      {{5, 4, 3}, 5e6, 0.7, false},
      {{5, 4, 1}, 0, 0.7, true},
      {{1e-20, 1e-20}, 0, 1e-21, false},
  };
  FOR_EACH_METHOD(method)
  for (size_t index = 0; index < COUNT_OF(boxes); index++) {
    const double *size = boxes[index].size;
    const double origin = boxes[index].origin;
    strew_domain domain = box_domain(size[0], size[1], size[2]);
    domain.origin = (strew_numbers){domain.size.count, {origin, origin, origin}};
    domain.periodic = boxes[index].periodic;
    const strew_sample_params params = method_params(*method, boxes[index].spacing, 0);
    check_sample(*state, &domain, &params, 1.6);
  }
}

static void spacing_holds_for_many_seeds(void **state) {
  strew_domain domain = box_domain(30, 20, 0);
  FOR_EACH_METHOD(method) {
    strew_sample_params params = method_params(*method, 5, 0);
    params.attempts = *method == STREW_SAMPLE_BRIDSON ? 0 : 50;
    for (; params.seed < 300; params.seed++) {
      domain.periodic = params.seed % 2;
      check_sample(*state, &domain, &params, 0);
    }
  }
}

static void a_spacing_beyond_the_domain_gives_one_point(void **state) {
  const strew_domain domain = box_domain(3, 2, 0);
  FOR_EACH_METHOD(method) {
    strew_sample_params params = method_params(*method, 4, 0);
    assert_int_equal(check_sample(*state, &domain, &params, 1), 1);
    params.min_distance = 1e300;
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    assert_int_equal(strew_result_count(points), 1);
    strew_result_free(points);
  }
}

static void count_is_exact_and_spread(void **state) {
  static const int counts[] = {1, 2, 7, 1000};
  FOR_EACH_METHOD(method)
  for (int depth = 0; depth < 2; depth++) {
    const strew_domain domain = box_domain(1, 1, depth);
    for (size_t index = 0; index < COUNT_OF(counts); index++) {
      const strew_sample_params params = method_params(*method, 0, counts[index]);
      assert_int_equal(check_sample(*state, &domain, &params, index == 3 ? 2 : 0), counts[index]);
    }
    const double densest = depth ? cbrt(sqrt(2) / 1000) : sqrt(2 / sqrt(3) / 1000);
    assert_between(reported_spacing(*state) / densest, 0.64, 0.88);
    strew_sample_params params = method_params(*method, 0, 500);
    params.relative_radius = 0.6;
    assert_int_equal(check_sample(*state, &domain, &params, 0), 500);
    params = method_params(*method, 0.01, 40);
    assert_int_equal(check_sample(*state, &domain, &params, 0), 40);
  }
}

static void a_field_gives_pairs_their_mean_spacing(void **state) {
  strew_grid *step = float_image(*state, 2, 1, (float[]){1, 10});
  strew_domain domain = box_domain(60, 30, 0);
  FOR_EACH_METHOD(method) {
    domain.periodic = !domain.periodic;
    strew_sample_params params = method_params(*method, 0, 0);
    params.min_distance_field.grid = step;
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    size_t coarse = 0;
    for (size_t index = 0; index < view.count; index++) {
      const bool is_coarse = point_at(&view, index)[0] >= 30;
      assert_true(view.radii[index] == (is_coarse ? 5 : 0.5));
      coarse += is_coarse;
    }
    assert_between(least_clearance(&view), 1, 1.1);
    assert_between((double)coarse, 2, 14);
    assert_between((double)(view.count - coarse), 400, 680);
    strew_result_free(points);
  }
  strew_result_free(step);
}

static void fixed_points_are_kept_clear_of(void **state) {
  const strew_domain domain = box_domain(20, 20, 0);
  const double spots[] = {20, 20, 8, 8, -0.5, 10, 1e25, 0};
  const double radii[] = {0, 4, 2, 1};
  strew_points *fixed[2];
  assert_ok(*state, strew_points_create(*state, 2, 4, spots, &fixed[0]));
  assert_ok(*state,
            strew_result_with_attribute(*state, fixed[0], (strew_attribute){"radius", STREW_F64, 1},
                                        radii, &fixed[1]));
  FOR_EACH_METHOD(method)
  for (int has_radii = 0; has_radii < 2; has_radii++) {
    strew_sample_params params = method_params(*method, 1, 0);
    params.fixed = fixed[has_radii];
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    for (size_t index = 0; index < 3; index++) {
      const double reach = has_radii ? radii[index] + 0.5 : 1;
      assert_between(nearest_to(&view, view.count, spots + 2 * index), reach, reach + 1.2);
    }
    strew_result_free(points);
    params.count = 30;
    points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view few = view_points(*state, points, &domain);
    const double spacing = reported_spacing(*state);
    for (size_t index = 0; index < 3; index++)
      assert_between(nearest_to(&few, few.count, spots + 2 * index),
                     has_radii ? radii[index] + spacing / 2 : spacing, INFINITY);
    strew_result_free(points);
  }
  strew_result_free(fixed[0]);
  strew_result_free(fixed[1]);
}

static void classes_keep_their_own_spacings_and_do_not_overlap(void **state) {
  const strew_domain domain = box_domain(40, 30, 0);
  strew_sample_class classes[3] = {strew_sample_class_defaults(), strew_sample_class_defaults(),
                                   strew_sample_class_defaults()};
  classes[0].min_distance = 1;
  classes[1].min_distance = 8;
  classes[1].radius = 1.5;
  classes[2].min_distance = 2;
  classes[2].count = 25;
  FOR_EACH_METHOD(method) {
    strew_sample_params params = method_params(*method, 0, 0);
    params.classes = classes;
    params.class_count = 3;
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    assert_between(least_clearance(&view), 1, 1.1);
    double counts[3] = {0};
    for (size_t a = 0; a < view.count; a++) {
      counts[view.classes[a]]++;
      for (size_t b = 0; b < a; b++)
        if (view.classes[a] == view.classes[b])
          assert_true(distance_in(&view, point_at(&view, a), point_at(&view, b)) >=
                      classes[view.classes[a]].min_distance);
    }
    assert_between(counts[0], 430, 750);
    assert_between(counts[1], 11, 22);
    assert_between(counts[2], 25, 25);
    strew_result_free(points);
  }
}

static void points_stay_in_a_region(void **state) {
  strew_region ring = strew_region_defaults();
  ring.shape = STREW_REGION_RING;
  ring.radius = 10;
  ring.inner_radius = 8;
  FOR_EACH_METHOD(method)
  for (int depth = 0; depth <= 20; depth += 20) {
    strew_domain domain = box_domain(20, 20, depth);
    domain.region = &ring;
    const strew_sample_params params = method_params(*method, 2, 0);
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    for (size_t index = 0; index < view.count; index++)
      assert_between(distance_in(&view, point_at(&view, index), (double[]){10, 10, 10}), 8, 10);
    assert_between((double)view.count, depth ? 190 : 20, depth ? 360 : 36);
    strew_result_free(points);
  }
}

static void every_island_is_reached(void **state) {
  enum { SIDE = 200, APART = 40 };
  static float land[SIDE * SIDE];
  for (int pixel = 0; pixel < SIDE * SIDE; pixel++)
    land[pixel] = (float)(pixel % APART == 7 && pixel / SIDE % APART == 9);
  strew_domain domain = strew_domain_defaults();
  strew_grid *mask = float_image(*state, SIDE, SIDE, land);
  domain.mask = mask;
  FOR_EACH_METHOD(method) {
    const strew_sample_params params = method_params(*method, 30, 0);
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    assert_int_equal(view.count, 25);
    for (size_t index = 0; index < view.count; index++) {
      const double *at = point_at(&view, index);
      assert_true(land[(SIDE - 1 - (int)at[1]) * SIDE + (int)at[0]] > 0);
    }
    strew_result_free(points);
  }
  strew_result_free(mask);
}

static void the_papers_figures_are_met(void **state) {
  static const double figures[][2] = {{0.1, 72}, {0.05, 250}, {0.025, 1013}, {0.015, 2753}};
  const strew_domain square = box_domain(1, 1, 0);
  for (size_t index = 0; index < COUNT_OF(figures); index++) {
    const strew_sample_params params = method_params(STREW_SAMPLE_BRIDSON, figures[index][0], 0);
    assert_between((double)check_sample(*state, &square, &params, 1.6) / figures[index][1],
                   index < 2 ? 0.9 : 0.97, index < 2 ? 1.1 : 1.03);
  }
  strew_domain cube = box_domain(1, 1, 1);
  cube.periodic = true;
  strew_sample_params params = strew_sample_defaults();
  params.method = STREW_SAMPLE_RELAXATION;
  params.count = 200;
  check_sample(*state, &cube, &params, 1.5);
  assert_between(reported_spacing(*state) / cbrt(sqrt(2) / 200), 0.69, 0.76);
}

static void random_points_are_uniform(void **state) {
  strew_region disc = strew_region_defaults();
  strew_domain domain = box_domain(2, 2, 0);
  domain.region = &disc;
  const strew_sample_params params = method_params(STREW_SAMPLE_RANDOM, 0, 4000);
  strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
  const point_view view = view_points(*state, points, &domain);
  assert_true(reported_spacing(*state) == closest_pair_of(&view, view.count));
  double rings[4] = {0};
  for (size_t index = 0; index < view.count; index++) {
    const double radius = distance_in(&view, point_at(&view, index), (double[]){1, 1});
    assert_between(radius, 0, nextafter(1, 0));
    rings[(int)(4 * radius * radius)]++;
  }
  for (size_t ring = 0; ring < 4; ring++)
    assert_between(rings[ring], 900, 1100);
  strew_result_free(points);
}

static void impossible_requests_are_refused(void **state) {
  static const struct {
    strew_sample_method method;
    int count;
    double side, origin, spacing;
    const char *message;
  } requests[] = {
      {STREW_SAMPLE_BRIDSON, 0, 4096, 0, 1e-6, "would do"},
      {STREW_SAMPLE_PRIORITY, 0, 4096, 0, 1e-6, "would do"},
      {STREW_SAMPLE_DART, 4000, 1, 0, 0.1, "at most about 75 do"},
      {STREW_SAMPLE_BRIDSON, 100, 1, 0, 0.1, "100 points do not fit at a spacing of 0.1: only"},
      {STREW_SAMPLE_RELAXATION, 100, 1, 0, 0.1, "do not fit"},
      {STREW_SAMPLE_PRIORITY, 100, 1, 0, 0.1, "do not fit"},
      {STREW_SAMPLE_DART, 0, 1, 1e15, 0.1, "doubles cannot keep"},
      {STREW_SAMPLE_RANDOM, 10, 1, 0, 0.1, "random keeps no distance"},
      {STREW_SAMPLE_DART, 0, 1, 0, 0, "needs a min_distance"},
  };
  for (size_t index = 0; index < COUNT_OF(requests); index++) {
    strew_domain domain = box_domain(requests[index].side, requests[index].side, 0);
    domain.origin.values[0] = requests[index].origin;
    const strew_sample_params params =
        method_params(requests[index].method, requests[index].spacing, requests[index].count);
    assert_fails(*state, strew_sample(*state, &domain, &params, NULL), STREW_ERROR_INPUT,
                 requests[index].message);
  }
}

static bool stop_at_fifth_report(void *user, const char *step, double done) {
  (void)step, (void)done;
  return ++*(int *)user < 5;
}

static void long_work_can_be_cancelled(void **state) {
  const strew_domain domain = box_domain(1, 1, 0);
  FOR_EACH_METHOD(method) {
    int reports = 0;
    strew_set_progress(*state, stop_at_fifth_report, &reports);
    const strew_sample_params params = method_params(*method, 0.002, 0);
    assert_fails(*state, strew_sample(*state, &domain, &params, NULL), STREW_CANCELLED, "");
  }
  strew_set_progress(*state, NULL, NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(spacing_holds_in_any_box),
      cmocka_unit_test(spacing_holds_for_many_seeds),
      cmocka_unit_test(a_spacing_beyond_the_domain_gives_one_point),
      cmocka_unit_test(count_is_exact_and_spread),
      cmocka_unit_test(a_field_gives_pairs_their_mean_spacing),
      cmocka_unit_test(fixed_points_are_kept_clear_of),
      cmocka_unit_test(classes_keep_their_own_spacings_and_do_not_overlap),
      cmocka_unit_test(points_stay_in_a_region),
      cmocka_unit_test(every_island_is_reached),
      cmocka_unit_test(the_papers_figures_are_met),
      cmocka_unit_test(random_points_are_uniform),
      cmocka_unit_test(impossible_requests_are_refused),
      cmocka_unit_test(long_work_can_be_cancelled),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

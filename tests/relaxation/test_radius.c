/* Running to a relative radius, measured by brute force. */
#include <stdio.h>
#include <string.h>

#include "common.h"

static cloud points;

static double densest_spacing(double measure, size_t count, int dimensions) {
  const double share = measure / (double)count;
  return 2 * (dimensions == 2 ? sqrt(share / (2 * sqrt(3))) : cbrt(share / (4 * sqrt(2))));
}

static strew_relax_params aiming_at(double relative_radius) {
  strew_relax_params params = strew_relax_defaults();
  params.relative_radius = relative_radius;
  return params;
}

static double figure(strew_context *context, const char *name) {
  const strew_step_report *report = strew_last_report(context);
  for (size_t index = 0; index < report->figure_count; index++)
    if (!strcmp(report->figures[index].name, name))
      return report->figures[index].value;
  return NAN;
}

/* The greatest power among many waves. A crystal has peaks in the hundreds. */
static double strongest_wave(void) {
  double strongest = 0;
  const int most = (int)(1.4 * pow((double)points.count, 1.0 / points.dimensions));
  uint64_t seed = 1;
  for (int wave = 0; wave < 1500; wave++) {
    double turns[3];
    for (int axis = 0; axis < 3; axis++)
      turns[axis] = 1 + floor(most * next_random(&seed));
    double real = 0;
    double imaginary = 0;
    for (size_t index = 0; index < points.count; index++) {
      double angle = 0;
      for (int axis = 0; axis < 3 && axis < points.dimensions; axis++)
        angle += 2 * M_PI * turns[axis] * point_in(&points, index)[axis];
      real += cos(angle);
      imaginary += sin(angle);
    }
    strongest = fmax(strongest, (real * real + imaginary * imaginary) / (double)points.count);
  }
  return strongest;
}

static void reaches_the_papers_limit(void **state) {
  for (int variant = 0; variant < 4; variant++) {
    const strew_domain domain = unit_domain(2 + variant / 2, variant % 2);
    scatter(&points, &domain, MOST_POINTS, 21);
    relax_with(*state, &domain, aiming_at(0.85), &points);
    assert_in_box(&domain, &points);
    const double reached =
        closest_pair(&domain, &points) / densest_spacing(1, points.count, points.dimensions);
    assert_between(reached, 0.85, 0.87);
    assert_between(figure(*state, "relative_radius"), reached - 1e-5, reached);
    assert_between(figure(*state, "iterations"), 17, 100);
    if (domain.periodic)
      assert_between(strongest_wave(), 3, 60);
  }
}

static void does_nothing_once_there(void **state) {
  const strew_domain domain = unit_domain(2, true);
  scatter(&points, &domain, 200, 22);
  relax_with(*state, &domain, aiming_at(0.8), &points);
  const double first = points.at[0];
  relax_with(*state, &domain, aiming_at(0.8), &points);
  assert_true(figure(*state, "iterations") == 0 && points.at[0] == first);
}

static void spreads_a_heap(void **state) {
  const strew_domain domain = unit_domain(2, false);
  scatter(&points, &domain, 600, 23);
  for (size_t at = 0; at < 2 * points.count; at++)
    points.at[at] *= at < 100 ? 0 : 1e-3;
  relax_with(*state, &domain, aiming_at(0.8), &points);
  assert_between(closest_pair(&domain, &points) / densest_spacing(1, points.count, 2), 0.8, 0.9);
}

static void counts_a_regions_area_and_its_fixed_points(void **state) {
  const strew_region region = strew_region_defaults();
  strew_domain domain = unit_domain(2, false);
  domain.region = &region;
  /* Two that are too close to each other, and one outside the disc. */
  const double corners[] = {0.5, 0.5, 0.5, 0.501, 0.01, 0.01};
  strew_points *fixed;
  assert_ok(*state, strew_points_create(*state, 2, 3, corners, &fixed));
  strew_relax_params params = aiming_at(0.85);
  params.fixed = fixed;
  scatter(&points, &domain, 98, 24);
  relax_with(*state, &domain, params, &points);
  double closest = closest_pair(&domain, &points);
  for (size_t index = 0; index < points.count; index++) {
    assert_between(distance_between(&domain, point_in(&points, index), corners), 0, 0.5 + 1e-15);
    for (size_t other = 0; other < 3; other++)
      closest =
          fmin(closest, distance_between(&domain, point_in(&points, index), corners + 2 * other));
  }
  const double reached = closest / densest_spacing(M_PI / 4, 100, 2);
  assert_between(reached, 0.85, 0.9);
  assert_between(figure(*state, "relative_radius"), reached - 1e-3, reached + 1e-3);
  strew_result_free(fixed);
}

static void names_the_best_when_out_of_reach(void **state) {
  const strew_domain domain = unit_domain(2, true);
  scatter(&points, &domain, 150, 25);
  strew_points *input = as_result(*state, &points);
  strew_relax_params params = aiming_at(0.999);
  assert_fails(*state, strew_relax(*state, &domain, input, &params, NULL), STREW_ERROR_RUN,
               "the best found is 0.");
  const double best = strtod(strrchr(strew_error_message(*state), ' '), NULL);
  assert_between(best, 0.88, 0.999);
  params.iterations = 4;
  assert_fails(*state, strew_relax(*state, &domain, input, &params, NULL), STREW_ERROR_RUN,
               "in 4 iterations");
  relax_with(*state, &domain, aiming_at(best), &points);
  strew_result_free(input);
}

static void logs_and_plots_each_iteration(void **state) {
  const strew_domain domain = unit_domain(3, true);
  scatter(&points, &domain, 200, 26);
  const double densest = densest_spacing(1, points.count, 3);
  const double first = closest_pair(&domain, &points) / densest;
  strew_relax_params params = strew_relax_defaults();
  params.iterations = 9;
  params.history = "radius.csv";
  params.plot = "radius.svg";
  relax_with(*state, &domain, params, &points);
  const double last = closest_pair(&domain, &points) / densest;
  char line[4096];
  double radii[16] = {0};
  size_t rows = 0;
  FILE *file = fopen(params.history, "r");
  assert_string_equal(fgets(line, sizeof line, file), "iteration,relative_radius,closest_pair\n");
  for (; rows < COUNT_OF(radii) && fgets(line, sizeof line, file); rows++)
    radii[rows] = strtod(strchr(line, ',') + 1, NULL);
  fclose(file);
  assert_int_equal(rows, 10);
  assert_between(radii[0], first - 1e-5, first + 1e-5);
  assert_between(radii[9], last - 1e-5, last + 1e-5);
  bool has_label = false;
  file = fopen(params.plot, "r");
  while (fgets(line, sizeof line, file))
    has_label |= strstr(line, "relative radius") != NULL;
  fclose(file);
  assert_true(has_label);
}

int run_radius_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reaches_the_papers_limit),
      cmocka_unit_test(does_nothing_once_there),
      cmocka_unit_test(spreads_a_heap),
      cmocka_unit_test(counts_a_regions_area_and_its_fixed_points),
      cmocka_unit_test(names_the_best_when_out_of_reach),
      cmocka_unit_test(logs_and_plots_each_iteration),
  };
  return cmocka_run_group_tests_name("radius", tests, set_up_context, tear_down_context);
}

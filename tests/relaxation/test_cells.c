/* One iteration in boxes, against Qhull. Each test runs in 2D and 3D, with walls and periodic. */
#include <string.h>

#include "common.h"

enum { VARIANTS = 4, CHECKED_CELLS = 48 };

static cloud before, after;

static strew_domain domain_of(int variant) { return unit_domain(2 + variant / 2, variant % 2); }

/* Checks the first cells. The last `fixed` points of `before` stay. */
static void assert_centroids(strew_context *context, const strew_domain *domain, size_t fixed) {
  after = before;
  after.count -= fixed;
  strew_relax_params params = strew_relax_defaults();
  strew_points *staying;
  assert_ok(context, strew_points_create(context, before.dimensions, fixed,
                                         point_in(&before, after.count), &staying));
  params.iterations = 1;
  params.fixed = fixed ? staying : NULL;
  relax_with(context, domain, params, &after);
  strew_result_free(staying);
  assert_in_box(domain, &after);
  for (size_t index = 0; index < after.count && index < CHECKED_CELLS; index++) {
    double centroid[3];
    oracle_shift(domain, &before, index, centroid);
    for (int axis = 0; axis < before.dimensions; axis++)
      centroid[axis] += point_in(&before, index)[axis];
    assert_between(distance_between(domain, centroid, point_in(&after, index)), 0,
                   1e-6 * spacing_of(domain, before.count));
  }
}

static void random_points(void **state) {
  static const size_t counts[] = {1, 2, 3, 16, 17, 100, MOST_POINTS};
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    for (size_t index = 0; index < COUNT_OF(counts); index++) {
      scatter(&before, &domain, counts[index], index);
      assert_centroids(*state, &domain, 0);
    }
  }
}

/* Later iterations look at fewer neighbours than the first. */
static void iterations_add_up(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    scatter(&before, &domain, 1000, 2);
    after = before;
    relax_times(*state, &domain, 8, &after);
    for (int iteration = 0; iteration < 8; iteration++)
      relax_times(*state, &domain, 1, &before);
    for (size_t index = 0; index < before.count; index++)
      assert_between(distance_between(&domain, point_in(&before, index), point_in(&after, index)),
                     0, 1e-5 * spacing_of(&domain, before.count));
  }
}

static void thin_domains(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    strew_domain domain = domain_of(variant);
    domain.size.values[0] = 100;
    domain.size.values[1] = 0.1;
    domain.origin.values[0] = -30;
    for (size_t count = 2; count < 200; count *= 8) {
      scatter(&before, &domain, count, 3);
      assert_centroids(*state, &domain, 0);
    }
  }
}

static void clusters(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    scatter(&before, &domain, 150, 4);
    for (size_t at = 0; at < 140 * (size_t)before.dimensions; at++)
      before.at[at] =
          at / (size_t)before.dimensions % 2 ? 0.3 + 1e-5 * before.at[at] : 0.02 * before.at[at];
    assert_centroids(*state, &domain, 0);
  }
}

/* It starts on the walls. Four or eight cells meet in each corner. */
static void lattices(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    scatter(&before, &domain, variant < 2 ? 49 : 125, 0);
    const size_t side = variant < 2 ? 7 : 5;
    for (size_t index = 0; index < before.count; index++)
      for (size_t axis = 0, rest = index; axis < (size_t)before.dimensions; axis++, rest /= side)
        point_in(&before, index)[axis] = (double)(rest % side) / (double)side;
    assert_centroids(*state, &domain, 0);
  }
}

static void points_in_line(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    scatter(&before, &domain, 60, 5);
    for (size_t index = 0; index < before.count; index++)
      for (int axis = 1; axis < before.dimensions; axis++)
        point_in(&before, index)[axis] = 0.2 + 0.5 * point_in(&before, index)[0];
    assert_centroids(*state, &domain, 0);
  }
}

static void a_cell_with_hundreds_of_sides(void **state) {
  for (int variant = 0; variant < VARIANTS; variant += 2) {
    const strew_domain domain = domain_of(variant);
    const double centre[3] = {0.5, 0.5, 0.5};
    scatter(&before, &domain, 400, 6);
    for (size_t index = 0; index < before.count; index++) {
      double *point = point_in(&before, index);
      const double scale = (index ? 0.3 : 0.01) / distance_between(&domain, point, centre);
      for (int axis = 0; axis < before.dimensions; axis++)
        point[axis] = 0.5 + (point[axis] - 0.5) * scale;
    }
    assert_centroids(*state, &domain, 0);
  }
}

static void fixed_points_shape_cells(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    scatter(&before, &domain, 90, 7);
    for (size_t index = 70; index < before.count && !domain.periodic; index++)
      point_in(&before, index)[0] = index == 70 ? 50 : -0.001 * (double)(index - 70);
    assert_centroids(*state, &domain, 50);
  }
}

static void far_from_the_origin(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    strew_domain domain = domain_of(variant);
    const double far = 3e9;
    scatter(&before, &domain, 500, 8);
    after = before;
    for (size_t at = 0; at < before.count * (size_t)before.dimensions; at++) {
      after.at[at] += far;
      before.at[at] = after.at[at] - far;
    }
    relax_times(*state, &domain, 1, &before);
    for (int axis = 0; axis < before.dimensions; axis++)
      domain.origin.values[axis] = far;
    relax_times(*state, &domain, 1, &after);
    assert_in_box(&domain, &after);
    for (size_t at = 0; at < before.count * (size_t)before.dimensions; at++)
      assert_between(fabs(offset_along(&domain, 0, before.at[at], after.at[at] - far)), 0,
                     nextafter(far, INFINITY) - far);
  }
}

static void duplicates_part(void **state) {
  for (int variant = 0; variant < VARIANTS; variant++) {
    const strew_domain domain = domain_of(variant);
    const size_t bytes = (size_t)domain.size.count * sizeof(double);
    static const size_t copies[] = {2, 40, 300};
    for (size_t index = 0; index < COUNT_OF(copies); index++) {
      scatter(&before, &domain, 300, 9);
      for (size_t copy = 1; copy < copies[index]; copy++)
        memcpy(point_in(&before, copy), before.at, bytes);
      relax_times(*state, &domain, 1, &before);
      assert_true(closest_pair(&domain, &before) > 0);
      relax_times(*state, &domain, 20, &before);
      assert_in_box(&domain, &before);
      assert_between(closest_pair(&domain, &before) / spacing_of(&domain, before.count), 0.3, 1.2);
    }
  }
}

int run_cell_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_points),
      cmocka_unit_test(iterations_add_up),
      cmocka_unit_test(thin_domains),
      cmocka_unit_test(clusters),
      cmocka_unit_test(lattices),
      cmocka_unit_test(points_in_line),
      cmocka_unit_test(a_cell_with_hundreds_of_sides),
      cmocka_unit_test(fixed_points_shape_cells),
      cmocka_unit_test(far_from_the_origin),
      cmocka_unit_test(duplicates_part),
  };
  return cmocka_run_group_tests_name("cells", tests, set_up_context, tear_down_context);
}

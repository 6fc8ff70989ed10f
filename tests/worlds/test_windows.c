/* Windows on the endless sample, from the C call. */
#include <math.h>
#include <stdlib.h>

#include "common.h"

static strew_points *window(strew_context *context, int axes, double low, double side,
                            bool is_unbounded, uint64_t seed) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){axes, {side, side, side}};
  domain.origin = (strew_numbers){axes, {low, low, low}};
  domain.unbounded = is_unbounded;
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 1;
  params.seed = seed;
  strew_points *points = NULL;
  assert_ok(context, strew_sample(context, &domain, &params, &points));
  return points;
}

/* In the same order. */
static void assert_part(strew_context *context, const strew_points *whole, strew_points *part,
                        double low, double side) {
  const bool has_ids = strew_result_attribute(whole, "id");
  size_t next = 0;
  for (size_t point = 0; point < strew_result_count(whole); point++) {
    double at[2][3];
    position_of(context, whole, point, at[0]);
    bool is_inside = true;
    for (int axis = 0; axis < strew_result_dimensions(whole) && axis < 3; axis++)
      is_inside &= at[0][axis] >= low && at[0][axis] < low + side;
    if (!is_inside)
      continue;
    assert_true(next < strew_result_count(part));
    position_of(context, part, next, at[1]);
    assert_memory_equal(at[0], at[1], sizeof at[0]);
    assert_true(!has_ids || element_hash(context, whole, point, true) ==
                                element_hash(context, part, next, true));
    next++;
  }
  assert_int_equal(next, strew_result_count(part));
  strew_result_free(part);
}

/* A box's middle is beyond the reach of its walls, and knows nothing of margins. */
static void the_plane_is_the_middle_of_a_wide_box(void **state) {
  uint64_t random = 2;
  for (uint64_t seed = 0; seed < 6; seed++) {
    const double centre = (double)(seed % 3) * (seed % 2 ? -4e10 : 7e5);
    strew_points *box = window(*state, 2, centre - 70, 140, false, seed);
    for (int turn = 0; turn < 8; turn++) {
      const double low = centre - 25 * next_random(&random);
      const double side = 25 * pow(next_random(&random), 2) + 0.01;
      assert_part(*state, box, window(*state, 2, low, side, true, seed), low, side);
    }
    strew_result_free(box);
  }
}

/* These seeds take more rounds than a first margin allows for. */
static void a_part_that_needs_more_rounds_starts_again(void **state) {
  strew_points *wide = window(*state, 2, -50, 200, false, 252);
  strew_points *part = window(*state, 2, 0, 100, true, 252);
  assert_true(strew_last_report(*state)->figures[0].value > 10);
  assert_part(*state, wide, part, 0, 100);
  strew_result_free(wide);
  static const char config[] =
      "{seed: 33, domain: {size: [%d, %d], unbounded: true}, steps: [sample: {classes: [1]}]}";
  wide = result_of(*state, pipeline_of(*state, config, 90, 90));
  assert_int_equal(strew_last_report(*state)->figure_count, 0);
  part = result_of(*state, pipeline_of(*state, config, 60, 60));
  assert_string_equal(strew_last_report(*state)->figures[0].name, "restarted");
  assert_part(*state, wide, part, 0, 60);
  strew_result_free(wide);
}

static int compare_ids(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

static double nearest_to(const double *positions, size_t count, size_t axes, const double *at) {
  double least = INFINITY;
  for (const double *other = positions; other < positions + count * axes; other += axes) {
    double squared = 0;
    for (size_t axis = 0; axis < axes; axis++)
      squared += (other[axis] - at[axis]) * (other[axis] - at[axis]);
    least = other == at ? least : fmin(least, squared);
  }
  return sqrt(least);
}

/* Points that crowd along a wall would show in the count. */
static void a_window_keeps_the_guarantees_and_has_no_wall(void **state) {
  for (int axes = 2; axes <= 3; axes++) {
    const double side = axes == 3 ? 13 : 50;
    strew_points *points = window(*state, axes, -5, side, true, 1);
    const size_t count = strew_result_count(points);
    const double *positions = strew_result_positions(*state, points);
    assert_between((double)count / pow(side, axes) / (axes == 3 ? 0.7336 : 0.6966), 0.98, 1.02);
    uint64_t random = 5;
    for (size_t point = 0; point < count; point++) {
      assert_true(nearest_to(positions, count, (size_t)axes, positions + point * (size_t)axes) >=
                  1);
      double probe[3];
      for (int axis = 0; axis < 3; axis++)
        probe[axis] = -3.99 + (side - 2.02) * next_random(&random);
      assert_true(nearest_to(positions, count, (size_t)axes, probe) <= 1.001);
    }
    uint64_t *ids = malloc((count + 1) * sizeof *ids);
    for (size_t point = 0; point < count; point++)
      ids[point] = ((const uint64_t *)strew_result_values(*state, points, "id"))[point];
    qsort(ids, count, sizeof *ids, compare_ids);
    for (size_t point = 1; point < count; point++)
      assert_true(ids[point - 1] != ids[point]);
    free(ids);
    assert_part(*state, points, window(*state, axes, -0.7, 3.1, true, 1), -0.7, 3.1);
    strew_result_free(points);
  }
}

static void a_grid_has_its_resolution(void **state) {
  static const char *const sizes[] = {"8", "7.3"};
  for (size_t index = 0; index < COUNT_OF(sizes); index++) {
    strew_grid *grid =
        result_of(*state, pipeline_of(*state,
                                      "domain: {size: [%s, 8], unbounded: true}\nsteps: [noise: "
                                      "{wavelength: 3, resolution: [16, 4]}]",
                                      sizes[index]));
    assert_int_equal(strew_result_count(grid), 64);
    assert_true(strew_result_grid_shape(grid)->origin[0] == 0);
    strew_result_free(grid);
  }
}

int run_window_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_plane_is_the_middle_of_a_wide_box),
      cmocka_unit_test(a_part_that_needs_more_rounds_starts_again),
      cmocka_unit_test(a_window_keeps_the_guarantees_and_has_no_wall),
      cmocka_unit_test(a_grid_has_its_resolution),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

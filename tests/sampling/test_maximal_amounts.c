/* The maximal sampler with fields, counts, fixed points and classes. */
#include <math.h>
#include <string.h>

#include "gaps.h"

/* The field of the test at hand: a checkerboard of two spacings, with squares of this side. */
static struct { double side, spacings[2]; } board;

static double radius_on_board(const double spot[3]) {
  return board.spacings[((int)(spot[0] / board.side) + (int)(spot[1] / board.side)) % 2] / 2;
}

static strew_grid *board_image(strew_context *context, size_t squares) {
  static float pixels[32 * 32];
  for (size_t pixel = 0; pixel < squares * squares; pixel++)
    pixels[pixel] = (float)((pixel % squares + squares - 1 - pixel / squares) % 2);
  return float_image(context, squares, squares, pixels);
}

static void check_board(strew_context *context, strew_domain domain, size_t squares, double wide,
                        bool has_outline) {
  board.side = domain.size.values[0] / (double)squares;
  board.spacings[0] = 1;
  board.spacings[1] = wide;
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, 0);
  params.min_distance_field =
      (strew_field){.grid = board_image(context, squares), .range = {1, wide}};
  params.outline = has_outline;
  strew_points *points = sample_or_fail(context, &domain, NULL, &params);
  const point_view view = view_points(context, points, &domain);
  assert_in_box(&view, &domain);
  size_t on_wall = 0;
  for (size_t index = 0; index < view.count; index++) {
    const double *point = point_at(&view, index);
    const double within[3] = {fmin(point[0], 0.999999 * domain.size.values[0]),
                              fmin(point[1], 0.999999 * domain.size.values[1])};
    assert_true(view.radii[index] == radius_on_board(within));
    on_wall += point[1] == 0;
  }
  assert_true(has_outline ? (double)on_wall > domain.size.values[0] / 2.5 : on_wall == 0);
  assert_between(least_clearance(&view), 1, 1.01);
  assert_no_room(&view, &domain, radius_on_board, board.side / 2);
  strew_result_free(points);
  strew_result_free((strew_grid *)params.min_distance_field.grid);
}

static void two_points_keep_the_mean_of_their_spacings(void **state) {
  strew_domain periodic = box_domain(50, 50, 0);
  periodic.periodic = true;
  check_board(*state, box_domain(60, 60, 0), 2, 10, false);
  check_board(*state, box_domain(60, 60, 0), 2, 10, true);
  check_board(*state, periodic, 2, 10, false);
  check_board(*state, box_domain(20, 20, 0), 32, 1.5, false);
  check_board(*state, box_domain(14, 14, 5), 2, 4, false);
}

/* There a wide point has more neighbours than the kernels' lists hold. */
static void a_steep_step_is_filled_too(void **state) {
  check_board(*state, box_domain(90, 90, 0), 2, 60, false);
  check_board(*state, box_domain(24, 24, 9), 2, 10, false);
}

static void density_follows_a_ramp_without_bands(void **state) {
  enum { PIXELS = 512, BANDS = 16 };
  static float ramp[PIXELS];
  for (int pixel = 0; pixel < PIXELS; pixel++)
    ramp[pixel] = (float)pixel;
  const strew_domain domain = box_domain(320, 900, 0);
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, 0);
  params.min_distance_field =
      (strew_field){.grid = float_image(*state, PIXELS, 1, ramp), .range = {1, 5}};
  strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
  const point_view view = view_points(*state, points, &domain);
  double covered[BANDS] = {0};
  for (size_t index = 0; index < view.count; index++)
    covered[(int)(point_at(&view, index)[0] / 20)] +=
        3.14159 * view.radii[index] * view.radii[index];
  for (int band = 1; band < BANDS - 1; band++)
    assert_between(covered[band] / (20 * 900), 0.52, 0.575);
  strew_result_free(points);
  strew_result_free((strew_grid *)params.min_distance_field.grid);
}

static double relative_radius(double spacing, double count, int dimensions) {
  return spacing / 2 * (dimensions == 3 ? cbrt(4 * sqrt(2) * count) : sqrt(2 * sqrt(3) * count));
}

static void a_count_is_exact_and_covers_the_domain(void **state) {
  static const int counts[] = {1, 2, 3, 10, 1000, 4000};
  for (size_t index = 0; index < 3 * COUNT_OF(counts); index++) {
    const int count = counts[index / 3];
    strew_domain domain = box_domain(1, 1, index % 3 == 2 && count < 4000);
    domain.periodic = index % 3 > 0;
    const strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, count);
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const double spacing = reported_spacing(*state);
    const point_view view = view_points(*state, points, &domain);
    assert_int_equal(view.count, count);
    assert_in_box(&view, &domain);
    assert_between(closest_pair_of(&view, view.count), spacing,
                   count < 1000 ? INFINITY : 1.01 * spacing);
    assert_between(relative_radius(spacing, count, view.dimensions), count < 1000 ? 0.4 : 0.75,
                   INFINITY);
    if (count >= 1000)
      assert_between(largest_gap(&view, &domain, 3 * spacing), 0, 1.35 * spacing);
    strew_result_free(points);
  }
}

static void a_count_finds_the_spacing_of_a_strip(void **state) {
  const strew_domain domain = box_domain(100, 0.01, 0);
  const strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0.1, 50);
  strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
  assert_int_equal(strew_result_count(points), 50);
  assert_between(reported_spacing(*state), 1.15, 2);
  strew_result_free(points);
}

static void a_relative_radius_sets_the_spacing(void **state) {
  for (int kind = 0; kind < 6; kind++) {
    static const double radii[] = {0.01, 0.5, 0.74};
    const strew_domain domain = box_domain(1, 1, kind % 2);
    strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, 1500);
    params.relative_radius = radii[kind / 2];
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const double spacing = reported_spacing(*state);
    const point_view view = view_points(*state, points, &domain);
    assert_int_equal(view.count, 1500);
    assert_between(relative_radius(spacing, 1500, view.dimensions) / params.relative_radius,
                   0.999999, 1.000001);
    assert_between(closest_pair_of(&view, view.count), spacing, INFINITY);
    size_t in_top_half = 0;
    for (size_t index = 0; index < view.count; index++)
      in_top_half += point_at(&view, index)[view.dimensions - 1] > 0.5;
    assert_in_range(in_top_half, 680, 820);
    strew_result_free(points);
  }
}

static void too_many_points_are_refused_with_how_many_fit(void **state) {
  const strew_domain domain = box_domain(1, 1, 0);
  strew_points *points = NULL;
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0.1, 4000);
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "fit at a spacing of 0.1");
  params = method_params(STREW_SAMPLE_MAXIMAL, 0.0001, 100000000);
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "only about 696");
  for (int count = 1000; count <= 1000000; count *= 1000) {
    params = method_params(STREW_SAMPLE_MAXIMAL, 0, count);
    params.relative_radius = 0.9;
    assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
                 "relative_radius of about 0.7");
  }
}

/* Checks the new points and the fixed ones together. Only new points need keep clear. */
static void check_fixed(strew_context *context, strew_domain domain, const double *positions,
                        const double *radii, size_t count) {
  static double all[3 * 4096];
  static double all_radii[4096];
  const size_t width = (size_t)domain.size.count;
  strew_points *bare = NULL;
  strew_points *sized = NULL;
  assert_ok(context, strew_points_create(context, domain.size.count, count, positions, &bare));
  if (radii)
    assert_ok(context,
              strew_result_with_attribute(context, bare, (strew_attribute){"radius", STREW_F64, 1},
                                          radii, &sized));
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 1, 0);
  params.fixed = radii ? sized : bare;
  strew_points *points = sample_or_fail(context, &domain, NULL, &params);
  point_view view = view_points(context, points, &domain);
  const size_t made = view.count;
  assert_in_range(made + count, count + 10, 4096);
  memcpy(all, view.positions, made * width * sizeof *all);
  memcpy(all + made * width, positions, count * width * sizeof *all);
  view.positions = all;
  view.radii = all_radii;
  view.count += count;
  for (size_t index = 0; index < view.count; index++) {
    all_radii[index] = index >= made && radii ? radii[index - made] : 0.5;
    for (size_t other = 0; other < index && other < made; other++)
      assert_between(distance_in(&view, point_at(&view, index), point_at(&view, other)),
                     all_radii[index] + 0.5, INFINITY);
  }
  assert_no_room(&view, &domain, half_a_unit, INFINITY);
  strew_result_free(points);
  strew_result_free(sized);
  strew_result_free(bare);
}

static void new_points_keep_clear_of_fixed_ones(void **state) {
  static const double few[] = {12, 9, 0, 0, 5, 5, 5, 5, -0.5, 3, 12.2, 4};
  strew_domain periodic = box_domain(12, 9, 0);
  periodic.periodic = true;
  check_fixed(*state, box_domain(12, 9, 0), few, NULL, 6);
  check_fixed(*state, periodic, few, NULL, 6);
  check_fixed(*state, box_domain(12, 9, 0), few, (const double[]){4, 0, 1, 2.5, 1e-3, 0.2}, 6);
  check_fixed(*state, periodic, few, (const double[]){4, 0, 1, 2.5, 1e-3, 0.2}, 6);
  check_fixed(*state, box_domain(12, 9, 0), (const double[]){-1000, 4}, (const double[]){1005}, 1);
  check_fixed(*state, box_domain(6, 5, 5), (const double[]){6, 5, 5, 2, 2, 2},
              (const double[]){2, 0.1}, 2);
  static double cluster[2 * 900];
  uint64_t seed = 1;
  for (size_t index = 0; index < COUNT_OF(cluster); index++)
    cluster[index] = 3 + 2 * next_random(&seed);
  check_fixed(*state, box_domain(12, 9, 0), cluster, NULL, 900);
}

static void classes_keep_their_own_spacings_and_do_not_overlap(void **state) {
  static const double spacings[] = {1, 8, 3};
  static const double radii[] = {0.5, 1.2, 1.5};
  strew_sample_class classes[3];
  for (int index = 0; index < 3; index++) {
    classes[index] = strew_sample_class_defaults();
    classes[index].min_distance = spacings[index];
  }
  classes[1].radius = radii[1];
  classes[2].count = 40;
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, 0);
  params.classes = classes;
  params.class_count = 3;
  for (int kind = 0; kind < 3; kind++) {
    strew_domain domain = kind == 2 ? box_domain(15, 15, 12) : box_domain(50, 40, 0);
    domain.periodic = kind == 1;
    strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
    const point_view view = view_points(*state, points, &domain);
    size_t counts[3] = {0};
    for (size_t index = 0; index < view.count; index++) {
      const uint32_t own = view.classes[index];
      counts[own]++;
      assert_true(view.radii[index] == radii[own]);
      for (size_t other = 0; own && other < index; other++)
        if (view.classes[other] == own)
          assert_between(distance_in(&view, point_at(&view, index), point_at(&view, other)),
                         spacings[own], INFINITY);
    }
    assert_true(counts[0] > 500 && counts[1] > 4 && counts[2] == 40);
    assert_between(least_clearance(&view), 1, 1.01);
    assert_no_room(&view, &domain, half_a_unit, INFINITY);
    strew_result_free(points);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(two_points_keep_the_mean_of_their_spacings),
      cmocka_unit_test(a_steep_step_is_filled_too),
      cmocka_unit_test(density_follows_a_ramp_without_bands),
      cmocka_unit_test(a_count_is_exact_and_covers_the_domain),
      cmocka_unit_test(a_count_finds_the_spacing_of_a_strip),
      cmocka_unit_test(a_relative_radius_sets_the_spacing),
      cmocka_unit_test(too_many_points_are_refused_with_how_many_fit),
      cmocka_unit_test(new_points_keep_clear_of_fixed_ones),
      cmocka_unit_test(classes_keep_their_own_spacings_and_do_not_overlap),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

/* The maximal sampler at one spacing: distance, gaps, packing and bias, in every kind of domain. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "gaps.h"

#define PI 3.14159265358979323846

static strew_points *sample(strew_context *context, const strew_domain *domain, double distance,
                            uint64_t seed) {
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, distance, 0);
  params.seed = seed;
  return sample_or_fail(context, domain, NULL, &params);
}

static strew_domain moved(strew_domain domain, double origin, bool is_periodic) {
  domain.origin = (strew_numbers){domain.size.count, {origin, origin, origin}};
  domain.periodic = is_periodic;
  return domain;
}

static size_t check_box(strew_context *context, strew_domain domain, double distance,
                        uint64_t seed) {
  strew_points *points = sample(context, &domain, distance, seed);
  const point_view view = view_points(context, points, &domain);
  assert_in_box(&view, &domain);
  assert_between(closest_pair_of(&view, view.count), distance, INFINITY);
  assert_between(largest_gap(&view, &domain, 2.1 * distance), 0.1 * distance, 1.001 * distance);
  strew_result_free(points);
  return view.count;
}

static void boxes_keep_the_distance_and_have_no_gap(void **state) {
  for (int is_periodic = 0; is_periodic < 2; is_periodic++) {
    check_box(*state, moved(box_domain(41.3, 37, 0), 0, is_periodic), 1, 1);
    check_box(*state, moved(box_domain(10, 10, 0), -5, is_periodic), 2, 2);
    check_box(*state, moved(box_domain(2, 1.5, 0), 3e9, is_periodic), 0.1, 3);
    check_box(*state, moved(box_domain(2e-9, 1e-9, 0), 0, is_periodic), 1e-10, 4);
    check_box(*state, moved(box_domain(9.1, 7.7, 8), 0, is_periodic), 1, 5);
    check_box(*state, moved(box_domain(0.5, 0.4, 0.29), -3e9, is_periodic), 0.1, 6);
  }
}

static void small_boxes_hold_under_many_seeds(void **state) {
  const strew_domain domain = box_domain(30, 20, 0);
  for (uint64_t seed = 0; seed < 2000; seed++) {
    strew_points *points = sample(*state, &domain, 5, seed);
    const point_view view = view_points(*state, points, &domain);
    assert_between(closest_pair_of(&view, view.count), 5, 7);
    strew_result_free(points);
  }
  for (uint64_t seed = 0; seed < 120; seed++) {
    static const double distances[] = {5, 9, 11, 19};
    check_box(*state, domain, 5, seed);
    check_box(*state, moved(domain, 0, true), distances[seed % 4], seed);
  }
}

static void thin_boxes_are_filled_end_to_end(void **state) {
  static const double sizes[][3] = {{100, 0.1, 0}, {1e-7, 50, 0}, {9, 0.01, 8}, {0.1, 0.2, 30}};
  for (size_t index = 0; index < 2 * COUNT_OF(sizes); index++) {
    const double *size = sizes[index / 2];
    const strew_domain domain = moved(box_domain(size[0], size[1], size[2]), 0.3, index % 2);
    strew_points *points = sample(*state, &domain, 1, index);
    const point_view view = view_points(*state, points, &domain);
    assert_in_box(&view, &domain);
    assert_between(closest_pair_of(&view, view.count), 1, 2);
    assert_no_room(&view, &domain, half_a_unit, INFINITY);
    strew_result_free(points);
  }
}

static void a_distance_beyond_the_box_gives_one_point(void **state) {
  for (int kind = 0; kind < 8; kind++) {
    const strew_domain domain = moved(box_domain(3, 2, kind & 1), 7, kind & 2);
    strew_points *points = sample(*state, &domain, kind & 4 ? 1e20 : 4, 0);
    const point_view view = view_points(*state, points, &domain);
    assert_int_equal(view.count, 1);
    assert_in_box(&view, &domain);
    strew_result_free(points);
  }
}

/* The power at a frequency along x, in cycles per unit. White noise has a mean of 1. */
static double power_at(const point_view *view, double frequency) {
  double real = 0;
  double imaginary = 0;
  for (size_t index = 0; index < view->count; index++) {
    real += cos(2 * PI * frequency * point_at(view, index)[0]);
    imaginary += sin(2 * PI * frequency * point_at(view, index)[0]);
  }
  return (real * real + imaginary * imaginary) / (double)view->count;
}

/* A sampler's grid would show as a spike at the frequency of its cells. */
static void check_bias(strew_context *context, strew_domain domain, double frequency, double low,
                       double high) {
  strew_points *points = sample(context, &domain, 1, 9);
  const point_view view = view_points(context, points, &domain);
  const double *size = domain.size.values;
  const double share = view.dimensions == 3 ? PI / 6 / size[2] : PI / 4;
  assert_between((double)view.count * share / (size[0] * size[1]), low, high);
  for (int harmonic = 1; harmonic <= 4; harmonic++)
    assert_between(power_at(&view, harmonic * frequency), 0, 12);
  strew_result_free(points);
}

static void packing_is_that_of_dart_throwing_and_the_grid_does_not_show(void **state) {
  check_bias(*state, box_domain(500, 500, 0), sqrt(2) / 1.0004, 0.544, 0.551);
  check_bias(*state, moved(box_domain(300.1, 300.1, 0), 0, true), 300 / 300.1, 0.544, 0.550);
  check_bias(*state, moved(box_domain(30.01, 30.01, 30.01), 0, true), 30 / 30.01, 0.381, 0.387);
}

static void vertices_are_the_papers_share_of_the_pixels(void **state) {
  for (int side = 512; side <= 2048; side *= 2) {
    const strew_domain domain = box_domain(side, side, 0);
    strew_points *points = sample(*state, &domain, 4, 0);
    assert_between((double)strew_result_count(points) / side / side, 0.040, 0.048);
    strew_result_free(points);
  }
}

static void points_far_from_the_walls_do_not_depend_on_them(void **state) {
  const strew_domain windows[2] = {moved(box_domain(60, 60, 0), -20, false),
                                   moved(box_domain(90, 70, 0), -31.7, false)};
  strew_points *small = sample(*state, windows, 1, 5);
  strew_points *large = sample(*state, windows + 1, 1, 5);
  const point_view inner = view_points(*state, small, NULL);
  const point_view outer = view_points(*state, large, NULL);
  size_t shared = 0;
  for (size_t index = 0; index < inner.count; index++) {
    const double *point = point_at(&inner, index);
    if (fabs(point[0] - 9) < 18 && fabs(point[1] - 9) < 18) {
      assert_true(nearest_to(&outer, outer.count, point) == 0);
      shared++;
    }
  }
  assert_true(shared > 800);
  strew_result_free(small);
  strew_result_free(large);
}

enum { MASK_SIDE = 96 };
#define PIXEL 0.25

/* A ring of land, and islands of one pixel in and around it. */
static bool is_land(int column, int row) {
  const int squared = (column - 48) * (column - 48) + (row - 40) * (row - 40);
  return (squared > 15 * 15 && squared < 33 * 33) || (column % 13 == 0 && row % 19 == 0);
}

static double radius_on_land(const double spot[3]) {
  return is_land((int)fmin(spot[0] / PIXEL, MASK_SIDE - 1),
                 (int)fmin(spot[1] / PIXEL, MASK_SIDE - 1))
             ? 0.5
             : 0;
}

static double radius_at_sea(const double spot[3]) { return 0.5 - radius_on_land(spot); }

static void check_shape(strew_context *context, const strew_domain *domain, radius_fn *radius_at,
                        bool has_outline) {
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 1, 0);
  params.outline = has_outline;
  strew_points *points = sample_or_fail(context, domain, NULL, &params);
  const point_view view = view_points(context, points, domain);
  assert_in_box(&view, domain);
  for (size_t index = 0; index < view.count; index++) {
    double spot[3] = {0};
    memcpy(spot, point_at(&view, index), (size_t)view.dimensions * sizeof *spot);
    assert_true(radius_at(spot) > 0);
  }
  assert_between(closest_pair_of(&view, view.count), 1, 1.1);
  assert_no_room(&view, domain, radius_at, 0.6 * PIXEL);
  strew_result_free(points);
}

static void masks_are_filled_to_the_smallest_island(void **state) {
  static float pixels[MASK_SIDE * MASK_SIDE];
  for (int pixel = 0; pixel < MASK_SIDE * MASK_SIDE; pixel++)
    pixels[pixel] = is_land(pixel % MASK_SIDE, MASK_SIDE - 1 - pixel / MASK_SIDE);
  strew_grid *mask = float_image(*state, MASK_SIDE, MASK_SIDE, pixels);
  for (int kind = 0; kind < 5; kind++) {
    strew_domain domain = box_domain(MASK_SIDE * PIXEL, MASK_SIDE * PIXEL, kind == 4 ? 1.5 : 0);
    domain.mask = mask;
    domain.invert = kind == 2;
    domain.periodic = kind == 3;
    check_shape(*state, &domain, domain.invert ? radius_at_sea : radius_on_land, kind == 1);
  }
  strew_result_free(mask);
}

static double radius_in_ring(const double spot[3]) {
  const double distance = hypot(spot[0] - 10, spot[1] - 10);
  return distance >= 5 && distance <= 10 ? 0.5 : 0;
}

static double radius_in_torus(const double spot[3]) {
  return hypot(hypot(spot[0] - 5, spot[1] - 5) - 3, spot[2] - 2) <= 1.5 ? 0.5 : 0;
}

/* An L with a square hole. */
static double radius_in_polygon(const double spot[3]) {
  const bool is_in_hole = spot[0] > 3 && spot[0] < 6 && spot[1] > 3 && spot[1] < 6;
  return fmin(spot[0], spot[1]) >= 1 && fmax(spot[0], spot[1]) <= 19 &&
                 fmin(spot[0], spot[1]) <= 9 && !is_in_hole
             ? 0.5
             : 0;
}

static void regions_are_filled_to_their_edges(void **state) {
  static const double corners[] = {1, 1, 19, 1, 19, 9, 9, 9, 9, 19, 1, 19,
                                   1, 1, 3,  3, 6,  3, 6, 6, 3, 6,  3, 3};
  strew_points *polygon = NULL;
  assert_ok(*state, strew_points_create(*state, 2, COUNT_OF(corners) / 2, corners, &polygon));
  for (int kind = 0; kind < 6; kind++) {
    strew_region region = strew_region_defaults();
    region.shape = kind % 2 ? STREW_REGION_POLYGON : STREW_REGION_RING;
    region.polygon = kind % 2 ? polygon : NULL;
    strew_domain domain = box_domain(20, 20, 0);
    domain.region = &region;
    domain.periodic = kind >= 4;
    check_shape(*state, &domain, kind % 2 ? radius_in_polygon : radius_in_ring, kind / 2 == 1);
  }
  strew_result_free(polygon);
  strew_region torus = strew_region_defaults();
  torus.shape = STREW_REGION_TORUS;
  torus.radius = 3;
  torus.tube_radius = 1.5;
  strew_domain domain = box_domain(10, 10, 4);
  domain.region = &torus;
  check_shape(*state, &domain, radius_in_torus, false);
}

static void impossible_requests_are_refused(void **state) {
  strew_points *points = NULL;
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 1e-6, 0);
  strew_domain domain = box_domain(4096, 4096, 0);
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "1.17e+19");
  domain = box_domain(1, 1, 1);
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "7.34e+17");
  assert_non_null(strstr(strew_error_message(*state), "at a min_distance of 0.00"));
  params.min_distance = 0.1;
  for (int depth = 0; depth < 2; depth++) {
    domain = moved(box_domain(1, 1, depth), 1e13, false);
    assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
                 "from the origin");
  }
  domain = moved(box_domain(1, 1, 0), 0, true);
  params.outline = true;
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "not periodic");
  domain.mask = float_image(*state, 1, 1, &(float){0});
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "no inside");
  strew_result_free((strew_grid *)domain.mask);
  assert_null(points);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(boxes_keep_the_distance_and_have_no_gap),
      cmocka_unit_test(small_boxes_hold_under_many_seeds),
      cmocka_unit_test(thin_boxes_are_filled_end_to_end),
      cmocka_unit_test(a_distance_beyond_the_box_gives_one_point),
      cmocka_unit_test(packing_is_that_of_dart_throwing_and_the_grid_does_not_show),
      cmocka_unit_test(vertices_are_the_papers_share_of_the_pixels),
      cmocka_unit_test(points_far_from_the_walls_do_not_depend_on_them),
      cmocka_unit_test(masks_are_filled_to_the_smallest_island),
      cmocka_unit_test(regions_are_filled_to_their_edges),
      cmocka_unit_test(impossible_requests_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

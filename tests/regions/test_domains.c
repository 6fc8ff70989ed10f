/* A region's defaults, refusals, measure and boundary. */
#include <math.h>
#include <string.h>

#include "shapes.h"

#define REGION(...) (&(strew_region){sizeof(strew_region), __VA_ARGS__})

static const double square[] = {0, 0, 10, 0, 10, 10, 0, 10};

static seen_domain measured(strew_context *context, strew_domain domain, double expected) {
  seen_domain seen;
  assert_ok(context, see_and_measure(context, &domain, &seen));
  assert_between(seen.measure / expected, 0.999, 1.001);
  const double *size = seen.domain.size.values;
  assert_between(seen.share * size[0] * size[1] * (size[2] > 0 ? size[2] : 1) / expected, 0.95,
                 1.05);
  return seen;
}

static void refused(strew_context *context, strew_domain domain, const char *text) {
  seen_domain seen;
  assert_fails(context, see_and_measure(context, &domain, &seen), STREW_ERROR_INPUT, text);
}

static void defaults_fit_the_box(void **state) {
  seen_domain seen = measured(*state, domain_with(REGION(.radius = 0), 2, 4, 6, 0), 4 * M_PI);
  assert_true(seen.region.center.values[1] == 3 && seen.region.radius == 2);
  measured(*state, domain_with(REGION(.radius = 0), 3, 4, 6, 2), 4 * M_PI / 3);
  measured(*state, domain_with(REGION(.center = {2, {1, 3}}), 2, 4, 6, 0), M_PI);
  measured(*state, domain_with(REGION(.shape = STREW_REGION_RING), 2, 4, 4, 0), 3 * M_PI);
  measured(*state, domain_with(REGION(.shape = STREW_REGION_RING), 3, 4, 4, 4), 28 * M_PI / 3);
  measured(*state, domain_with(REGION(.shape = STREW_REGION_RING, .thickness = 1), 3, 4, 4, 1),
           3 * M_PI);
  measured(*state, domain_with(REGION(.shape = STREW_REGION_TORUS), 3, 8, 8, 8), 6 * M_PI * M_PI);
  seen = measured(*state, domain_with(REGION(.shape = STREW_REGION_TORUS), 3, 8, 9, 1),
                  1.75 * M_PI * M_PI);
  assert_true(seen.region.radius == 3.5 && seen.region.tube_radius == 0.5);
}

static void without_a_size_the_box_fits_the_region(void **state) {
  seen_domain seen = measured(
      *state, domain_with(REGION(.center = {1, {7}}, .radius = 3, .tube_radius = 1), 0, 0, 0, 0),
      6 * M_PI * M_PI);
  assert_memory_equal(seen.domain.origin.values, ((double[]){3, 3, 6}), 3 * sizeof(double));
  assert_memory_equal(seen.domain.size.values, ((double[]){8, 8, 2}), 3 * sizeof(double));
  strew_points *polygon = points_of(*state, 2, 3, (double[]){-1, 2, 3, 2, 0, 7});
  seen = measured(*state, domain_with(REGION(.polygon = polygon), 0, 0, 0, 0), 10);
  assert_int_equal(seen.domain.size.count, 2);
  assert_memory_equal(seen.domain.origin.values, ((double[]){-1, 2, 0}), 3 * sizeof(double));
  assert_memory_equal(seen.domain.size.values, ((double[]){4, 5, 0}), 3 * sizeof(double));
  strew_result_free(polygon);
}

static void the_box_and_the_mask_cut_the_region(void **state) {
  measured(*state, domain_with(REGION(.center = {1, {0}}, .radius = 1), 2, 3, 3, 0), M_PI / 4);
  measured(*state, domain_with(REGION(.center = {1, {0}}, .radius = 1), 3, 3, 3, 3), M_PI / 6);
  measured(*state, domain_with(REGION(.radius = 9), 3, 1, 2, 3), 6);
  measured(*state,
           domain_with(REGION(.center = {1, {0}}, .radius = 1, .inner_radius = 0.999), 2, 3, 3, 0),
           M_PI / 4 * 0.001999);
  strew_points *triangle = points_of(*state, 2, 3, (double[]){0, 0, 2, 0, 0, 2});
  measured(*state, domain_with(REGION(.polygon = triangle), 3, 1, 5, 7), 1.5 * 7);
  measured(*state, domain_with(REGION(.polygon = triangle), 3, 5, 5, 7), 2 * 7);
  strew_result_free(triangle);

  strew_grid *empty = NULL;
  strew_grid *mask = NULL;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){2, 3, 1, 1, {0}, {1, 1}}, &empty));
  assert_ok(*state,
            strew_result_with_attribute(*state, empty, (strew_attribute){"height", STREW_U8, 1},
                                        (uint8_t[]){255, 0, 0}, &mask));
  strew_domain domain = domain_with(NULL, 2, 3, 3, 0);
  domain.mask = mask;
  measured(*state, domain, 3);
  domain.region = REGION(.center = {2, {1, 1}}, .radius = 0.7);
  measured(*state, domain, M_PI * 0.49 / 2);
  domain.region = REGION(.center = {2, {2, 1}}, .radius = 0.7);
  refused(*state, domain, "no part of the domain is inside its mask and its region");
  strew_result_free(empty);
  strew_result_free(mask);
}

static void meshes_may_overlap_be_hollow_or_have_two_sides(void **state) {
  static const double zero[3] = {0};
  double corners[2 * 108];
  const struct {
    double low[3], high[3], volume;
  } seconds[] = {
      {{1, 1, 1}, {4, 4, 4}, 46}, /* Overlaps. */
      {{2, 1, 1}, {1, 2, 2}, 26}, /* Inside out, within the first. */
      {{0, 0, 0}, {3, 3, 3}, 27}, /* The same faces again. */
  };
  for (size_t trial = 0; trial <= COUNT_OF(seconds); trial++) {
    double *second = add_box(corners, zero, (double[]){3, 3, 3});
    if (trial < COUNT_OF(seconds))
      add_box(second, seconds[trial].low, seconds[trial].high);
    for (size_t corner = 0; trial == COUNT_OF(seconds) && corner < 36; corner++)
      memcpy(second + 3 * corner, corners + 3 * (35 - corner), 3 * sizeof(double));
    strew_mesh *mesh = soup_of(*state, 24, corners);
    measured(*state, domain_with(REGION(.mesh = mesh), 0, 0, 0, 0),
             trial < COUNT_OF(seconds) ? seconds[trial].volume : 27);
    strew_result_free(mesh);
  }
  strew_mesh *open = soup_of(*state, 10, corners);
  refused(*state, domain_with(REGION(.mesh = open), 0, 0, 0, 0),
          "not closed, so it has no inside: 4 edges");
  refused(*state, domain_with(REGION(.mesh = open), 2, 1, 1, 0), "a mesh needs a 3D domain");
  strew_result_free(open);
}

static void impossible_regions_are_refused(void **state) {
  refused(*state, domain_with(REGION(.radius = 0), 0, 0, 0, 0),
          "the ball needs a radius, or the domain a size");
  refused(*state, domain_with(REGION(.radius = -1), 2, 1, 1, 0), "radius must be above 0");
  refused(*state, domain_with(REGION(.radius = 0), 1, 1, 0, 0), "needs a width and a height");
  refused(*state, domain_with(REGION(.shape = STREW_REGION_TORUS), 2, 1, 1, 0),
          "a torus needs a 3D domain");
  refused(*state, domain_with(REGION(.shape = STREW_REGION_MESH), 3, 1, 1, 1), "needs its mesh");
  refused(*state, domain_with(REGION(.inner_radius = 1), 2, 2, 2, 0), "under the radius, 1,");
  refused(*state, domain_with(REGION(.radius = 1, .tube_radius = 2), 3, 9, 9, 9),
          "at most the radius");
  refused(*state, domain_with(REGION(.shape = STREW_REGION_BALL, .inner_radius = 1), 2, 9, 9, 0),
          "a ball has no inner_radius");
  refused(*state, domain_with(REGION(.center = {3, {0}}), 2, 1, 1, 0), "center has 3 numbers");
  refused(*state, domain_with(REGION(.center = {1, {5}}), 2, 1, 1, 0), "center is not inside");
  refused(*state, domain_with(REGION(.center = {1, {5}}, .radius = 1), 2, 1, 1, 0),
          "its x goes from 4 to 6");
  refused(*state, domain_with(REGION(.center = {1, {1e15}}, .radius = 1), 0, 0, 0, 0), "too thin");
}

static void faulty_polygons_are_refused_with_the_place(void **state) {
  static const struct {
    size_t count;
    double corners[18];
    bool is_hole;
    const char *text;
  } cases[] = {
      {2, {0, 0, 1, 1}, false, "three corners"},
      {3, {0, 0, 1, 0, 2, 0}, false, "is flat"},
      {3, {0, 0, 1, 1, 2, 2}, false, "run along each other"},
      {4, {0, 0, 2, 2, 2, 0, 0, 2}, false, "crosses itself or a hole at (1, 1)"},
      {3, {8, 4, 12, 4, 8, 8}, true, "crosses itself or a hole at (10, "},
      {3, {12, 4, 15, 4, 12, 8}, true, "lies outside the polygon"},
      {3, {2, 0, 4, 0, 3, 1}, true, "run along each other from (2, 0)"},
      {7, {1, 1, 9, 1, 1, 9, 1, 1, 2, 2, 3, 2, 2, 3}, true, "inside another hole"},
  };
  strew_points *outer = points_of(*state, 2, 4, square);
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_points *loop = points_of(*state, 2, cases[index].count, cases[index].corners);
    refused(*state,
            domain_with(REGION(.polygon = cases[index].is_hole ? outer : loop,
                               .holes = cases[index].is_hole ? loop : NULL),
                        0, 0, 0, 0),
            cases[index].text);
    strew_result_free(loop);
  }
  strew_result_free(outer);
}

/* `user` is the number of loops and the area that they should have. */
static void check_boundary(strew_job *job, const strew_domain *domain, void *user) {
  const double *expected = user;
  const strew_loops loops = strew_job_region_boundary(job, domain, 1e-3);
  strew_buffer *buffer = NULL;
  const region_map map = strew_job_region(job, domain, &buffer);
  const u32 *words = strew_job_view(job, buffer);
  assert_int_equal(loops.count, expected[0]);
  double area = 0;
  for (size_t loop = 0; loop < loops.count; loop++) {
    for (size_t corner = loops.starts[loop]; corner < loops.starts[loop + 1]; corner++) {
      const double *a = loops.corners + 2 * corner;
      const double *b =
          corner + 1 < loops.starts[loop + 1] ? a + 2 : loops.corners + 2 * loops.starts[loop];
      const double scale = 1.001e-3 / hypot(b[0] - a[0], b[1] - a[1]);
      const double middle[3] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
      assert_true(region_holds(&map, words, (double[]){a[0], a[1], 0}));
      assert_true(region_holds(&map, words, middle));
      assert_false(region_holds(
          &map, words,
          (double[]){middle[0] + scale * (b[1] - a[1]), middle[1] - scale * (b[0] - a[0]), 0}));
      area += (a[0] - b[0]) * (a[1] + b[1] - 2 * domain->origin.values[1]) / 2;
    }
  }
  assert_between(area / expected[1], 0.998, 1);
}

static void boundaries_have_the_inside_on_the_left(void **state) {
  strew_domain domain =
      domain_with(REGION(.center = {1, {1e9}}, .radius = 3, .inner_radius = 1), 0, 0, 0, 0);
  assert_ok(*state, in_step(*state, &domain, check_boundary, (double[]){2, 8 * M_PI}));
  /* One polygon with several sets of holes: two, wound each way; a notch with one of its edges. */
  strew_points *outer = points_of(*state, 2, 4, square);
  strew_points *corners = points_of(*state, 2, 6, (double[]){1, 1, 3, 1, 1, 3, 5, 5, 5, 9, 9, 5});
  strew_points *notch = points_of(*state, 2, 3, (double[]){0, 0, 10, 0, 5, 1});
  strew_points *holes = NULL;
  assert_ok(*state,
            strew_result_with_attribute(*state, corners, (strew_attribute){"loop", STREW_U8, 1},
                                        (uint8_t[]){4, 4, 4, 7, 7, 7}, &holes));
  const strew_points *sets[] = {holes, NULL, notch, holes};
  double expected[][2] = {{3, 90}, {1, 100}, {1, 95}, {3, 90}};
  for (size_t index = 0; index < COUNT_OF(expected); index++) {
    domain.region = REGION(.polygon = outer, .holes = sets[index]);
    assert_ok(*state, in_step(*state, &domain, check_boundary, expected[index]));
    measured(*state, domain, expected[index][1]);
  }
  strew_result_free(outer);
  strew_result_free(corners);
  strew_result_free(notch);
  strew_result_free(holes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(defaults_fit_the_box),
      cmocka_unit_test(without_a_size_the_box_fits_the_region),
      cmocka_unit_test(the_box_and_the_mask_cut_the_region),
      cmocka_unit_test(meshes_may_overlap_be_hollow_or_have_two_sides),
      cmocka_unit_test(impossible_regions_are_refused),
      cmocka_unit_test(faulty_polygons_are_refused_with_the_place),
      cmocka_unit_test(boundaries_have_the_inside_on_the_left),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

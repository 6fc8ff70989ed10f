/* `relief`, against the derivatives of formulas. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

enum { COLUMNS = 41, ROWS = 33, COUNT = COLUMNS * ROWS, HOLE = 5 * COLUMNS + 7 };

static double x_of(size_t sample) { return 0.5 * (double)(sample % COLUMNS) - 10; }
static double y_of(size_t sample) {
  const size_t row = sample / COLUMNS;
  return 4 - 0.25 * (double)row;
}

/* With one hole. */
static strew_grid *grid_of(strew_context *context, double (*height)(double, double)) {
  float heights[COUNT];
  for (size_t at = 0; at < COUNT; at++)
    heights[at] = at == HOLE ? NAN : (float)height(x_of(at), y_of(at));
  strew_grid *grid;
  assert_ok(context,
            strew_grid_create(
                context, &(strew_grid_shape){2, COLUMNS, ROWS, 1, {-10, -4}, {0.5, 0.25}}, &grid));
  add_attribute(context, &grid, "height", STREW_F32, 1, heights);
  return grid;
}

/* Copies the map's values: four bytes each, of either kind. */
static void map_of(strew_context *context, const strew_grid *grid, strew_relief_params params,
                   strew_relief_kind map, void *values) {
  strew_grid *made;
  params.kind = map;
  assert_ok(context, strew_relief(context, NULL, grid, &params, &made));
  memcpy(values, strew_result_values(context, made, strew_result_attribute_at(made, 0)->name),
         4 * COUNT);
  strew_result_free(made);
}

/* Its Hessian has the eigenvalues 1/8 and -1/2, along the diagonals. */
static double saddle(double x, double y) { return (x + y) * (x + y) / 32 - (x - y) * (x - y) / 8; }

static void maps_follow_the_derivatives(void **state) {
  strew_grid *grid = grid_of(*state, saddle);
  strew_relief_params params = strew_relief_defaults();
  params.exaggeration = 2;
  float slopes[COUNT];
  float bends[COUNT];
  uint8_t colors[3][COUNT][4];
  map_of(*state, grid, params, STREW_RELIEF_SLOPE, slopes);
  map_of(*state, grid, params, STREW_RELIEF_NORMAL, colors[0]);
  map_of(*state, grid, params, STREW_RELIEF_NORMAL_DIRECTX, colors[1]);
  params.sun = (strew_numbers){2, {90, 30}};
  map_of(*state, grid, params, STREW_RELIEF_HILLSHADE, colors[2]);
  params.sun.count = 0;
  params.reach = 1;
  map_of(*state, grid, params, STREW_RELIEF_CURVATURE, bends);
  for (size_t at = 0; at < COUNT; at++) {
    const double x = x_of(at);
    const double y = y_of(at);
    assert_int_equal(!isnan(slopes[at]), at != HOLE);
    assert_int_equal(colors[0][at][3] & colors[2][at][3], at == HOLE ? 0 : 255);
    if (fabs(x) > 9 || fabs(y) > 3 || (fabs(x - x_of(HOLE)) <= 1 && fabs(y - y_of(HOLE)) <= 1))
      continue;
    const double east = (x + y) / 8 - (x - y) / 2;
    const double north = (x + y) / 8 + (x - y) / 2;
    const double up = 1 / sqrt(1 + east * east + north * north);
    assert_between(slopes[at] - acos(up) * 180 / M_PI, -1e-4, 1e-4);
    assert_between(bends[at], 0.9999, 1.0001);
    const double normal[3] = {-east * up, -north * up, up};
    for (int axis = 0; axis < 3; axis++) {
      assert_between(colors[0][at][axis] - 127.5 * (1 + normal[axis]), -0.501, 0.501);
      assert_between(colors[1][at][axis] - 127.5 * (1 + (axis == 1 ? -1 : 1) * normal[axis]),
                     -0.501, 0.501);
      assert_between(colors[2][at][axis] - 255 * fmax(0, normal[0] * sqrt(0.75) + up / 2), -0.501,
                     0.501);
    }
  }
  strew_result_free(grid);
}

/* Level in the west, and with a second derivative of 1/2 in the east. */
static double ramp(double x, double y) { return y + (x > 0 ? x * x / 4 : 0); }

static void a_spacing_is_the_chord_that_sags_by_the_tolerance(void **state) {
  strew_grid *grid = grid_of(*state, ramp);
  strew_relief_params params = strew_relief_defaults();
  params.tolerance = 0.25;
  params.limits = (strew_numbers){2, {0.5, 6}};
  params.grade = 1000;
  float spacings[COUNT];
  map_of(*state, grid, params, STREW_RELIEF_SPACING, spacings);
  for (size_t at = 0; at < COUNT; at++) {
    const double x = x_of(at);
    assert_between(spacings[at], x < -6 ? 6 : 1.9999, x > 1.5 ? 2.0001 : 6);
  }
  float graded[COUNT];
  params.grade = 0.2;
  map_of(*state, grid, params, STREW_RELIEF_SPACING, graded);
  for (size_t at = 0; at < COUNT; at += 7) {
    double least = INFINITY;
    for (size_t other = 0; other < COUNT; other++) {
      const double columns = 2 * fabs(x_of(at) - x_of(other));
      const double rows = 4 * fabs(y_of(at) - y_of(other));
      const double both = fmin(columns, rows);
      const double path = both * hypot(0.5, 0.25) + (columns - both) / 2 + (rows - both) / 4;
      least = fmin(least, spacings[other] + 0.2 * path);
    }
    assert_between(graded[at] - least, -1e-5, 1e-5);
  }
  strew_grid *none;
  params.kind = STREW_RELIEF_SLOPE;
  assert_fails(*state, strew_relief(*state, NULL, grid, &params, &none), STREW_ERROR_INPUT,
               "tolerance has no effect on a map of slope");
  strew_result_free(grid);
}

static void a_slope_with_holes_is_a_field_in_a_domain_like_it(void **state) {
  strew_grid *grid = grid_of(*state, ramp);
  strew_relief_params relief = strew_relief_defaults();
  relief.kind = STREW_RELIEF_SLOPE;
  strew_grid *slopes;
  assert_ok(*state, strew_relief(*state, NULL, grid, &relief, &slopes));
  strew_domain domain = strew_domain_defaults();
  domain.like = grid;
  strew_sample_params params = strew_sample_defaults();
  params.min_distance_field = (strew_field){.grid = slopes, .range = {1, 0.2}};
  strew_points *points;
  assert_ok(*state, strew_sample(*state, &domain, &params, &points));
  size_t counts[2] = {0, 0};
  const double *at = strew_result_positions(*state, points);
  for (size_t index = 0; index < strew_result_count(points); index++)
    counts[at[2 * index] > 0]++;
  assert_true(counts[0] > 40 && counts[1] > 5 * counts[0]);
  strew_result_free(points);
  strew_result_free(slopes);
  strew_result_free(grid);
}

/* A wavy cliff that meets two walls. */
static double cliff(double x, double y) { return 2 * atan(2 * (x - sin(y))); }

typedef struct mesh_quality {
  size_t count;
  double error, angle; /* The greatest at a triangle's centre, and the least. */
} mesh_quality;

static mesh_quality mesh_cliff(strew_context *context, const strew_grid *grid,
                               strew_sample_params sample) {
  strew_domain domain = strew_rectangle(14, 8);
  domain.origin = (strew_numbers){2, {-4, -4}};
  sample.outline = true;
  strew_drape_params drape = strew_drape_defaults();
  drape.on = grid;
  const strew_triangulate_params triangulate = strew_triangulate_defaults();
  strew_result *steps[3];
  assert_ok(context, strew_sample(context, &domain, &sample, &steps[0]));
  assert_ok(context, strew_drape(context, &domain, steps[0], &drape, &steps[1]));
  assert_ok(context, strew_triangulate(context, &domain, steps[1], &triangulate, &steps[2]));
  const double *positions = strew_result_positions(context, steps[2]);
  const float *heights = strew_result_values(context, steps[2], "height");
  const uint32_t *corners = strew_result_triangles(context, steps[2]);
  mesh_quality found = {strew_result_count(steps[2]), 0, 180};
  for (size_t left = strew_result_triangle_count(steps[2]); left; left--, corners += 3) {
    double centre[3] = {0};
    for (size_t corner = 0; corner < 3; corner++) {
      const double *a = positions + 2 * (size_t)corners[corner];
      const double *b = positions + 2 * (size_t)corners[(corner + 1) % 3];
      const double *c = positions + 2 * (size_t)corners[(corner + 2) % 3];
      const double turn = atan2(c[1] - a[1], c[0] - a[0]) - atan2(b[1] - a[1], b[0] - a[0]);
      found.angle = fmin(found.angle, remainder(turn * 180 / M_PI, 360));
      centre[0] += a[0] / 3;
      centre[1] += a[1] / 3;
      centre[2] += heights[corners[corner]] / 3.0;
    }
    found.error = fmax(found.error, fabs(centre[2] - cliff(centre[0], centre[1])));
  }
  for (size_t step = 0; step < 3; step++)
    strew_result_free(steps[step]);
  return found;
}

static void an_adaptive_mesh_errs_less_than_a_uniform_one_and_has_no_sliver(void **state) {
  enum { ACROSS = 141, DOWN = 81 };
  static float heights[DOWN][ACROSS];
  for (int row = 0; row < DOWN; row++)
    for (int column = 0; column < ACROSS; column++)
      heights[row][column] = (float)cliff(0.1 * column - 4, 4 - 0.1 * row);
  strew_grid *grid;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){2, ACROSS, DOWN, 1, {-4, -4}, {0.1, 0.1}},
                              &grid));
  add_attribute(*state, &grid, "height", STREW_F32, 1, heights);
  strew_relief_params relief = strew_relief_defaults();
  relief.kind = STREW_RELIEF_SPACING;
  strew_sample_params sample = strew_sample_defaults();
  sample.min_distance = 0.38;
  const mesh_quality uniform = mesh_cliff(*state, grid, sample);
  sample = strew_sample_defaults();
  for (int trial = 0; trial < 3; trial++) {
    relief.tolerance = 0.025 + 0.005 * trial;
    strew_grid *spacings;
    assert_ok(*state, strew_relief(*state, NULL, grid, &relief, &spacings));
    sample.min_distance_field.grid = spacings;
    const mesh_quality adaptive = mesh_cliff(*state, grid, sample);
    assert_true(adaptive.count < uniform.count && adaptive.error < uniform.error / 2);
    assert_between(adaptive.angle, 20, 60);
    strew_result_free(spacings);
  }
  /* The short walls are just too short for a point in their middle. */
  sample.min_distance_field = (strew_field){.grid = grid, .range = {4.01, 4.02}};
  for (sample.seed = 1; sample.seed <= 20; sample.seed++)
    assert_between(mesh_cliff(*state, grid, sample).angle, 20, 60);
  strew_result_free(grid);
}

static void a_periodic_map_has_no_seam(void **state) {
  strew_grid *grid = make_grid(*state, 4, 1, (float[]){0, 2, 7, 2});
  strew_domain domain = strew_rectangle(4, 1);
  domain.periodic = true;
  strew_relief_params params = strew_relief_defaults();
  params.kind = STREW_RELIEF_SLOPE;
  strew_grid *map;
  assert_ok(*state, strew_relief(*state, &domain, grid, &params, &map));
  const float *slopes = strew_result_values(*state, map, "height");
  assert_true(slopes[0] == 0 && slopes[1] > 70 && slopes[3] == slopes[1]);
  strew_result_free(map);
  strew_result_free(grid);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(maps_follow_the_derivatives),
      cmocka_unit_test(a_spacing_is_the_chord_that_sags_by_the_tolerance),
      cmocka_unit_test(a_slope_with_holes_is_a_field_in_a_domain_like_it),
      cmocka_unit_test(an_adaptive_mesh_errs_less_than_a_uniform_one_and_has_no_sliver),
      cmocka_unit_test(a_periodic_map_has_no_seam),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* `drape`, against formulas in doubles and a search of all triangles. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

enum { SPOTS = 2000 };

#define DEGREES (180 / M_PI)

typedef struct draped {
  strew_result *result;
  const float *heights, *normals, *slopes;
  double missed;
} draped;

static draped drape_with(strew_context *context, const strew_domain *domain, strew_result *input,
                         strew_drape_params params) {
  draped made;
  assert_ok(context, strew_drape(context, domain, input, &params, &made.result));
  strew_result_free(input);
  made.missed = strew_last_report(context)->figures[0].value;
  made.heights = strew_result_values(context, made.result, "height");
  made.normals = strew_result_values(context, made.result, "normal");
  made.slopes = strew_result_values(context, made.result, "slope");
  return made;
}

static strew_drape_params onto(const strew_result *surface) {
  strew_drape_params params = strew_drape_defaults();
  params.on = surface;
  return params;
}

static draped drape(strew_context *context, const strew_result *surface, const double *spots,
                    size_t count) {
  return drape_with(context, NULL, make_points(context, 2, count, spots), onto(surface));
}

static void assert_gradient(const draped *made, size_t index, double east, double north,
                            double tolerance) {
  const double length = sqrt(1 + east * east + north * north);
  const double expected[3] = {-east / length, -north / length, 1 / length};
  for (size_t axis = 0; axis < 3; axis++)
    assert_between(made->normals[3 * index + axis] - expected[axis], -tolerance, tolerance);
  assert_between(made->slopes[index] - atan(hypot(east, north)) * DEGREES, -100 * tolerance,
                 100 * tolerance);
}

/* Blending and central differences are both exact for a + bx + cy + dxy. */
static void a_grid_is_blended_bilinearly_far_from_the_origin(void **state) {
  const strew_grid_shape shape = {2, 9, 6, 1, {5e5, 5e6}, {0.5, 2}};
  float heights[6][9];
  for (int row = 0; row < 6; row++)
    for (int column = 0; column < 9; column++)
      heights[row][column] = (float)(3 + column - 2 * (5 - row) + 0.5 * column * (5 - row));
  strew_grid *grid;
  assert_ok(*state, strew_grid_create(*state, &shape, &grid));
  add_attribute(*state, &grid, "height", STREW_F32, 1, heights);
  static double spots[SPOTS][2];
  uint64_t random = 1;
  for (size_t index = 0; index < SPOTS; index++) {
    spots[index][0] = 5e5 + 4 * (index < 4 ? (double)(index % 2) : next_random(&random));
    spots[index][1] = 5e6 + 10 * (index < 4 ? index > 1 : next_random(&random));
  }
  const draped made = drape(*state, grid, spots[0], SPOTS);
  for (size_t index = 0; index < SPOTS; index++) {
    const double x = spots[index][0] - 5e5;
    const double y = spots[index][1] - 5e6;
    const double error = made.heights[index] - (3 + 2 * x - y + 0.5 * x * y);
    assert_between(error, index < 4 ? 0 : -4e-6, index < 4 ? 0 : 4e-6);
    assert_gradient(&made, index, 2 + 0.5 * y, -1 + 0.5 * x, 1e-6);
  }
  assert_true(made.missed == 0);
  strew_result_free(made.result);
  strew_result_free(grid);
}

static void no_data_is_a_hole_or_the_fallback_and_the_rim_holds(void **state) {
  strew_grid *grid = make_grid(*state, 3, 2, (float[]){5, 5, NAN, 5, 5, -3.4e38F});
  const double spots[] = {1.4, 0.5, -0.9, 1.9, 1.6, 0.9, 1.6, 0.1, -1.1, 0, 0, 1e300};
  draped made = drape(*state, grid, spots, 6);
  for (size_t index = 0; index < 6; index++) {
    assert_true(index < 2 ? made.heights[index] == 5 : isnan(made.heights[index]));
    assert_true(index < 2 ? made.slopes[index] == 0 : isnan(made.slopes[index]));
    assert_memory_equal(made.normals + 3 * index, ((float[]){0, 0, 1}), 12);
  }
  assert_true(made.missed == 4);
  strew_drape_params params = onto(grid);
  params.fallback = -2;
  made = drape_with(*state, NULL, made.result, params);
  assert_true(made.heights[0] == 5 && made.heights[5] == -2 && made.slopes[5] == 0);
  strew_result_free(made.result);
  strew_result_free(grid);
}

static void a_periodic_grid_of_levels_wraps(void **state) {
  strew_grid *grid = make_grid(*state, 4, 1, NULL);
  add_attribute(*state, &grid, "height", STREW_U16, 1, (uint16_t[]){60000, 7, 7, 20000});
  strew_domain domain = strew_rectangle(4, 1);
  domain.periodic = true;
  const draped made =
      drape_with(*state, &domain, make_points(*state, 2, 1, (double[]){3.75, 0.5}), onto(grid));
  assert_true(made.heights[0] == 50000);
  strew_result_free(made.result);
  strew_result_free(grid);
}

/* The highest triangle's height and gradient, or NaN. */
static void search(strew_context *context, const strew_mesh *mesh, const double *at,
                   double found[3]) {
  const double *vertices = strew_result_positions(context, mesh);
  const float *heights = strew_result_values(context, mesh, "height");
  const uint32_t *corners = strew_result_triangles(context, mesh);
  found[0] = NAN;
  for (size_t left = strew_result_triangle_count(mesh); left--; corners += 3) {
    const double *a = vertices + 2 * corners[0];
    const double *b = vertices + 2 * corners[1];
    const double *c = vertices + 2 * corners[2];
    const double area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const double s = ((at[0] - a[0]) * (c[1] - a[1]) - (at[1] - a[1]) * (c[0] - a[0])) / area;
    const double t = ((b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])) / area;
    const double to_b = (double)heights[corners[1]] - heights[corners[0]];
    const double to_c = (double)heights[corners[2]] - heights[corners[0]];
    const double height = heights[corners[0]] + s * to_b + t * to_c;
    if (s < 0 || t < 0 || s + t > 1 || height < found[0] || isnan(height))
      continue;
    found[0] = height;
    found[1] = (to_b * (c[1] - a[1]) - to_c * (b[1] - a[1])) / area;
    found[2] = (to_c * (b[0] - a[0]) - to_b * (c[0] - a[0])) / area;
  }
}

/* Clusters within clusters, which crowd the index's cells. */
static void scatter(double (*spots)[2], size_t count, uint64_t *random) {
  for (size_t index = 0; index < count; index++)
    for (int axis = 0; axis < 2; axis++)
      spots[index][axis] = 1000 + (next_random(random) - 0.3) * pow(0.02, (double)(index % 3));
}

static void assert_as_searched(strew_context *context, strew_mesh *mesh, size_t least_hits) {
  static double spots[SPOTS][2];
  uint64_t random = 3;
  const size_t count = strew_result_count(mesh);
  float heights[SPOTS];
  for (size_t index = 0; index < count; index++)
    heights[index] = index % 97 == 5 ? NAN : (float)next_random(&random);
  add_attribute(context, &mesh, "height", STREW_F32, 1, heights);
  scatter(spots, SPOTS, &random);
  const draped made = drape(context, mesh, spots[0], SPOTS);
  size_t hits = 0;
  for (size_t index = 0; index < SPOTS; index++) {
    double found[3] = {0};
    search(context, mesh, spots[index], found);
    assert_int_equal(!isnan(made.heights[index]), !isnan(found[0]));
    if (isnan(found[0]))
      continue;
    hits++;
    assert_between(made.heights[index] - found[0], -4e-8, 4e-8);
    assert_gradient(&made, index, found[1], found[2], 4e-7);
  }
  assert_in_range(hits, least_hits, SPOTS);
  assert_true(made.missed == (double)(SPOTS - hits));
  strew_result_free(made.result);
  strew_result_free(mesh);
}

static void uneven_meshes_and_heaps_of_slivers_are_met_exactly(void **state) {
  static double vertices[900][2];
  uint64_t random = 2;
  scatter(vertices, 900, &random);
  strew_points *points = make_points(*state, 2, 900, vertices[0]);
  const strew_triangulate_params params = strew_triangulate_defaults();
  strew_mesh *mesh;
  assert_ok(*state, strew_triangulate(*state, NULL, points, &params, &mesh));
  strew_result_free(points);
  assert_as_searched(*state, mesh, 1700);

  uint32_t corners[900];
  for (uint32_t index = 0; index < 900; index++) {
    corners[index] = index;
    for (int axis = 0; axis < 2; axis++)
      vertices[index][axis] = index % 3
                                  ? vertices[index - 1][axis] +
                                        (next_random(&random) - 0.5) * (index % 3 == 1 ? 1 : 0.03)
                                  : 999.7 + next_random(&random);
  }
  assert_as_searched(*state, make_mesh(*state, 900, vertices[0], 300, corners), 100);
}

static void no_spot_on_an_edge_or_a_vertex_falls_through(void **state) {
  const double corners[] = {5e5 + 0.1, 5e6,       5e5 + 1.3, 5e6 + 0.7,
                            5e5 + 0.3, 5e6 + 1.1, 5e5 - 1,   5e6};
  strew_mesh *mesh = make_mesh(*state, 4, corners, 3, (uint32_t[]){0, 1, 1, 0, 1, 2, 0, 2, 3});
  const float heights[] = {0.1F, 7.3F, -2.7F, 1e-3F};
  add_attribute(*state, &mesh, "height", STREW_F32, 1, heights);
  double spots[300][2];
  for (size_t index = 0; index < 300; index++)
    for (size_t axis = 0; axis < 2; axis++) {
      const double from = corners[2 * (index % 3) + axis];
      spots[index][axis] = from + (corners[2 * ((index + 1) % 3) + axis] - from) *
                                      (index < 3 ? 0 : (double)index / 300);
    }
  const draped made = drape(*state, mesh, spots[0], 300);
  assert_true(made.missed == 0);
  assert_memory_equal(made.heights, heights, 3 * sizeof(float));
  strew_result_free(made.result);
  strew_result_free(mesh);
}

static void points_in_space_drop_onto_the_top_of_a_solid(void **state) {
  strew_points *tips = make_points(*state, 3, 4, (double[]){0, 0, 1, 4, 0, 1, 0, 4, 1, 0, 0, 5});
  strew_mesh *solid;
  assert_ok(*state, strew_mesh_create(*state, tips, 4,
                                      (uint32_t[]){0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}, &solid));
  const draped made = drape_with(
      *state, NULL, make_points(*state, 3, 2, (double[]){1, 2, -9, 3, 3, 8}), onto(solid));
  assert_memory_equal(strew_result_positions(*state, made.result), ((double[]){1, 2, 2, 3, 3, 8}),
                      48);
  assert_gradient(&made, 0, -1, -1, 2e-7);
  strew_result_free(made.result);

  strew_drape_params params = onto(solid);
  params.resolution = (strew_numbers){1, {3}};
  const draped grid = drape_with(*state, NULL, NULL, params);
  assert_memory_equal(grid.heights + 6, ((float[]){5, 3, 1}), 12);
  assert_true(grid.heights[0] == 1 && grid.missed == 3);
  strew_result_free(grid.result);

  strew_result *none;
  params = onto(tips);
  assert_fails(*state, strew_drape(*state, NULL, tips, &params, &none), STREW_ERROR_INPUT,
               "triangulate the points first");
  strew_result_free(tips);
  strew_result_free(solid);
}

static void a_domain_like_a_grid_has_its_box_and_avoids_its_holes(void **state) {
  float heights[20 * 10] = {0};
  for (size_t index = 0; index < 200; index++)
    heights[index] = index % 20 > 12 && index / 20 < 4 ? NAN : 1;
  strew_grid *grid;
  assert_ok(*state, strew_grid_create(*state, &(strew_grid_shape){2, 20, 10, 1, {700, -50}, {2, 3}},
                                      &grid));
  add_attribute(*state, &grid, "height", STREW_F32, 1, heights);
  strew_domain domain = strew_domain_defaults();
  domain.like = grid;
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 0.7;
  params.outline = true;
  strew_points *points;
  assert_ok(*state, strew_sample(*state, &domain, &params, &points));
  const double *at = strew_result_positions(*state, points);
  double high[2] = {-INFINITY, -INFINITY};
  for (size_t index = 0; index < strew_result_count(points); index++, at += 2) {
    assert_true(at[0] >= 700 && at[1] >= -50 && (at[0] <= 724.001 || at[1] <= -34.999));
    high[0] = fmax(high[0], at[0]);
    high[1] = fmax(high[1], at[1]);
  }
  assert_between(high[0], 737.9, 738);
  assert_between(high[1], -23.1, -23);
  const draped made = drape_with(*state, NULL, points, onto(grid));
  assert_true(made.missed == 0);
  strew_result_free(made.result);
  domain.size = (strew_numbers){2, {1, 1}};
  assert_fails(*state, strew_sample(*state, &domain, &params, &points), STREW_ERROR_INPUT,
               "like gives the size");
  strew_result_free(grid);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_grid_is_blended_bilinearly_far_from_the_origin),
      cmocka_unit_test(no_data_is_a_hole_or_the_fallback_and_the_rim_holds),
      cmocka_unit_test(a_periodic_grid_of_levels_wraps),
      cmocka_unit_test(uneven_meshes_and_heaps_of_slivers_are_met_exactly),
      cmocka_unit_test(no_spot_on_an_edge_or_a_vertex_falls_through),
      cmocka_unit_test(points_in_space_drop_onto_the_top_of_a_solid),
      cmocka_unit_test(a_domain_like_a_grid_has_its_box_and_avoids_its_holes),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

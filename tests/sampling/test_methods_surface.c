/* Samples on meshes. */
#include <math.h>

#include "methods_oracles.h"

enum { MOST_TRIANGLES = 8192 };

/* Triangles that share no vertices. */
typedef struct soup {
  double corners[MOST_TRIANGLES][3][3];
  size_t count;
} soup;

static soup triangles;

static void add_triangle(const double a[3], const double b[3], const double c[3]) {
  for (int axis = 0; axis < 3; axis++) {
    triangles.corners[triangles.count][0][axis] = a[axis];
    triangles.corners[triangles.count][1][axis] = b[axis];
    triangles.corners[triangles.count][2][axis] = c[axis];
  }
  triangles.count++;
}

/* A 20 by 20 square from x = `left`, on the slope z = 0.75 y. */
static void add_slope(double left, int columns, int rows) {
  for (int row = 0; row < rows; row++)
    for (int column = 0; column < columns; column++) {
      const double x[2] = {left + 20.0 * column / columns, left + 20.0 * (column + 1) / columns};
      const double y[2] = {16.0 * row / rows, 16.0 * (row + 1) / rows};
      const double low[3] = {x[0], y[0], 0.75 * y[0]};
      const double high[3] = {x[1], y[1], 0.75 * y[1]};
      add_triangle(low, (double[]){x[1], y[0], low[2]}, high);
      add_triangle(low, high, (double[]){x[0], y[1], high[2]});
    }
}

static strew_mesh *make_mesh(strew_context *context) {
  static uint32_t indices[3 * MOST_TRIANGLES];
  for (uint32_t index = 0; index < 3 * triangles.count; index++)
    indices[index] = index;
  strew_points *vertices = NULL;
  strew_mesh *mesh = NULL;
  assert_ok(context, strew_points_create(context, 3, 3 * triangles.count,
                                         (const double *)triangles.corners, &vertices));
  assert_ok(context, strew_mesh_create(context, vertices, triangles.count, indices, &mesh));
  strew_result_free(vertices);
  return mesh;
}

static strew_points *sample_soup(strew_context *context, const strew_domain *domain,
                                 strew_sample_params params) {
  strew_mesh *mesh = make_mesh(context);
  params.surface = mesh;
  strew_points *points = sample_or_fail(context, domain, NULL, &params);
  strew_result_free(mesh);
  return points;
}

/* The farthest that a probe is from the points. A third of the probes are on edges. */
static double largest_gap(const point_view *view, size_t probes) {
  uint64_t state = 5;
  double largest = 0;
  for (size_t probe = 0; probe < probes; probe++) {
    double(*corners)[3] = triangles.corners[probe % triangles.count];
    const double s = probe / triangles.count % 3 ? sqrt(next_random(&state)) : 1;
    const double t = next_random(&state);
    double spot[3];
    for (int axis = 0; axis < 3; axis++)
      spot[axis] = corners[0][axis] + s * (corners[1][axis] - corners[0][axis] +
                                           t * (corners[2][axis] - corners[1][axis]));
    largest = fmax(largest, nearest_to(view, view->count, spot));
  }
  return largest;
}

static void crossing_triangles_are_covered(void **state) {
  uint64_t random = 2;
  for (int trial = 0; trial < 2; trial++) {
    triangles.count = 40;
    for (size_t index = 0; index < 9 * triangles.count; index++)
      ((double *)triangles.corners)[index] = 3e9 * trial + 6 * next_random(&random);
    strew_points *points = sample_soup(*state, NULL, method_params(STREW_SAMPLE_MAXIMAL, 1, 0));
    const point_view view = view_points(*state, points, NULL);
    assert_between(closest_pair_of(&view, view.count), 1, 1.01);
    assert_between(largest_gap(&view, 100000), 0.9, 1.001);
    strew_result_free(points);
  }
}

static void the_tessellation_leaves_no_trace(void **state) {
  triangles.count = 0;
  add_slope(0, 1, 1);
  add_slope(30, 50, 50);
  add_slope(60, 400, 1);
  for (int is_random = 0; is_random < 2; is_random++) {
    strew_points *points = sample_soup(*state, NULL,
                                       is_random ? method_params(STREW_SAMPLE_RANDOM, 0, 30000)
                                                 : method_params(STREW_SAMPLE_MAXIMAL, 0.25, 0));
    const point_view view = view_points(*state, points, NULL);
    const float *normals = strew_result_values(*state, points, "normal");
    double counts[3][2] = {{0}};
    for (size_t index = 0; index < view.count; index++) {
      const double *at = point_at(&view, index);
      counts[(int)(at[0] + 5) / 30][at[1] > 8]++;
      assert_between(at[2] - 0.75 * at[1], -1e-12, 1e-12);
      assert_between(normals[3 * index + 1], -0.600001, -0.599999);
      assert_between(normals[3 * index + 2], 0.799999, 0.800001);
    }
    /* Dart throwing packs 0.6966 to a square of the spacing, and a few more along edges. */
    for (int half = 0; half < 6; half++)
      assert_between(counts[half / 2][half % 2], is_random ? 4750 : 2220, is_random ? 5250 : 2310);
    strew_result_free(points);
  }
}

static void slivers_and_specks_are_covered(void **state) {
  triangles.count = 0;
  add_triangle((double[]){0, 0, 0}, (double[]){300, 0, 0}, (double[]){300, 1e-9, 0});
  add_triangle((double[]){0, 5, 0}, (double[]){100, 5, 1e-7}, (double[]){300, 5, 0});
  add_triangle((double[]){0, 9, 0}, (double[]){1e-9, 9, 0}, (double[]){0, 9, 1e-9});
  add_triangle((double[]){0, 0, 50}, (double[]){0, 0, 50}, (double[]){0, 0, 50});
  add_triangle((double[]){0, 0, 50}, (double[]){1, 1, 51}, (double[]){3, 3, 53});
  strew_points *points = sample_soup(*state, NULL, method_params(STREW_SAMPLE_MAXIMAL, 1, 0));
  const point_view view = view_points(*state, points, NULL);
  assert_between(closest_pair_of(&view, view.count), 1, 1.1);
  assert_between(nearest_to(&view, view.count, (double[]){0, 0, 50}), 49, 51);
  triangles.count = 3;
  assert_between(largest_gap(&view, 20000), 0.9, 1.001);
  strew_result_free(points);
}

static void count_is_exact(void **state) {
  static const strew_sample_method methods[] = {STREW_SAMPLE_MAXIMAL, STREW_SAMPLE_DART,
                                                STREW_SAMPLE_RELAXATION};
  static const int counts[] = {1, 2, 1000};
  triangles.count = 0;
  add_slope(0, 3, 2);
  for (size_t trial = 0; trial < 9; trial++) {
    const int count = counts[trial % 3];
    strew_points *points = sample_soup(*state, NULL, method_params(methods[trial / 3], 0, count));
    const point_view view = view_points(*state, points, NULL);
    const double spacing = reported_spacing(*state);
    assert_int_equal(view.count, count);
    assert_between(closest_pair_of(&view, view.count), spacing, INFINITY);
    if (count == 1000)
      assert_between(spacing / sqrt(0.4 * 2 / sqrt(3)), trial < 3 ? 0.76 : 0.62, 0.81);
    strew_result_free(points);
  }
}

static void classes_fields_and_fixed_points_leave_no_room(void **state) {
  triangles.count = 0;
  add_slope(0, 2, 3);
  strew_grid *step = float_image(*state, 2, 1, (float[]){0.5F, 4});
  strew_sample_class classes[2] = {strew_sample_class_defaults(), strew_sample_class_defaults()};
  classes[0].min_distance_field.grid = step;
  classes[1].min_distance = 9;
  classes[1].radius = 1;
  const double post[3] = {5, 8, 6};
  strew_points *fixed = NULL;
  assert_ok(*state, strew_points_create(*state, 3, 1, post, &fixed));
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 0, 0);
  params.classes = classes;
  params.class_count = 2;
  params.fixed = fixed;
  strew_points *points = sample_soup(*state, NULL, params);
  const point_view view = view_points(*state, points, NULL);
  assert_between(least_clearance(&view), 1, 1.01);
  assert_between(nearest_to(&view, view.count, post), 0.5, 1);
  uint64_t random = 9;
  for (int probe = 0; probe < 20000; probe++) {
    const double y = 16 * next_random(&random);
    const double spot[3] = {20 * next_random(&random), y, 0.75 * y};
    const double radius = spot[0] < 10 ? 0.25 : 2;
    bool is_covered = distance_in(&view, spot, post) <= 1.001 * (radius + 0.25);
    for (size_t index = 0; index < view.count && !is_covered; index++)
      is_covered =
          distance_in(&view, spot, point_at(&view, index)) <= 1.001 * (radius + view.radii[index]);
    assert_true(is_covered);
  }
  strew_result_free(points);
  strew_result_free(fixed);
  strew_result_free(step);
}

static void a_domain_cuts_and_wraps_a_surface(void **state) {
  triangles.count = 0;
  add_triangle((double[]){-1e6, -1e6, 2}, (double[]){1e6, -1e6, 2}, (double[]){0, 1e6, 2});
  strew_domain domain = box_domain(12, 9, 0);
  domain.periodic = true;
  strew_points *points = sample_soup(*state, &domain, method_params(STREW_SAMPLE_MAXIMAL, 1, 0));
  const point_view view = view_points(*state, points, &domain);
  assert_in_box(&view, &domain);
  assert_between(closest_pair_of(&view, view.count), 1, 1.05);
  uint64_t random = 4;
  for (int probe = 0; probe < 20000; probe++) {
    const double spot[3] = {12 * next_random(&random), 9 * next_random(&random), 2};
    assert_between(nearest_to(&view, view.count, spot), 0, 1.001);
  }
  strew_result_free(points);
}

static void terrain_as_input_is_a_surface(void **state) {
  strew_result *steps[3];
  assert_ok(*state, strew_points_create(*state, 2, 4, (double[]){0, 0, 9, 0, 0, 9, 9, 9}, steps));
  assert_ok(*state,
            strew_result_with_attribute(*state, steps[0], (strew_attribute){"height", STREW_F32, 1},
                                        (float[]){0, 18, 0, NAN}, &steps[1]));
  assert_ok(*state,
            strew_mesh_create(*state, steps[1], 2, (uint32_t[]){0, 1, 2, 2, 1, 3}, &steps[2]));
  strew_sample_params params = method_params(STREW_SAMPLE_MAXIMAL, 1, 0);
  strew_points *points = sample_or_fail(*state, NULL, steps[2], &params);
  const point_view view = view_points(*state, points, NULL);
  assert_between((double)view.count, 60, 85);
  for (size_t index = 0; index < view.count; index++)
    assert_between(point_at(&view, index)[2] - 2 * point_at(&view, index)[0], -1e-12, 1e-12);
  strew_result_free(points);

  params.min_distance = 1e-6;
  assert_fails(*state, strew_sample_from(*state, NULL, steps[2], &params, NULL), STREW_ERROR_INPUT,
               "would do");
  params.surface = steps[0];
  assert_fails(*state, strew_sample(*state, NULL, &params, NULL), STREW_ERROR_INPUT,
               "must be a mesh, not points");
  params.method = STREW_SAMPLE_BRIDSON;
  assert_fails(*state, strew_sample(*state, NULL, &params, NULL), STREW_ERROR_INPUT,
               "on a surface, method must be");
  for (size_t step = 0; step < 3; step++)
    strew_result_free(steps[step]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(crossing_triangles_are_covered),
      cmocka_unit_test(the_tessellation_leaves_no_trace),
      cmocka_unit_test(slivers_and_specks_are_covered),
      cmocka_unit_test(count_is_exact),
      cmocka_unit_test(classes_fields_and_fixed_points_leave_no_room),
      cmocka_unit_test(a_domain_cuts_and_wraps_a_surface),
      cmocka_unit_test(terrain_as_input_is_a_surface),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

/* subdivide, against areas, Euler's formula, linear attributes and the limit of Loop's rules. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

static const double octahedron[6][3] = {{1, 0, 0},  {0, 1, 0}, {-1, 0, 0},
                                        {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
static const uint32_t faces[24] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4,
                                   1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5};

static strew_mesh *make_mesh(strew_context *context, int dimensions, size_t count,
                             const double *positions, size_t triangles, const uint32_t *corners) {
  strew_points *points = NULL;
  strew_mesh *mesh = NULL;
  assert_ok(context, strew_points_create(context, dimensions, count, positions, &points));
  assert_ok(context, strew_mesh_create(context, points, triangles, corners, &mesh));
  strew_result_free(points);
  return mesh;
}

static strew_mesh *with(strew_context *context, strew_mesh *mesh, strew_attribute attribute,
                        const void *values) {
  strew_mesh *richer = NULL;
  assert_ok(context, strew_result_with_attribute(context, mesh, attribute, values, &richer));
  strew_result_free(mesh);
  return richer;
}

static strew_subdivide_params asking(strew_subdivide_method method, int levels, double max_edge) {
  strew_subdivide_params params = strew_subdivide_defaults();
  params.method = method;
  params.levels = levels;
  params.max_edge = max_edge;
  return params;
}

/* Frees `mesh`. */
static strew_mesh *finer(strew_context *context, strew_mesh *mesh, strew_subdivide_params params) {
  strew_mesh *result = NULL;
  assert_ok(context, strew_subdivide(context, mesh, &params, &result));
  strew_result_free(mesh);
  return result;
}

typedef struct solid {
  double volume, longest;
} solid;

/* Fails unless every edge is used once in each direction, and the surface is a sphere's kin. */
static solid measure_closed(strew_context *context, const strew_mesh *mesh) {
  const size_t count = strew_result_count(mesh), triangles = strew_result_triangle_count(mesh);
  const double *positions = strew_result_positions(context, mesh);
  const uint32_t *corners = strew_result_triangles(context, mesh);
  uint8_t *uses = test_calloc(count, count);
  solid found = {0};
  for (size_t side = 0; side < 3 * triangles; side++) {
    const size_t first = side - side % 3, from = corners[side],
                 to = corners[first + (side + 1) % 3];
    const double *a = positions + 3 * from, *b = positions + 3 * to;
    const double *c = positions + 3 * (size_t)corners[first + (side + 2) % 3];
    uses[from * count + to]++;
    found.volume += (a[0] * b[1] - a[1] * b[0]) * c[2] / 6;
    found.longest = fmax(found.longest, hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]));
  }
  for (size_t pair = 0; pair < count * count; pair++)
    if (uses[pair] && (uses[pair] > 1 || !uses[pair % count * count + pair / count]))
      fail_msg("the edge from %zu to %zu is open or doubled", pair / count, pair % count);
  test_free(uses);
  assert_int_equal(2 * count, triangles + 4);
  return found;
}

static void flat_keeps_the_shape_and_leaves_no_crack(void **state) {
  uint64_t random = 1;
  for (int trial = 0; trial < 20; trial++) {
    double positions[6][3];
    for (size_t vertex = 0; vertex < 6; vertex++) {
      const double reach = 0.02 + 3 * next_random(&random) * next_random(&random);
      for (size_t axis = 0; axis < 3; axis++)
        positions[vertex][axis] = octahedron[vertex][axis] * reach;
    }
    strew_mesh *mesh = make_mesh(*state, 3, 6, positions[0], 8, faces);
    const solid before = measure_closed(*state, mesh);
    const double limit = before.longest / (trial + 0.5);
    mesh = finer(*state, mesh,
                 asking(STREW_SUBDIVIDE_FLAT, trial == 1 ? 3 : 0, trial == 1 ? 0 : limit));
    const solid after = measure_closed(*state, mesh);
    assert_between(after.volume / before.volume, 1 - 1e-12, 1 + 1e-12);
    assert_memory_equal(strew_result_positions(*state, mesh), positions, sizeof positions);
    if (trial < 2)
      assert_int_equal(strew_result_triangle_count(mesh), trial ? 8 * 64 : 8);
    else
      assert_between(after.longest, limit / 2, limit * (1 + 1e-12));
    strew_result_free(mesh);
  }
}

static void loop_reaches_its_limit_across_seams(void **state) {
  double apart[24][3];
  uint32_t corners[24];
  for (uint32_t corner = 0; corner < 24; corner++) {
    memcpy(apart[corner], octahedron[faces[corner]], sizeof *apart);
    corners[corner] = corner;
  }
  strew_mesh *mesh = finer(*state, make_mesh(*state, 3, 24, apart[0], 8, corners),
                           asking(STREW_SUBDIVIDE_LOOP, 0, 0.06));
  assert_int_equal(strew_result_triangle_count(mesh), 8 * 256);
  assert_between(measure_closed(*state, mesh).longest, 0.03, 0.06);
  /* A corner's limit is halfway to its neighbours' mean, and each level leaves 1/4 of the way. */
  assert_between(strew_result_positions(*state, mesh)[0] - 0.5 - 0.5 / 256, -1e-15, 1e-15);
  strew_result_free(mesh);
}

/* A square of four triangles, and one more whose tip has no height. */
static strew_mesh *make_terrain(strew_context *context) {
  strew_mesh *mesh = make_mesh(context, 2, 6, (double[]){0, 0, 8, 0, 8, 8, 0, 8, 3, 4, 4, -9}, 5,
                               (uint32_t[]){0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 1, 0, 5});
  mesh = with(context, mesh, (strew_attribute){"height", STREW_F32, 1},
              (float[]){0, 8, 24, 16, 11, NAN});
  mesh = with(context, mesh, (strew_attribute){"id", STREW_U64, 1},
              (uint64_t[]){~0ULL, ~1ULL, ~2ULL, ~3ULL, ~4ULL, 0});
  mesh = with(
      context, mesh, (strew_attribute){"color", STREW_U8, 4},
      (uint8_t[6][4]){
          {0, 0, 0, 255}, {240, 0, 0, 255}, {240, 0, 0, 255}, {0, 0, 0, 255}, {90, 0, 0, 255}});
  return with(context, mesh, (strew_attribute){"normal", STREW_F32, 3},
              (float[6][3]){{1, 0, 0}, {0, 1, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 1}});
}

static void attributes_follow_the_surface(void **state) {
  for (strew_subdivide_method method = STREW_SUBDIVIDE_FLAT; method <= STREW_SUBDIVIDE_LOOP;
       method++) {
    strew_mesh *mesh = finer(*state, make_terrain(*state), asking(method, 2, 0));
    assert_int_equal(strew_result_triangle_count(mesh), 4 * 16);
    const double *at = strew_result_positions(*state, mesh);
    const float *heights = strew_result_values(*state, mesh, "height");
    const float *normals = strew_result_values(*state, mesh, "normal");
    const uint8_t *colors = strew_result_values(*state, mesh, "color");
    const uint64_t *ids = strew_result_values(*state, mesh, "id");
    for (size_t vertex = 0; vertex < strew_result_count(mesh); vertex++) {
      const float *normal = normals + 3 * vertex;
      assert_between(heights[vertex] - at[2 * vertex] - 2 * at[2 * vertex + 1], -1e-5, 1e-5);
      assert_between(colors[4 * vertex] - 30 * at[2 * vertex], -0.5, 0.5);
      assert_int_equal(colors[4 * vertex + 3], 255);
      assert_between(hypotf(hypotf(normal[0], normal[1]), normal[2]), 0.99999, 1.00001);
      assert_true(vertex < 5 ? ~ids[vertex] == vertex : ~ids[vertex] < 5);
    }
    /* Loop's border is a cubic B-spline: 0, 1, 1.25 and so on to 4/3. */
    assert_true(at[0] == (method ? 1.25 : 0) && at[1] == at[0]);
    strew_result_free(mesh);
  }
}

static void mistakes_are_named(void **state) {
  strew_mesh *mesh = make_mesh(*state, 3, 6, octahedron[0], 8, faces), *result = NULL;
  const struct {
    strew_subdivide_params params;
    const char *message;
  } cases[] = {{asking(STREW_SUBDIVIDE_FLAT, 2, 0.1), "not both"},
               {asking(STREW_SUBDIVIDE_FLAT, 14, 0), "levels would make about 2.15e+09"},
               {asking(STREW_SUBDIVIDE_LOOP, 0, 1e-6), "max_edge would make about"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++)
    assert_fails(*state, strew_subdivide(*state, mesh, &cases[index].params, &result),
                 STREW_ERROR_INPUT, cases[index].message);
  strew_result_free(mesh);
  assert_ok(*state, strew_points_create(*state, 3, 6, octahedron[0], &mesh));
  assert_fails(*state, strew_subdivide(*state, mesh, NULL, &result), STREW_ERROR_INPUT,
               "needs a mesh, but gets points");
  strew_result_free(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(flat_keeps_the_shape_and_leaves_no_crack),
      cmocka_unit_test(loop_reaches_its_limit_across_seams),
      cmocka_unit_test(attributes_follow_the_surface),
      cmocka_unit_test(mistakes_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* Triangles against bare Qhull and brute force, and what an outline promises. */
#include <libqhull_r/qhull_ra.h>

#include "support.h"

typedef struct mesh_view {
  strew_mesh *mesh;
  size_t count, triangle_count;
  const double *positions;
  const uint32_t *corners;
} mesh_view;

static strew_status try_mesh(strew_context *context, const strew_points *points,
                             strew_triangulate_engine engine, strew_mesh **mesh) {
  strew_triangulate_params params = strew_triangulate_defaults();
  params.engine = engine;
  return strew_triangulate(context, NULL, points, &params, mesh);
}

static mesh_view mesh_of(strew_context *context, const strew_points *points,
                         strew_triangulate_engine engine) {
  strew_mesh *mesh = NULL;
  assert_ok(context, try_mesh(context, points, engine, &mesh));
  return (mesh_view){mesh, strew_result_count(mesh), strew_result_triangle_count(mesh),
                     strew_result_positions(context, mesh), strew_result_triangles(context, mesh)};
}

static mesh_view sampled_mesh(strew_context *context, const strew_domain *domain, double distance,
                              uint64_t seed, bool has_outline) {
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = distance;
  params.seed = seed;
  params.outline = has_outline;
  strew_points *points = NULL;
  assert_ok(context, strew_sample(context, domain, &params, &points));
  const mesh_view view = mesh_of(context, points, STREW_TRIANGULATE_KERNEL);
  const mesh_view other = mesh_of(context, points, STREW_TRIANGULATE_QHULL);
  assert_int_equal(view.triangle_count, other.triangle_count);
  assert_memory_equal(view.corners, other.corners, view.triangle_count * 3 * sizeof(uint32_t));
  strew_result_free(other.mesh);
  strew_result_free(points);
  return view;
}

static const double *corner_of(const mesh_view *view, size_t triangle, size_t corner) {
  return view->positions + 2 * (size_t)view->corners[3 * triangle + corner % 3];
}

/* Returns the area, and fails unless every triangle turns left and has no angle under `degrees`. */
static double check_triangles(const mesh_view *view, double degrees) {
  double area = 0;
  for (size_t index = 0; index < 3 * view->triangle_count; index++) {
    const double *a = corner_of(view, index / 3, index);
    const double *b = corner_of(view, index / 3, index + 1);
    const double *c = corner_of(view, index / 3, index + 2);
    const double cross = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const double dot = (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
    assert_true(cross > 0);
    assert_between(atan2(cross, dot) * 57.29577951, degrees, 180);
    area += cross / 6;
  }
  return area;
}

/* The same for any order of triangles and corners. */
static uint64_t mark_of(uint64_t a, uint64_t b, uint64_t c) {
  uint64_t states[3] = {a, b, c};
  uint64_t mark = 1;
  for (int corner = 0; corner < 3; corner++)
    mark *= (uint64_t)(next_random(&states[corner]) * 0x1p53) | 1;
  return mark;
}

static void assert_as_bare_qhull(const mesh_view *view) {
  double *copy = test_malloc(view->count * 2 * sizeof *copy);
  for (size_t index = 0; index < 2 * view->count; index++)
    copy[index] = view->positions[index] - view->positions[index % 2];
  qhT state;
  qhT *qh = &state;
  qh_zero(qh, stderr);
  assert_int_equal(
      qh_new_qhull(qh, 2, (int)view->count, copy, False, (char[]){"qhull d Qbb Qt"}, NULL, stderr),
      0);
  uint64_t balance = 0;
  for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
    uint64_t corners[3];
    for (int corner = 0; corner < 3; corner++)
      corners[corner] =
          (uint64_t)qh_pointid(qh, ((vertexT *)SETelem_(facet->vertices, corner))->point);
    balance += facet->upperdelaunay ? 0 : mark_of(corners[0], corners[1], corners[2]);
  }
  for (const uint32_t *at = view->corners; at < view->corners + 3 * view->triangle_count; at += 3)
    balance -= mark_of(at[0], at[1], at[2]);
  int unfreed[2];
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, unfreed, unfreed + 1);
  test_free(copy);
  assert_int_equal(balance, 0);
}

static void a_samples_triangles_are_qhulls(void **state) {
  for (uint64_t seed = 0; seed < 60; seed++) {
    strew_domain domain = seed < 3    ? strew_rectangle(90, 70)
                          : seed < 10 ? strew_rectangle(200, 1.5)
                                      : strew_rectangle(4.5, 9);
    domain.origin = (strew_numbers){2, {seed % 2 ? 5e5 : -3, seed % 2 ? 5e6 : -3}};
    const mesh_view view = sampled_mesh(*state, &domain, 1, seed, false);
    check_triangles(&view, 0);
    assert_as_bare_qhull(&view);
    strew_result_free(view.mesh);
  }
}

static void an_outline_covers_the_box_with_no_sliver(void **state) {
  uint64_t random = 1;
  for (uint64_t seed = 0; seed < 600; seed++) {
    const double most = seed < 10 ? 50 : seed < 300 ? 6 : 1.3;
    strew_domain domain =
        strew_rectangle(1.01 + most * next_random(&random), 1.01 + most * next_random(&random));
    domain.origin = (strew_numbers){1, {seed % 3 ? 0 : -77.7}};
    const mesh_view view = sampled_mesh(*state, &domain, 1, seed, true);
    assert_between(check_triangles(&view, 20) / domain.size.values[0] / domain.size.values[1],
                   1 - 1e-12, 1 + 1e-12);
    strew_result_free(view.mesh);
  }
}

/* Every centroid is on land, and the area is within 2% of the land's. */
static void check_coast(strew_context *context, const char *path) {
  strew_read_params file = strew_read_defaults();
  file.path = path;
  strew_grid *mask = NULL;
  assert_ok(context, strew_read(context, &file, &mask));
  const uint8_t *pixels = strew_result_values(context, mask, "height");
  strew_domain domain = strew_domain_defaults();
  domain.mask = mask;
  const mesh_view view = sampled_mesh(context, &domain, 4, 1, true);
  double land = 0;
  for (size_t pixel = 0; pixel < 2048 * 2048; pixel++)
    land += pixels[pixel] > 127;
  assert_between(check_triangles(&view, 29) / land, 0.98, 1.02);
  for (size_t index = 0; index < view.triangle_count; index++) {
    double sum[2] = {0};
    for (size_t number = 0; number < 6; number++)
      sum[number % 2] += corner_of(&view, index, number / 2)[number % 2];
    /* One on the very edge of a pixel may be counted to either side. */
    int on_land = 0;
    for (int nudge = 0; nudge < 4; nudge++)
      on_land += pixels[(2047 - (size_t)(sum[1] / 3 + (nudge & 2 ? 1e-4 : -1e-4))) * 2048 +
                        (size_t)(sum[0] / 3 + (nudge & 1 ? 1e-4 : -1e-4))];
    assert_true(on_land > 0);
  }
  strew_result_free(view.mesh);
  strew_result_free(mask);
}

static void the_islands_mesh_meets_its_coast(void **state) {
  check_coast(*state, source_path("configs/coast.png"));
}

static void real_coasts_are_met(void **state) {
  check_coast(*state, data_path("masks/japan.png"));
  check_coast(*state, data_path("masks/south-africa.png"));
}

static strew_status mesh_positions(strew_context *context, const double *positions, size_t count,
                                   strew_mesh **mesh) {
  strew_points *points = NULL;
  assert_ok(context, strew_points_create(context, 2, count, positions, &points));
  const strew_status status = try_mesh(context, points, STREW_TRIANGULATE_AUTO, mesh);
  strew_result_free(points);
  return status;
}

/* Returns the number of triangles. */
static size_t check_points(strew_context *context, const double *positions, size_t count,
                           size_t distinct) {
  strew_mesh *mesh = NULL;
  assert_ok(context, mesh_positions(context, positions, count, &mesh));
  const mesh_view view = {mesh, count, strew_result_triangle_count(mesh), positions,
                          strew_result_triangles(context, mesh)};
  check_triangles(&view, 0);
  bool is_used[512] = {0};
  for (size_t index = 0; index < 3 * view.triangle_count; index++) {
    distinct -= !is_used[view.corners[index]];
    is_used[view.corners[index]] = true;
  }
  assert_int_equal(distinct, 0);
  strew_result_free(mesh);
  return view.triangle_count;
}

static void awkward_points_are_all_vertices(void **state) {
  double positions[2 * 512];
  assert_int_equal(check_points(*state, (const double[]){0, 0, 1, 0, 1, 1, 0, 1}, 4, 4), 2);
  for (int is_far = 0; is_far < 2; is_far++) {
    for (int index = 0; index < 200; index++)
      positions[index] =
          (index % 2 ? index / 20 : index / 2 % 10) * 0.1 + is_far * (index % 2 ? 5e6 : 5e5);
    assert_int_equal(check_points(*state, positions, 100, 100), 162);
  }
  memcpy(positions + 200, positions, 14 * sizeof *positions);
  assert_int_equal(check_points(*state, positions, 107, 100), 162);
  assert_string_equal(strew_last_report(*state)->figures[0].name, "duplicates");
  assert_true(strew_last_report(*state)->figures[0].value == 7);

  uint64_t random = 2;
  for (int index = 0; index < 600; index++)
    positions[index] = next_random(&random) * (index < 200 && index % 2 ? 1e-13 : 1);
  check_points(*state, positions, 300, 300);
  for (int index = 0; index < 600; index++)
    positions[index] = index < 2 ? 1e7 : next_random(&random) * 0.01;
  check_points(*state, positions, 300, 300);
}

static void points_that_make_no_triangle_are_refused(void **state) {
  strew_mesh *mesh = NULL;
  static const double line[] = {0, 0, 1, 2, 3, 6, 3, 6};
  assert_fails(*state, mesh_positions(*state, line, 4, &mesh), STREW_ERROR_INPUT, "on one line");
  assert_fails(*state, mesh_positions(*state, line, 2, &mesh), STREW_ERROR_INPUT, "three points");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_samples_triangles_are_qhulls),
      cmocka_unit_test(an_outline_covers_the_box_with_no_sliver),
      cmocka_unit_test(the_islands_mesh_meets_its_coast),
      cmocka_unit_test(real_coasts_are_met),
      cmocka_unit_test(awkward_points_are_all_vertices),
      cmocka_unit_test(points_that_make_no_triangle_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

/* `triangulate` on 3D points. */
#include "oracle.h"

#include <math.h>
#include <string.h>

enum { MOST_POINTS = 21000 };

static double places[MOST_POINTS][3];

static strew_status try_fill(strew_context *context, const strew_domain *domain, size_t count,
                             strew_triangulate_engine engine, strew_mesh **mesh) {
  strew_points *points;
  assert_ok(context, strew_points_create(context, 3, count, places[0], &points));
  strew_triangulate_params params = strew_triangulate_defaults();
  params.engine = engine;
  const strew_status status = strew_triangulate(context, domain, points, &params, mesh);
  strew_result_free(points);
  return status;
}

static strew_mesh *fill(strew_context *context, size_t count) {
  strew_mesh *mesh;
  assert_ok(context, try_fill(context, NULL, count, STREW_TRIANGULATE_AUTO, &mesh));
  return mesh;
}

static double figure(strew_context *context, const char *name) {
  const strew_step_report *report = strew_last_report(context);
  for (size_t index = 0; index < report->figure_count; index++)
    if (strcmp(report->figures[index].name, name) == 0)
      return report->figures[index].value;
  return -1;
}

static size_t scatter(size_t count, double side, uint64_t seed) {
  for (size_t index = 0; index < 3 * count; index++)
    places[index / 3][index % 3] = floor(side * next_random(&seed));
  return count;
}

static size_t lay_lattice(size_t side) {
  for (size_t point = 0; point < side * side * side; point++)
    for (size_t axis = 0, rest = point; axis < 3; axis++, rest /= side)
      places[point][axis] = (double)(rest % side);
  return side * side * side;
}

/* Frees the second. */
static void assert_same_cells(strew_context *context, const strew_mesh *one, strew_mesh *other) {
  const size_t count = strew_result_tetrahedron_count(one);
  assert_int_equal(strew_result_tetrahedron_count(other), count);
  assert_memory_equal(strew_result_tetrahedra(context, one),
                      strew_result_tetrahedra(context, other), 16 * count);
  strew_result_free(other);
}

static void scattered_points_give_qhulls_delaunay_mesh(void **state) {
  for (size_t count = 4; count < 700; count += count / 2) {
    strew_mesh *mesh = fill(*state, scatter(count, 65536, count));
    assert_true(figure(*state, "from_qhull") == 1);
    check_solid(*state, mesh);
    check_delaunay(*state, mesh);
    strew_result_free(mesh);
  }
}

static void ties_and_duplicates_give_a_delaunay_mesh(void **state) {
  for (uint64_t seed = 0; seed < 150; seed++) {
    strew_mesh *mesh = fill(*state, scatter(12 + seed, (double)(3 + seed % 7), seed));
    check_solid(*state, mesh);
    check_delaunay(*state, mesh);
    strew_result_free(mesh);
  }
}

static void points_on_one_sphere_or_on_two_lines_give_a_delaunay_mesh(void **state) {
  size_t count = 0;
  for (int x = -18; x <= 18; x++)
    for (int y = -18; y <= 18; y++)
      for (int z = -18; z <= 18; z++)
        if (x * x + y * y + z * z == 314)
          memcpy(places[count++], (double[]){x, y, z}, sizeof *places);
  strew_mesh *mesh = fill(*state, count);
  assert_int_equal(strew_result_triangle_count(mesh), 2 * count - 4);
  check_solid(*state, mesh);
  check_delaunay(*state, mesh);
  strew_result_free(mesh);

  /* Each stretch of one line makes a tetrahedron with each of the other. */
  for (int point = 0; point < 80; point++)
    memcpy(places[point], (double[]){point < 40 ? point : 7, point < 40 ? 50 : point, point >= 40},
           sizeof *places);
  mesh = fill(*state, 80);
  assert_int_equal(strew_result_tetrahedron_count(mesh), 39 * 39);
  check_delaunay(*state, mesh);
  strew_result_free(mesh);
}

static void a_lattice_is_filled_exactly_and_duplicates_are_counted(void **state) {
  const size_t count = lay_lattice(6);
  memcpy(places[count], places[0], 5 * sizeof *places);
  strew_mesh *mesh = fill(*state, count + 5);
  assert_true(figure(*state, "duplicates") == 5);
  assert_int_equal(strew_result_tetrahedron_count(mesh), 6 * 125);
  assert_int_equal(strew_result_triangle_count(mesh), 12 * 25);
  assert_between(check_solid(*state, mesh), 125 - 1e-9, 125 + 1e-9);
  check_delaunay(*state, mesh);
  strew_result_free(mesh);
}

/* Turns and scales by a quaternion. A whole one keeps whole numbers whole. */
static void turn(size_t count, double w, double x, double y, double z) {
  const double matrix[3][3] = {
      {w * w + x * x - y * y - z * z, 2 * (x * y - w * z), 2 * (x * z + w * y)},
      {2 * (x * y + w * z), w * w - x * x + y * y - z * z, 2 * (y * z - w * x)},
      {2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z}};
  for (size_t point = 0; point < count; point++) {
    double turned[3] = {0};
    for (size_t term = 0; term < 9; term++)
      turned[term / 3] += matrix[term / 3][term % 3] * places[point][term % 3];
    memcpy(places[point], turned, sizeof turned);
  }
}

static void ties_are_exact_at_any_scale_and_place(void **state) {
  const size_t count = lay_lattice(5);
  strew_mesh *plain = fill(*state, count);
  turn(count, 9876543, -7654321, 5555557, 3141593);
  assert_same_cells(*state, plain, fill(*state, count));
  static const double changes[][2] = {{0x1p-900, 0}, {0x1p900, 0}, {0.125, 5e9}};
  for (size_t change = 0; change < COUNT_OF(changes); change++) {
    for (size_t index = 3 * lay_lattice(5); index-- > 0;)
      places[index / 3][index % 3] =
          places[index / 3][index % 3] * changes[change][0] + changes[change][1];
    assert_same_cells(*state, plain, fill(*state, count));
  }
  strew_result_free(plain);
}

static void a_lattice_that_rounding_has_bent_is_filled(void **state) {
  const size_t count = lay_lattice(9);
  turn(count, sqrt(0.4), sqrt(0.3), sqrt(0.2), sqrt(0.1));
  strew_mesh *mesh = fill(*state, count);
  assert_between(check_solid(*state, mesh), 512 - 1e-9, 512 + 1e-9);
  strew_result_free(mesh);
}

static void many_points_go_in_one_by_one_and_agree_with_qhull(void **state) {
  strew_mesh *own = fill(*state, scatter(MOST_POINTS, 0x1p50, 1)), *qhulls;
  assert_true(figure(*state, "from_qhull") == 0);
  assert_ok(*state, try_fill(*state, NULL, MOST_POINTS, STREW_TRIANGULATE_QHULL, &qhulls));
  assert_true(figure(*state, "from_qhull") == 1);
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(*state, strew_result_digest(*state, own, digests[0]));
  assert_ok(*state, strew_result_digest(*state, qhulls, digests[1]));
  assert_string_equal(digests[0], digests[1]);
  assert_same_cells(*state, own, qhulls);
  strew_result_free(own);
}

static void the_digest_covers_the_tetrahedra_and_steps_pass_them_on(void **state) {
  strew_mesh *solid = fill(*state, scatter(30, 1000, 2)), *shell, *raised;
  assert_ok(*state, strew_mesh_create(*state, solid, strew_result_triangle_count(solid),
                                      strew_result_triangles(*state, solid), &shell));
  assert_int_equal(strew_result_tetrahedron_count(shell), 0);
  assert_null(strew_result_tetrahedra(*state, shell));
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(*state, strew_result_digest(*state, solid, digests[0]));
  assert_ok(*state, strew_result_digest(*state, shell, digests[1]));
  assert_string_not_equal(digests[0], digests[1]);
  strew_noise_params noise = strew_noise_defaults();
  noise.wavelength = 100;
  assert_ok(*state, strew_noise(*state, NULL, solid, &noise, &raised));
  assert_same_cells(*state, solid, raised);
  strew_result_free(solid);
  strew_result_free(shell);
}

static void a_region_or_a_mask_cuts_the_solid(void **state) {
  const size_t count = lay_lattice(17);
  strew_region ring = strew_region_defaults();
  ring.shape = STREW_REGION_RING;
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){3, {16, 16, 16}};
  domain.region = &ring;
  strew_mesh *mesh;
  assert_ok(*state, try_fill(*state, &domain, count, STREW_TRIANGULATE_AUTO, &mesh));
  assert_between(check_solid(*state, mesh) / (4 * M_PI / 3 * (512 - 64)), 0.98, 1.02);
  strew_result_free(mesh);
  ring.center = (strew_numbers){3, {12, 12, 12}};
  ring.radius = 2;
  assert_fails(*state, try_fill(*state, &domain, 2 * 17 * 17, STREW_TRIANGULATE_AUTO, &mesh),
               STREW_ERROR_INPUT, "no tetrahedron of the 578 points lies inside");

  strew_grid *blank, *mask;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){2, 2, 2, 1, {0}, {1, 1}}, &blank));
  assert_ok(*state,
            strew_result_with_attribute(*state, blank, (strew_attribute){"height", STREW_U8, 1},
                                        (uint8_t[]){255, 0, 255, 255}, &mask));
  domain = strew_rectangle(4, 4);
  domain.mask = mask;
  assert_ok(*state, try_fill(*state, &domain, lay_lattice(5), STREW_TRIANGULATE_AUTO, &mesh));
  assert_between(check_solid(*state, mesh), 48 - 1e-9, 48 + 1e-9);
  strew_result_free(mesh);
  strew_result_free(mask);
  strew_result_free(blank);
}

static void points_that_span_no_volume_are_refused(void **state) {
  lay_lattice(10);
  static const struct {
    size_t count;
    const char *cause;
  } cases[] = {{0, "but there are 0"}, {3, "four points"}, {10, "on one line"}, {100, "one plane"}};
  strew_mesh *mesh;
  for (int is_turned = 0; is_turned < 2; is_turned++) {
    for (size_t index = 0; index < COUNT_OF(cases); index++)
      assert_fails(*state,
                   try_fill(*state, NULL, cases[index].count, STREW_TRIANGULATE_AUTO, &mesh),
                   STREW_ERROR_INPUT, cases[index].cause);
    turn(100, 0.7, 0.3, 0.2, 0.1);
  }
  assert_fails(*state, try_fill(*state, NULL, scatter(9, 1, 1), STREW_TRIANGULATE_AUTO, &mesh),
               STREW_ERROR_INPUT, "at one place");
  assert_fails(*state, try_fill(*state, NULL, lay_lattice(2), STREW_TRIANGULATE_KERNEL, &mesh),
               STREW_ERROR_INPUT, "2D points only");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(scattered_points_give_qhulls_delaunay_mesh),
      cmocka_unit_test(ties_and_duplicates_give_a_delaunay_mesh),
      cmocka_unit_test(points_on_one_sphere_or_on_two_lines_give_a_delaunay_mesh),
      cmocka_unit_test(a_lattice_is_filled_exactly_and_duplicates_are_counted),
      cmocka_unit_test(ties_are_exact_at_any_scale_and_place),
      cmocka_unit_test(a_lattice_that_rounding_has_bent_is_filled),
      cmocka_unit_test(many_points_go_in_one_by_one_and_agree_with_qhull),
      cmocka_unit_test(the_digest_covers_the_tetrahedra_and_steps_pass_them_on),
      cmocka_unit_test(a_region_or_a_mask_cuts_the_solid),
      cmocka_unit_test(points_that_span_no_volume_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

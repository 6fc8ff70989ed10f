/* `triangulate` in regions, and in masks with a varying spacing. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "shapes.h"

typedef struct triangle {
  double x[3], y[3];
} triangle;

typedef struct triangle_list {
  triangle *at;
  size_t count;
  double area;
} triangle_list;

/* Frees the points. The caller frees the list. */
static triangle_list triangulated(strew_context *context, const strew_domain *domain,
                                  strew_points *points) {
  strew_mesh *mesh = NULL;
  assert_ok(context, strew_triangulate(context, domain, points, NULL, &mesh));
  const double *positions = strew_result_positions(context, mesh);
  const uint32_t *corners = strew_result_triangles(context, mesh);
  triangle_list list = {.count = strew_result_triangle_count(mesh)};
  list.at = calloc(list.count, sizeof *list.at);
  for (triangle *own = list.at; own < list.at + list.count; own++) {
    for (int corner = 0; corner < 3; corner++, corners++) {
      own->x[corner] = positions[2 * *corners];
      own->y[corner] = positions[2 * *corners + 1];
    }
    list.area += ((own->x[1] - own->x[0]) * (own->y[2] - own->y[0]) -
                  (own->y[1] - own->y[0]) * (own->x[2] - own->x[0])) /
                 2;
  }
  strew_result_free(mesh);
  strew_result_free(points);
  return list;
}

static strew_points *sampled(strew_context *context, const strew_domain *domain, double distance) {
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = distance;
  strew_points *points = NULL;
  assert_ok(context, strew_sample(context, domain, &params, &points));
  return points;
}

/* Whether an edge of the triangle crosses the line x = `x` between two heights. */
static bool crosses(const triangle *own, double x, double bottom, double top) {
  for (int a = 0, b = 2; a < 3; b = a++) {
    const double y =
        own->y[a] + (own->y[b] - own->y[a]) * (x - own->x[a]) / (own->x[b] - own->x[a]);
    if ((own->x[a] < x) != (own->x[b] < x) && y > bottom && y < top)
      return true;
  }
  return false;
}

static void the_corners_of_a_polygon_give_its_area(void **state) {
  static const double corners[] = {0, 0, 9, 0, 9, 4, 5, 4, 4, 9, 0, 9, 1, 1, 3, 1, 3, 3, 1, 3};
  strew_points *polygon = points_of(*state, 2, 6, corners);
  strew_points *hole = points_of(*state, 2, 4, corners + 12);
  const strew_region region = {sizeof region, .polygon = polygon, .holes = hole};
  const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
  const triangle_list list = triangulated(*state, &domain, points_of(*state, 2, 10, corners));
  assert_int_equal(list.count, 10);
  assert_between(list.area, 54.5 - 1e-9, 54.5 + 1e-9);
  free(list.at);
  strew_result_free(polygon);
  strew_result_free(hole);
}

static void points_on_a_ring_are_joined_along_both_circles(void **state) {
  double positions[2 * 120];
  for (size_t point = 0; point < 120; point++) {
    positions[2 * point] = (point < 60 ? 10 : 9) * cos(2 * M_PI * (double)point / 60);
    positions[2 * point + 1] = (point < 60 ? 10 : 9) * sin(2 * M_PI * (double)point / 60);
  }
  const strew_region region = {sizeof region, .radius = 10, .inner_radius = 9};
  const strew_domain domain = domain_with(&region, 0, 0, 0, 0);
  const triangle_list list = triangulated(*state, &domain, points_of(*state, 2, 120, positions));
  assert_int_equal(list.count, 120);
  assert_between(list.area / (19 * M_PI), 0.998, 1);
  free(list.at);
}

/* A square with a slit a fiftieth of the spacing wide, and a square hole. The region and its
 * polygon are gone before the sample is triangulated. */
static void no_triangle_bridges_a_slit_or_a_hole(void **state) {
  static const double corners[] = {0,  0, 40, 0, 40, 40, 20.01, 40, 20.01, 10, 19.99, 10, 19.99,
                                   40, 0, 40, 0, 0,  5,  5,     9,  5,     9,  9,     5,  9};
  for (int is_own = 0; is_own < 2; is_own++) {
    strew_points *polygon = points_of(*state, 2, COUNT_OF(corners) / 2, corners);
    strew_region region = {sizeof region, .polygon = polygon};
    const strew_domain domain = domain_with(&region, 2, 40, 40, 0);
    const strew_domain box = strew_rectangle(40, 40);
    strew_points *points = sampled(*state, is_own ? &domain : &box, 1);
    if (is_own) {
      strew_result_free(polygon);
      memset(&region, 0xFF, sizeof region);
    }
    const triangle_list list = triangulated(*state, is_own ? NULL : &domain, points);
    size_t near_tip = 0;
    for (const triangle *own = list.at; own < list.at + list.count; own++) {
      /* A point that was not sampled in the region may lie in the slit. */
      const bool is_in_slit =
          fmin(fmin(fabs(own->x[0] - 20), fabs(own->x[1] - 20)), fabs(own->x[2] - 20)) < 0.012;
      assert_true(!crosses(own, 20, 12, 41) || is_in_slit);
      assert_false(crosses(own, 7, 5.5, 8.5));
      near_tip += crosses(own, 20, 0, 9);
    }
    assert_between((double)near_tip, 10, 30);
    assert_between(list.area, 1440, 1590);
    free(list.at);
    if (!is_own)
      strew_result_free(polygon);
  }
}

/* Points 1 apart on the left of 64 by 64, and 8 apart on the right, with radii to match. */
static strew_points *graded_points(strew_context *context) {
  static double positions[2 * 2000];
  static float radii[2000];
  size_t count = 0;
  for (int x = 0; x <= 64; x += x < 16 ? 1 : 8) {
    for (int y = 0; y <= 64; y += x < 16 ? 1 : 8) {
      positions[2 * count] = x < 16 ? x + 0.5 : x;
      positions[2 * count + 1] = y;
      radii[count] = x < 16 ? 0.5F : 4;
      count += !(x == 8 && y > 8);
    }
  }
  strew_points *bare = points_of(context, 2, count, positions);
  strew_points *points = NULL;
  assert_ok(context, strew_result_with_attribute(
                         context, bare, (strew_attribute){"radius", STREW_F32, 1}, radii, &points));
  strew_result_free(bare);
  return points;
}

/* The same pond-sized water is a channel to the fine points, and a nick to the coarse ones. */
static void the_reach_follows_each_points_radius(void **state) {
  static uint8_t pixels[128][128];
  memset(pixels, 255, sizeof pixels);
  for (int row = 0; row < 112; row++)
    pixels[row][16] = pixels[row][17] = 0;
  for (int row = 125; row < 128; row++)
    memset(&pixels[row][68], 0, 8);
  strew_grid *bare = NULL;
  strew_grid *mask = NULL;
  assert_ok(*state,
            strew_grid_create(*state, &(strew_grid_shape){2, 128, 128, 1, {0}, {1, 1}}, &bare));
  assert_ok(*state, strew_result_with_attribute(
                        *state, bare, (strew_attribute){"height", STREW_U8, 1}, pixels, &mask));
  static const double corners[] = {0,  0,  34, 0,  34, 1.5, 38, 1.5, 38, 0,  64, 0,
                                   64, 64, 9,  64, 9,  8,   8,  8,   8,  64, 0,  64};
  strew_points *polygon = points_of(*state, 2, COUNT_OF(corners) / 2, corners);
  const strew_region region = {sizeof region, .polygon = polygon};
  for (int is_mask = 0; is_mask < 2; is_mask++) {
    strew_domain domain = domain_with(is_mask ? NULL : &region, 2, 64, 64, 0);
    domain.mask = is_mask ? mask : NULL;
    const triangle_list list = triangulated(*state, &domain, graded_points(*state));
    size_t over_nick = 0;
    for (const triangle *own = list.at; own < list.at + list.count; own++) {
      assert_false(crosses(own, 8.4, 9.5, 65));
      over_nick += crosses(own, 36, -1, 1);
    }
    assert_int_equal(over_nick, 1);
    assert_between(list.area, 63.5 * 64 - 2 * 56, 63.5 * 64 - 2 * 54);
    free(list.at);
  }
  strew_result_free(polygon);
  strew_result_free(mask);
  strew_result_free(bare);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_corners_of_a_polygon_give_its_area),
      cmocka_unit_test(points_on_a_ring_are_joined_along_both_circles),
      cmocka_unit_test(no_triangle_bridges_a_slit_or_a_hole),
      cmocka_unit_test(the_reach_follows_each_points_radius),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* Windows on the endless tiling. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

typedef bool wish_fn(const double *position, const void *about);

/* `part` is the points of `whole` that are wished for, in order, with their ids. */
static void assert_part(const tiled *whole, tiled part, wish_fn *wish, const void *about) {
  const size_t axes = (size_t)whole->dimensions;
  size_t next = 0;
  for (size_t index = 0; index < whole->count; index++) {
    if (!wish(whole->positions + index * axes, about))
      continue;
    assert_true(next < part.count);
    assert_memory_equal(whole->positions + index * axes, part.positions + next * axes,
                        axes * sizeof(double));
    assert_int_equal(whole->ids[index], part.ids[next++]);
  }
  assert_int_equal(next, part.count);
  strew_result_free(part.points);
}

static bool is_in_box(const double *position, const void *about) {
  const strew_domain *domain = about;
  bool is_inside = true;
  for (int axis = 0; axis < domain->size.count; axis++)
    is_inside &= position[axis] >= domain->origin.values[axis] &&
                 position[axis] < domain->origin.values[axis] + domain->size.values[axis];
  return is_inside;
}

/* Across the sides too, if `period` is not 0. */
static double closest_pair(const tiled *set, double period) {
  double closest = INFINITY;
  const size_t axes = (size_t)set->dimensions;
  for (size_t a = 0; a < set->count; a++) {
    for (size_t b = 0; b < a; b++) {
      assert_true(set->ids[a] != set->ids[b]);
      double squared = 0;
      for (size_t axis = 0; axis < axes; axis++) {
        const double apart =
            fabs(set->positions[a * axes + axis] - set->positions[b * axes + axis]);
        const double least = period > 0 && period - apart < apart ? period - apart : apart;
        squared += least * least;
      }
      closest = squared < closest ? squared : closest;
    }
  }
  return sqrt(closest);
}

static void any_window_is_part_of_one_tiling(void **state) {
  static const double origins[] = {-1, 1e4, -1e7, 0.7 * 0x1p30 - 1, 3e9, -1e10};
  uint64_t seed = 4;
  strew_tile_params params = strew_tile_defaults();
  params.tile_size = 0.7;
  for (size_t test = 0; test < 2 * COUNT_OF(origins); test++) {
    const int axes = 2 + (int)(test % 2);
    const double side = axes == 3 ? 1.5 : 2.5;
    const strew_domain domain = window_at(axes, origins[test / 2], side);
    const tiled whole = tile_window(*state, &domain, &params);
    assert_between((double)whole.count / (128 * pow(side / 0.7, axes)), 0.96, 1.04);
    assert_between(closest_pair(&whole, 0) / strew_last_report(*state)->figures[0].value, 1, 1.05);
    for (int cut = 0; cut < 12; cut++) {
      /* A wall goes through a point. */
      strew_domain part = domain;
      const double *point =
          whole.positions + (size_t)axes * (size_t)(next_random(&seed) * (double)whole.count);
      for (int axis = 0; axis < axes; axis++) {
        const double before = point[axis] - domain.origin.values[axis];
        part.origin.values[axis] = cut >> axis & 1 ? point[axis] : domain.origin.values[axis];
        part.size.values[axis] = cut >> axis & 1 ? (side - before) / 2 : before;
      }
      assert_part(&whole, tile_window(*state, &part, &params), is_in_box, &part);
    }
    strew_result_free(whole.points);
  }
}

static void the_call_for_one_tile_gives_the_same_points(void **state) {
  for (int axes = 2; axes <= 3; axes++) {
    strew_tile_params params = strew_tile_defaults();
    params.tile_size = 4;
    params.seed = 9;
    const int64_t cell[3] = {-(1LL << 33), -(1LL << 33), -(1LL << 33)};
    const strew_domain domain = window_at(axes, 4 * (double)cell[0], 4);
    strew_tiling *tiling;
    assert_ok(*state, strew_tiling_create(*state, &domain, &params, &tiling));
    double positions[3 * 128];
    uint64_t ids[128];
    const size_t tile = strew_tile_points(tiling, cell, positions, ids);
    assert_int_equal(tile, strew_tile_at(tiling, cell));
    assert_true(strew_tiling_tile_size(tiling) == 4);
    const uint16_t *steps = strew_tiling_info(tiling)->steps + tile * 128 * (size_t)axes;
    for (int index = 0; index < 128 * axes; index++)
      assert_true(positions[index] ==
                  domain.origin.values[0] + 4.0 * steps[index] / STREW_TILE_STEPS);
    const tiled own = {NULL, 128, axes, positions, ids};
    assert_part(&own, tile_window(*state, &domain, &params), is_in_box, &domain);
    strew_tiling_free(tiling);
  }
}

/* Corners match, all tiles are as likely, and no shift brings the same tiles back. */
static void colors_are_consistent_and_have_no_period(void **state) {
  enum { TRIALS = 25600 };
  for (int axes = 2; axes <= 3; axes++) {
    const strew_domain domain = window_at(axes, 0, 1);
    strew_tiling *tiling;
    assert_ok(*state, strew_tiling_create(*state, &domain, NULL, &tiling));
    const strew_tiles_info *info = strew_tiling_info(tiling);
    double counts[256] = {0};
    int repeats[50] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
      int64_t cell[3] = {trial % 40 * 2 - 41, trial / 40 % 40 * 2 + (1LL << 30) - 41,
                         trial / 1600 * 2};
      cell[0] += axes == 2 ? 80 * cell[2] : 0;
      const uint32_t tile = strew_tile_at(tiling, cell);
      counts[tile]++;
      const int axis = trial % axes;
      cell[axis]++;
      const uint32_t next = strew_tile_at(tiling, cell);
      for (unsigned corner = 0; corner < 1U << axes; corner++)
        if (corner >> axis & 1)
          assert_int_equal(color_of(info, tile, corner), color_of(info, next, corner ^ 1U << axis));
      cell[axis] += (2LL << trial / axes % 48) - 1;
      repeats[trial / axes % 48] += strew_tile_at(tiling, cell) == tile;
    }
    double chi_squared = 0;
    for (int tile = 0; tile < 256; tile++)
      chi_squared += (counts[tile] - 100) * (counts[tile] - 100) / 100;
    assert_between(chi_squared, 170, 350);
    for (int power = 0; power < 48; power++)
      assert_between(repeats[power], 0, 10);
    strew_tiling_free(tiling);
  }
}

static bool is_in_ring_and_checker(const double *at, const void *about) {
  const double radius = distance_between(at, (const double[]){3, 3, 3}, *(const int *)about);
  return radius >= 1.2 && radius <= 2.9 && ((int)(at[0] / 2) + (int)(at[1] / 2)) % 2 == 0;
}

static void masks_and_regions_only_leave_points_out(void **state) {
  static const float checker[9] = {1, 0, 1, 0, 1, 0, 1, 0, 1};
  strew_grid *bare;
  strew_grid *mask;
  assert_ok(*state, strew_grid_create(*state, &(strew_grid_shape){2, 3, 3, 1, .spacing = {1, 1, 1}},
                                      &bare));
  assert_ok(*state, strew_result_with_attribute(
                        *state, bare, (strew_attribute){"height", STREW_F32, 1}, checker, &mask));
  strew_region ring = strew_region_defaults();
  ring.radius = 2.9;
  ring.inner_radius = 1.2;
  strew_tile_params params = strew_tile_defaults();
  params.tile_size = 0.9;
  for (int axes = 2; axes <= 3; axes++) {
    strew_domain domain = window_at(axes, 0, 6);
    const tiled whole = tile_window(*state, &domain, &params);
    domain.mask = mask;
    domain.region = &ring;
    assert_part(&whole, tile_window(*state, &domain, &params), is_in_ring_and_checker, &axes);
    strew_result_free(whole.points);
  }
  strew_result_free(bare);
  strew_result_free(mask);
}

/* From (0.3, 0.2, 0.1) along the diagonal of x and y, 10 degrees wide and high, 12 far. */
static bool is_in_view(const double *at, const void *about) {
  const double ahead = (at[0] - 0.3 + at[1] - 0.2) / sqrt(2);
  const double aside = (at[0] - 0.3 - (at[1] - 0.2)) / sqrt(2);
  const double half = ahead * tan(5 * atan(1) / 45);
  return ahead <= 12 && fabs(aside) <= half &&
         (*(const int *)about == 2 || fabs(at[2] - 0.1) <= half);
}

static void a_frustum_visits_only_the_tiles_that_it_touches(void **state) {
  for (int axes = 2; axes <= 3; axes++) {
    strew_domain domain = window_at(axes, -2, 13);
    domain.size.values[2] = 4;
    const tiled whole = tile_window(*state, &domain, NULL);
    strew_frustum view = strew_frustum_defaults();
    view.eye = (strew_numbers){axes, {0.3, 0.2, 0.1}};
    view.target = (strew_numbers){axes, {1.3, 1.2, 0.1}};
    view.field_of_view = 10;
    view.aspect = 1;
    view.far_distance = 12;
    strew_tile_params params = strew_tile_defaults();
    params.frustum = &view;
    domain = window_at(axes, -1e9, 2e9);
    assert_part(&whole, tile_window(*state, &domain, &params), is_in_view, &axes);
    assert_part(&whole, tile_window(*state, NULL, &params), is_in_view, &axes);
    assert_between(strew_last_report(*state)->figures[1].value, 12, axes == 3 ? 85 : 36);
    view.far_distance = 0;
    assert_fails(*state, strew_tile(*state, NULL, &params, NULL), STREW_ERROR_INPUT,
                 "far distance");
    strew_result_free(whole.points);
  }
}

static void a_periodic_domain_has_no_seam(void **state) {
  for (int test = 0; test < 4; test++) {
    const int axes = 2 + test % 2;
    const int period = 1 + test / 2;
    strew_domain domain = window_at(axes, -0.37, 0.3 * period);
    domain.periodic = true;
    strew_tile_params params = strew_tile_defaults();
    params.tile_size = 0.3;
    const tiled set = tile_window(*state, &domain, &params);
    assert_int_equal(set.count, 128 * (size_t)pow(period, axes));
    assert_between(closest_pair(&set, 0.3 * period) / strew_last_report(*state)->figures[0].value,
                   1, 1.2);
    strew_result_free(set.points);
    params.tile_size = 0.28;
    assert_fails(*state, strew_tile(*state, &domain, &params, NULL), STREW_ERROR_INPUT,
                 "or tiles of 0.3");
  }
}

static void count_warning(void *user, strew_log_level level, const char *line) {
  *(int *)user += level == STREW_LOG_WARNING && strstr(line, "rounding");
}

static void limits_are_named(void **state) {
  int warnings = 0;
  strew_set_log(*state, count_warning, &warnings);
  strew_domain domain = window_at(2, 1e14, 2);
  strew_result_free(tile_window(*state, &domain, NULL).points);
  assert_int_equal(warnings, 1);
  strew_set_log(*state, NULL, NULL);
  domain = window_at(2, 1e17, 64);
  assert_fails(*state, strew_tile(*state, &domain, NULL, NULL), STREW_ERROR_INPUT,
               "tiles of at least");
  domain = window_at(3, 0, 1e5);
  assert_fails(*state, strew_tile(*state, &domain, NULL, NULL), STREW_ERROR_INPUT,
               "1.28e+17 points");
  strew_tile_params params = strew_tile_defaults();
  params.min_distance = 0.25;
  domain = window_at(2, 0, 6);
  const tiled set = tile_window(*state, &domain, &params);
  assert_between(closest_pair(&set, 0), 0.25, 0.26);
  strew_result_free(set.points);
  params.tile_size = 1;
  assert_fails(*state, strew_tile(*state, &domain, &params, NULL), STREW_ERROR_INPUT, "not both");
}

int run_window_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_window_is_part_of_one_tiling),
      cmocka_unit_test(the_call_for_one_tile_gives_the_same_points),
      cmocka_unit_test(colors_are_consistent_and_have_no_period),
      cmocka_unit_test(masks_and_regions_only_leave_points_out),
      cmocka_unit_test(a_frustum_visits_only_the_tiles_that_it_touches),
      cmocka_unit_test(a_periodic_domain_has_no_seam),
      cmocka_unit_test(limits_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

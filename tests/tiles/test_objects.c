/* The object distribution function, against a search through all of the tiling's points nearby. */
#include <math.h>
#include <stdlib.h>

#include "common.h"

enum { PROBES = 3001 };

typedef struct answers {
  strew_result *result;
  const uint8_t *insides;
  const double *features;
  const float *distances;
  const uint64_t *ids;
} answers;

static answers ask(strew_context *context, const strew_domain *domain, const strew_result *input,
                   const strew_objects_params *params) {
  answers got;
  assert_ok(context, strew_objects(context, domain, input, params, &got.result));
  got.insides = strew_result_values(context, got.result, "inside");
  got.features = strew_result_values(context, got.result, "feature");
  got.distances = strew_result_values(context, got.result, "distance");
  got.ids = strew_result_values(context, got.result, "id");
  return got;
}

static void check_answer(const answers *got, size_t probe, const double *at, const tiled *all,
                         double radius, double tolerance) {
  const size_t axes = (size_t)all->dimensions;
  double least = INFINITY;
  const double *named = NULL;
  for (size_t point = 0; point < all->count; point++) {
    const double *other = all->positions + point * axes;
    if (fabs(other[0] - at[0]) < least && fabs(other[1] - at[1]) < least)
      least = fmin(least, distance_between(other, at, all->dimensions));
    named = all->ids[point] == got->ids[probe] ? other : named;
  }
  assert_non_null(named);
  assert_memory_equal(named, got->features + probe * axes, axes * sizeof(double));
  assert_between(distance_between(named, at, all->dimensions) - least, 0, tolerance);
  assert_between(got->distances[probe] - least, -tolerance, tolerance);
  if (fabs(least - radius) > tolerance)
    assert_int_equal(got->insides[probe], least < radius);
}

/* Two thirds of the coordinates lie on or near a side of a tile. */
static void check_set(strew_context *context, const strew_tiles *tiles, double origin) {
  strew_tiles_info info;
  assert_ok(context, strew_tiles_describe(context, tiles, &info));
  const int axes = info.dimensions;
  strew_tile_params tiling = strew_tile_defaults();
  strew_objects_params params = strew_objects_defaults();
  tiling.tileset = params.tileset = tiles;
  tiling.seed = params.seed = 5;
  tiling.tile_size = 3;
  params.tile_size = 1.5;
  params.scale = 2;
  params.size = 0.9;
  const strew_domain around = window_at(axes, origin - 2, 10);
  const tiled all = tile_window(context, &around, &tiling);
  static double positions[3 * PROBES];
  uint64_t seed = 7;
  for (int index = 0; index < axes * PROBES; index++) {
    const double kind = next_random(&seed);
    const double share = next_random(&seed);
    positions[index] = origin + (kind < 0.03   ? 3
                                 : kind < 0.67 ? 3 + 6 * info.min_distance * (share - 0.5)
                                               : 6 * share);
  }
  strew_points *probes;
  assert_ok(context, strew_points_create(context, axes, PROBES, positions, &probes));
  const answers got = ask(context, NULL, probes, &params);
  strew_object_function *function;
  assert_ok(context, strew_object_function_create(context, NULL, &params, &function));
  for (size_t probe = 0; probe < PROBES; probe++) {
    const double *at = positions + probe * (size_t)axes;
    check_answer(&got, probe, at, &all, 0.9 * 3 * info.min_distance / 2,
                 3e-6 + 1e-15 * fabs(origin));
    strew_object object;
    strew_object_at(function, at, &object);
    assert_true(object.id == got.ids[probe] && object.distance == got.distances[probe] &&
                object.inside == got.insides[probe]);
    assert_memory_equal(object.feature, got.features + probe * (size_t)axes,
                        (size_t)axes * sizeof(double));
  }
  strew_object_function_free(function);
  strew_result_free(got.result);
  strew_result_free(probes);
  strew_result_free(all.points);
}

/* Sets of a small radius have gaps that only the search through whole tiles can bridge. */
static void the_nearest_point_is_found_across_borders(void **state) {
  static const struct {
    int axes, colors, points;
    double radius, origin;
  } cases[] = {{3, 2, 128, 0.75, -3}, {3, 2, 32, 0.3, 3 * 0x1p30 - 3},
               {3, 2, 83, 0.8, -9e9}, {2, 4, 128, 0.75, -3},
               {2, 3, 16, 0.3, 3e7},  {2, 2, 900, 0.4, -3 * 0x1p30 - 3}};
  for (size_t test = 0; test < COUNT_OF(cases); test++) {
    strew_tiles *tiles = make_tiles(*state, cases[test].axes, cases[test].colors,
                                    cases[test].points, cases[test].radius);
    check_set(*state, tiles, cases[test].origin);
    strew_result_free(tiles);
  }
}

/* A volume, a flat pattern, a slice, and points with a height. */
static void grids_and_slices_see_the_same_pattern(void **state) {
  for (int test = 0; test < 4; test++) {
    const strew_domain around = window_at(test == 1 ? 2 : 3, -1.2, 2.4);
    const tiled all = tile_window(*state, &around, NULL);
    const double radius = strew_last_report(*state)->figures[0].value / 2;
    const strew_domain domain = window_at(test ? 2 : 3, -0.6, 1.2);
    strew_objects_params params = strew_objects_defaults();
    params.resolution = (strew_numbers){domain.size.count, {19, 7, 3}};
    params.slice = test == 2 ? 0.25 : NAN;
    static double flat[19 * 7][2];
    static float heights[19 * 7];
    for (int index = 0; index < 19 * 7; index++) {
      const int row = 6 - index / 19;
      flat[index][0] = -0.6 + 1.2 / 19 * (index % 19);
      flat[index][1] = -0.6 + 1.2 / 7 * row;
      heights[index] = test == 2 ? 0.25F : (float)index / 300;
    }
    strew_points *bare;
    strew_points *raised;
    strew_tiles *cubes = NULL;
    assert_ok(*state, strew_points_create(*state, 2, 19 * 7, *flat, &bare));
    assert_ok(*state,
              strew_result_with_attribute(*state, bare, (strew_attribute){"height", STREW_F32, 1},
                                          heights, &raised));
    if (test == 3) {
      assert_ok(*state, strew_tileset(*state, &around, NULL, &cubes));
      params.tileset = cubes;
      params.resolution.count = 0;
    }
    const answers got = ask(*state, &domain, raised, &params);
    assert_int_equal(strew_result_count(got.result), 19 * 7 * (test ? 1 : 3));
    for (size_t index = 0; index < strew_result_count(got.result); index++) {
      const size_t layer = index / (19 * 7);
      const double *own = flat[index % (19 * 7)];
      check_answer(
          &got, index,
          (const double[]){own[0], own[1], test ? heights[index] : -0.6 + 0.4 * (double)layer},
          &all, radius, 1e-6);
    }
    strew_result *const used[] = {got.result, bare, raised, cubes, all.points};
    for (size_t index = 0; index < 5; index++)
      strew_result_free(used[index]);
  }
}

static void a_periodic_pattern_repeats(void **state) {
  for (int axes = 2; axes <= 3; axes++) {
    strew_domain domain = window_at(axes, 0, 2);
    domain.periodic = true;
    const tiled all = tile_window(*state, &domain, NULL);
    strew_object_function *function;
    assert_ok(*state, strew_object_function_create(*state, &domain, NULL, &function));
    for (size_t point = 0; point < all.count; point++) {
      const double *own = all.positions + point * (size_t)axes;
      strew_object object;
      strew_object_at(function, (const double[]){own[0] - 2.02, own[1] + 4.02, own[axes - 1] - 6},
                      &object);
      assert_int_equal(object.id, all.ids[point]);
      assert_true(object.feature[0] == own[0] - 2 && object.feature[1] == own[1] + 4 &&
                  object.inside);
    }
    strew_object_function_free(function);
    strew_result_free(all.points);
  }
}

/* Each object's frame is a rotation, all rotations are as likely, and sizes fill their range. */
static void objects_have_their_own_size_and_turn(void **state) {
  for (int axes = 2; axes <= 3; axes++) {
    const strew_domain domain = window_at(axes, 0, axes == 3 ? 4 : 8);
    const tiled all = tile_window(*state, &domain, NULL);
    const double largest = strew_last_report(*state)->figures[0].value / 2;
    strew_objects_params params = strew_objects_defaults();
    params.rotate = true;
    params.min_size = 0.5;
    params.shape = axes == 3 ? STREW_OBJECT_BOX : STREW_OBJECT_DIAMOND;
    strew_object_function *function;
    assert_ok(*state, strew_object_function_create(*state, &domain, &params, &function));
    double mean_size = 0;
    double means[3][3] = {{0}};
    double mean_squares[3][3] = {{0}};
    for (size_t point = 0; point < all.count; point++) {
      const double *centre = all.positions + point * (size_t)axes;
      double frame[3][3] = {{0}};
      for (int axis = 0; axis < axes; axis++) {
        double at[3] = {centre[0], centre[1], centre[axes - 1]};
        at[axis] += 0.6 * largest;
        strew_object object;
        strew_object_at(function, at, &object);
        assert_between(object.radius / largest, 0.5, 1);
        mean_size += object.radius / largest / axes / (double)all.count;
        const double x = fabsf(object.local[0]), y = fabsf(object.local[1]),
                     z = fabsf(object.local[2]);
        const double measure = axes == 3 ? sqrt(3) * fmax(x, fmax(y, z)) : x + y;
        assert_true(fabs(measure - 1) < 1e-5 || object.inside == (measure < 1));
        for (int other = 0; other < axes; other++) {
          frame[axis][other] = object.local[other] * object.radius / (0.6 * largest);
          means[axis][other] += frame[axis][other] / (double)all.count;
          mean_squares[axis][other] += pow(frame[axis][other], 2) / (double)all.count;
        }
        assert_between(distance_between(frame[axis], (const double[3]){0}, 3), 0.9999, 1.0001);
        for (int other = 0; other < axis; other++)
          assert_between(distance_between(frame[axis], frame[other], 3), 1.4141, 1.4143);
      }
    }
    assert_between(mean_size, 0.74, 0.76);
    for (int entry = 0; entry < axes * axes; entry++) {
      assert_between(means[entry / axes][entry % axes], -0.03, 0.03);
      assert_between(mean_squares[entry / axes][entry % axes] * axes, 0.96, 1.04);
    }
    strew_object_function_free(function);
    strew_result_free(all.points);
  }
}

int run_object_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_nearest_point_is_found_across_borders),
      cmocka_unit_test(grids_and_slices_see_the_same_pattern),
      cmocka_unit_test(a_periodic_pattern_repeats),
      cmocka_unit_test(objects_have_their_own_size_and_turn),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

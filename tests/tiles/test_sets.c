/* Tile sets, judged from their points alone. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

typedef struct spot {
  double at[3];
} spot;

typedef struct spots {
  spot *list;
  size_t count;
} spots;

static spot point_of(const strew_tiles_info *info, size_t tile, size_t point) {
  spot found = {{0}};
  const size_t axes = (size_t)info->dimensions;
  for (size_t axis = 0; axis < axes; axis++)
    found.at[axis] = (double)info->steps[(tile * info->points_per_tile + point) * axes + axis] /
                     STREW_TILE_STEPS;
  return found;
}

/* The colours of the corners that a tile shares with its neighbour in a direction, as one number.
 */
static size_t shared_colors(const strew_tiles_info *info, size_t tile, const int towards[3]) {
  size_t number = 0;
  for (unsigned corner = 0; corner < 1U << info->dimensions; corner++) {
    bool is_shared = true;
    for (int axis = 0; axis < info->dimensions; axis++)
      is_shared &= !towards[axis] || (towards[axis] > 0) == (corner >> axis & 1);
    if (is_shared)
      number = number * (size_t)info->colors + color_of(info, tile, corner);
  }
  return number;
}

static int compare_spots(const void *a, const void *b) {
  for (int axis = 0; axis < 3; axis++)
    if (((const spot *)a)->at[axis] != ((const spot *)b)->at[axis])
      return ((const spot *)a)->at[axis] < ((const spot *)b)->at[axis] ? -1 : 1;
  return 0;
}

static void drop_repeats(spots *set) {
  qsort(set->list, set->count, sizeof(spot), compare_spots);
  size_t kept = 0;
  for (size_t index = 0; index < set->count; index++)
    if (!kept || compare_spots(&set->list[kept - 1], &set->list[index]))
      set->list[kept++] = set->list[index];
  set->count = kept;
}

/* Every point that can lie within `depth` of that face, edge or corner, measured from it. */
static spots border_points(const strew_tiles_info *info, const int towards[3], size_t colors,
                           double depth, size_t *tiles) {
  spots found = {malloc(info->tile_count * info->points_per_tile * sizeof(spot)), 0};
  *tiles = 0;
  for (size_t tile = 0; tile < info->tile_count; tile++) {
    if (shared_colors(info, tile, towards) != colors)
      continue;
    ++*tiles;
    for (size_t point = 0; point < info->points_per_tile; point++) {
      spot own = point_of(info, tile, point);
      double squared = 0;
      for (int axis = 0; axis < 3; axis++) {
        own.at[axis] -= towards[axis] > 0;
        squared += towards[axis] ? own.at[axis] * own.at[axis] : 0;
      }
      if (squared < depth * depth)
        found.list[found.count++] = own;
    }
  }
  drop_repeats(&found);
  return found;
}

/* Of two points across a border that are too close, one is within half the spacing of it. */
static double closest_across(const strew_tiles_info *info, const int towards[3]) {
  const int back[3] = {-towards[0], -towards[1], -towards[2]};
  double closest = INFINITY;
  size_t tiles = 1;
  for (size_t colors = 0; tiles; colors++) {
    const spots shallow = border_points(info, towards, colors, 0.5 * info->min_distance, &tiles);
    const spots deep = border_points(info, back, colors, 1.1 * info->min_distance, &tiles);
    for (size_t a = 0; a < shallow.count; a++)
      for (size_t b = 0; b < deep.count; b++)
        closest = fmin(closest, distance_between(shallow.list[a].at, deep.list[b].at, 3));
    free(shallow.list);
    free(deep.list);
  }
  return closest;
}

static double closest_anywhere(const strew_tiles_info *info) {
  double closest = INFINITY;
  for (int way = 0; way < (info->dimensions == 3 ? 27 : 9); way++) {
    const int towards[3] = {(way + 1) % 3 - 1, (way / 3 + 1) % 3 - 1, (way / 9 + 1) % 3 - 1};
    closest = way ? fmin(closest, closest_across(info, towards)) : closest;
  }
  spot *own = malloc(info->points_per_tile * sizeof *own);
  for (size_t tile = 0; tile < info->tile_count; tile++) {
    for (size_t a = 0; a < info->points_per_tile; a++) {
      own[a] = point_of(info, tile, a);
      for (int axis = 0; axis < 3; axis++)
        assert_true(own[a].at[axis] < 1);
      for (size_t b = 0; b < a; b++)
        if (fabs(own[a].at[0] - own[b].at[0]) < closest)
          closest = fmin(closest, distance_between(own[a].at, own[b].at, 3));
    }
  }
  free(own);
  return closest;
}

static void check_set(strew_context *context, int dimensions, int colors, int points,
                      double radius) {
  strew_tiles *tiles = make_tiles(context, dimensions, colors, points, radius);
  strew_tiles_info info;
  assert_ok(context, strew_tiles_describe(context, tiles, &info));
  assert_int_equal(info.tile_count, (size_t)pow(colors, 1 << dimensions));
  assert_int_equal(info.points_per_tile, points);
  const double densest =
      2 * (dimensions == 2 ? pow(2 * sqrt(3) * points, -0.5) : pow(4 * sqrt(2) * points, -1.0 / 3));
  assert_between(info.min_distance / (radius * densest), 1 - 1e-12, 1 + 1e-12);
  assert_between(closest_anywhere(&info) / info.min_distance, 1, 1.25);
  strew_result_free(tiles);
}

static void spacing_holds_across_every_border(void **state) {
  check_set(*state, 3, 2, 128, 0.8);
  check_set(*state, 3, 2, 40, 0.55);
  check_set(*state, 2, 2, 1000, 0.8);
  check_set(*state, 2, 3, 33, 0.8);
  check_set(*state, 2, 8, 16, 0.75);
}

static void three_colors_make_6561_cubes(void **state) {
#ifdef __SANITIZE_ADDRESS__
  skip(); /* It would take half a minute. */
#endif
  check_set(*state, 3, 3, 32, 0.55);
}

/* The paper's regions in doubles: 0 for an interior, then sides, edges or corners, corners. */
static int kind_at(spot where, int dimensions, double r) {
  spot depths = {{1, 1, 1}};
  for (int axis = 0; axis < dimensions; axis++)
    depths.at[axis] = fmin(where.at[axis], 1 - where.at[axis]) / r;
  if (dimensions == 2)
    depths.at[2] = INFINITY;
  const double *d = depths.at;
  const double a = fmin(d[0], fmin(d[1], d[2]));
  const double b = fmax(fmin(d[0], d[1]), fmin(fmax(d[0], d[1]), d[2]));
  const double c = fmax(d[0], fmax(d[1], d[2]));
  if (c < 1 + 2 * sqrt(2) && b + c < 2 + 3 * sqrt(2) && a + b + c < 3 + 3 * sqrt(2))
    return 3;
  return b < 1 + sqrt(2) && a + b < 2 + sqrt(2) ? 2 : a < 1;
}

static void each_kind_of_region_is_as_dense_as_the_whole(void **state) {
  enum { PROBES = 400000 };
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_tiles *tiles = make_tiles(*state, dimensions, 0, 128, 0.75);
    strew_tiles_info info;
    assert_ok(*state, strew_tiles_describe(*state, tiles, &info));
    double volumes[4] = {0};
    double counts[4] = {0};
    uint64_t seed = 1;
    for (int probe = 0; probe < PROBES; probe++) {
      spot where;
      for (int axis = 0; axis < 3; axis++)
        where.at[axis] = next_random(&seed);
      volumes[kind_at(where, dimensions, 1.002 * info.min_distance / 2)] += 128.0 / PROBES;
    }
    for (size_t point = 0; point < 256 * 128; point++)
      counts[kind_at(point_of(&info, 0, point), dimensions, 1.002 * info.min_distance / 2)] +=
          1.0 / 256;
    for (int kind = 0; kind <= dimensions; kind++)
      assert_between(counts[kind] / volumes[kind], 0.94, 1.06);
    strew_result_free(tiles);
  }
}

static int compare_hashes(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* One region of each kind, at the tile's lowest corner, has as many forms as its corners allow. */
static void tiles_differ_wherever_their_colors_do(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_tiles *tiles = make_tiles(*state, dimensions, 0, 400, 0.7);
    strew_tiles_info info;
    assert_ok(*state, strew_tiles_describe(*state, tiles, &info));
    const double r = info.min_distance / 2;
    for (int kind = 0; kind <= dimensions; kind++) {
      uint64_t forms[256] = {0};
      for (size_t point = 0; point < 256 * 400; point++) {
        const spot own = point_of(&info, 0, point);
        bool counts = kind_at(own, dimensions, 0.99 * r) == kind &&
                      kind_at(own, dimensions, 1.01 * r) == kind;
        for (int axis = 0; axis < kind; axis++)
          counts &= own.at[axis] < (1 + (kind - 1) * sqrt(2)) * r;
        uint64_t seed = (uint64_t)(1e9 * own.at[0]) << 32 | (uint64_t)(1e9 * own.at[1]);
        forms[point / 400] += counts ? (uint64_t)(0x1p50 * next_random(&seed)) : 0;
      }
      qsort(forms, 256, sizeof *forms, compare_hashes);
      size_t distinct = 1;
      for (size_t tile = 1; tile < 256; tile++)
        distinct += forms[tile] != forms[tile - 1];
      assert_int_equal(distinct, (size_t)pow(info.colors, 1 << (dimensions - kind)));
    }
    strew_result_free(tiles);
  }
}

static void the_nearest_parameters_that_an_error_names_work(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_tileset_params params = strew_tileset_defaults();
    params.dimensions = dimensions;
    params.points_per_tile = dimensions == 3 ? 50 : 3;
    params.relative_radius = 0.8;
    strew_tiles *tiles;
    assert_fails(*state, strew_tileset(*state, NULL, &params, &tiles), STREW_ERROR_INPUT,
                 dimensions == 3 ? "points_per_tile 83, or relative_radius 0.67"
                                 : "points_per_tile 16");
  }
  check_set(*state, 3, 2, 83, 0.8);
  check_set(*state, 3, 2, 50, 0.67);
  check_set(*state, 2, 5, 16, 0.8);
  strew_tileset_params params = strew_tileset_defaults();
  params.dimensions = 3;
  params.colors = 4;
  assert_fails(*state, strew_tileset(*state, NULL, &params, NULL), STREW_ERROR_INPUT, "colors 3");
  params.colors = 2;
  params.relative_radius = 0.81;
  assert_fails(*state, strew_tileset(*state, NULL, &params, NULL), STREW_ERROR_INPUT,
               "at most 0.8");
}

static void other_steps_refuse_a_set(void **state) {
  strew_tiles *tiles = make_tiles(*state, 2, 2, 16, 0.7);
  assert_fails(*state, strew_noise(*state, NULL, tiles, NULL, NULL), STREW_ERROR_INPUT,
               "which the step tile turns into points");
  strew_domain domain = window_at(2, 0, 1);
  domain.mask = tiles;
  assert_fails(*state, strew_tile(*state, &domain, NULL, NULL), STREW_ERROR_INPUT,
               "mask cannot be a tile set");
  domain.mask = NULL;
  const tiled points = tile_window(*state, &domain, NULL);
  strew_tile_params params = strew_tile_defaults();
  params.tileset = points.points;
  assert_fails(*state, strew_tile(*state, &domain, &params, NULL), STREW_ERROR_INPUT,
               "must be a tile set, not points");
  strew_result_free(points.points);
  strew_result_free(tiles);
}

int run_set_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(spacing_holds_across_every_border),
      cmocka_unit_test(three_colors_make_6561_cubes),
      cmocka_unit_test(each_kind_of_region_is_as_dense_as_the_whole),
      cmocka_unit_test(tiles_differ_wherever_their_colors_do),
      cmocka_unit_test(the_nearest_parameters_that_an_error_names_work),
      cmocka_unit_test(other_steps_refuse_a_set),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "clouds.h"

enum { COUNT = 3000 };

/* Marks the numbers of the points that are selected, and checks their order and positions. */
static size_t mark(strew_context *context, const strew_points *input,
                   const strew_select_params *params, bool kept[COUNT]) {
  strew_points *points = NULL;
  assert_ok(context, strew_select(context, NULL, input, params, &points));
  const size_t count = strew_result_count(points);
  const size_t width = (size_t)strew_result_dimensions(input);
  const uint32_t *numbers = strew_result_values(context, points, "number");
  memset(kept, 0, COUNT);
  for (size_t index = 0; index < count; index++) {
    assert_true(index == 0 || numbers[index] > numbers[index - 1]);
    assert_memory_equal(strew_result_positions(context, points) + width * index,
                        strew_result_positions(context, input) + width * numbers[index], 8 * width);
    kept[numbers[index]] = true;
  }
  strew_result_free(points);
  return count;
}

static void ranges_combine_and_invert_gives_the_rest(void **state) {
  strew_points *points = random_cloud(*state, 2, COUNT, 0);
  static float heights[COUNT];
  static uint8_t triples[COUNT][3];
  for (size_t index = 0; index < COUNT; index++) {
    heights[index] = index % 11 ? (float)(index % 7) - 3 : NAN;
    triples[index][2] = (uint8_t)(index % 5);
  }
  attach(*state, &points, (strew_attribute){"height", STREW_F32, 1}, heights);
  attach(*state, &points, (strew_attribute){"triple", STREW_U8, 3}, triples);
  const strew_range height = strew_range_of(NULL, -0.0, 2),
                    where = strew_range_of("triple_2", 1, 3);
  strew_range y = strew_range_defaults();
  y.max = 4;
  strew_select_params params = strew_select_defaults();
  params.height = &height;
  params.y = &y;
  params.where = &where;
  params.where_count = 1;
  const double *positions = strew_result_positions(*state, points);
  bool kept[COUNT];
  for (int turn = 0; turn < 2; turn++, params.invert = true) {
    assert_true(mark(*state, points, &params, kept) > 100);
    for (size_t index = 0; index < COUNT; index++)
      assert_int_equal(kept[index] != params.invert, heights[index] >= 0 && heights[index] <= 2 &&
                                                         positions[2 * index + 1] <= 4 &&
                                                         index % 5 >= 1 && index % 5 <= 3);
  }
  strew_result_free(points);
}

/* How far a point is outside the view, by its angles from a camera that is turned, then tilted. */
static double beyond_view(const strew_frustum *view, double bearing, double tilt,
                          const double *at) {
  const double *eye = view->eye.values;
  const double east = at[0] - eye[0], north = at[1] - eye[1], above = at[2] - eye[2];
  const double right = east * cos(bearing) - north * sin(bearing);
  const double level = east * sin(bearing) + north * cos(bearing);
  const double depth = level * cos(tilt) + above * sin(tilt);
  const double up = above * cos(tilt) - level * sin(tilt);
  const double tall = view->field_of_view * M_PI / 360, wide = atan(tan(tall) * view->aspect);
  const double sides = fmax(hypot(right, depth) * sin(atan2(fabs(right), depth) - wide),
                            hypot(up, depth) * sin(atan2(fabs(up), depth) - tall));
  return fmax(sides, fmax(view->near_distance - depth, depth - view->far_distance));
}

static void a_frustum_keeps_what_the_camera_sees(void **state) {
  uint64_t random = 4;
  for (int turn = 0; turn < 40; turn++) {
    const double middle = turn % 2 ? 0 : 3e9;
    const double bearing = 7 * next_random(&random), tilt = 3 * next_random(&random) - 1.5;
    strew_points *points = random_cloud(*state, 3, COUNT, middle);
    strew_frustum view = strew_frustum_defaults();
    view.eye = NUMBERS(middle + 1, middle - 2, middle + 0.5);
    view.target = NUMBERS(middle + 1 + 1e9 * sin(bearing) * cos(tilt),
                          middle - 2 + 1e9 * cos(bearing) * cos(tilt), middle + 1e9 * sin(tilt));
    view.field_of_view = 50 + 100 * next_random(&random);
    view.aspect = 0.7 + next_random(&random);
    view.near_distance = 2;
    view.far_distance = 8;
    view.margin = turn % 4 < 2 ? 0 : 0.5;
    strew_select_params params = strew_select_defaults();
    params.frustum = &view;
    bool kept[COUNT];
    assert_true(mark(*state, points, &params, kept) > 10);
    /* By the corners, a margin may be cut short, but only where a ball would not reach the view. */
    for (size_t index = 0; index < COUNT; index++) {
      const double *at = strew_result_positions(*state, points) + 3 * index;
      const double beyond = beyond_view(&view, bearing, tilt, at);
      assert_true(!kept[index] || beyond < view.margin + 1e-6);
      for (int side = 0; side < 6 && !kept[index]; side++) {
        double touch[3] = {at[0], at[1], at[2]};
        touch[side / 2] += side % 2 ? view.margin : -view.margin;
        assert_true(beyond_view(&view, bearing, tilt, touch) > -1e-6);
      }
    }
    strew_result_free(points);
  }
}

static void a_wedge_and_a_flat_region_ignore_z(void **state) {
  strew_points *points = random_cloud(*state, 3, COUNT, 0);
  strew_frustum wedge = strew_frustum_defaults();
  wedge.eye = NUMBERS(1, 1);
  wedge.target = NUMBERS(1, -5);
  wedge.field_of_view = 90;
  strew_region ring = strew_region_defaults();
  ring.center = NUMBERS(0, -2);
  ring.radius = 7;
  ring.inner_radius = 2;
  strew_select_params params = strew_select_defaults();
  params.frustum = &wedge;
  params.region = &ring;
  bool kept[COUNT];
  assert_true(mark(*state, points, &params, kept) > 100);
  const double *at = strew_result_positions(*state, points);
  for (size_t index = 0; index < COUNT; index++, at += 3)
    assert_int_equal(kept[index],
                     1 - at[1] >= fabs(at[0] - 1) && fabs(hypot(at[0], at[1] + 2) - 4.5) <= 2.5);
  strew_result_free(points);
}

static void a_share_follows_the_id_and_grows_without_swaps(void **state) {
  strew_points *here = random_cloud(*state, 2, COUNT, 0);
  strew_points *there = random_cloud(*state, 3, COUNT, 1e6);
  static uint64_t ids[COUNT];
  static double same_ids[COUNT];
  for (size_t index = 0; index < COUNT; index++)
    same_ids[index] = (double)(ids[index] = index);
  attach(*state, &here, (strew_attribute){"id", STREW_U64, 1}, ids);
  attach(*state, &there, (strew_attribute){"id", STREW_F64, 1}, same_ids);
  strew_select_params params = strew_select_defaults();
  bool few[COUNT], other[COUNT];
  params.share = 0.25;
  assert_between((double)mark(*state, here, &params, few), 660, 840);
  mark(*state, there, &params, other);
  assert_memory_equal(few, other, COUNT);
  params.share = 0.5;
  assert_between((double)mark(*state, here, &params, other), 1400, 1600);
  for (size_t index = 0; index < COUNT; index++)
    assert_true(other[index] || !few[index]);
  params.seed = 1;
  mark(*state, here, &params, few);
  assert_memory_not_equal(few, other, COUNT);
  params.share = 0;
  assert_int_equal(mark(*state, here, &params, few), 0);
  strew_result_free(here);
  strew_result_free(there);
}

/* Flat in the west, and rising by 45 degrees east of column 5. Row 0 is the north. */
static void a_grid_has_its_own_slope(void **state) {
  const strew_grid_shape shape = {2, 11, 4, 1, {100, 200, 0}, {2, 3, 1}};
  float heights[44];
  for (int index = 0; index < 44; index++)
    heights[index] = 2 * fmaxf(0, (float)(index % 11 - 5));
  strew_grid *grid = NULL;
  assert_ok(*state, strew_grid_create(*state, &shape, &grid));
  attach(*state, &grid, (strew_attribute){"height", STREW_F32, 1}, heights);
  const strew_range slopes[2] = {strew_range_of(NULL, 0, 1), strew_range_of(NULL, 44.9, 45.1)};
  for (int side = 0; side < 2; side++) {
    strew_select_params params = strew_select_defaults();
    params.slope = &slopes[side];
    strew_points *points = NULL;
    assert_ok(*state, strew_select(*state, NULL, grid, &params, &points));
    assert_int_equal(strew_result_count(points), 20);
    const double *at = strew_result_positions(*state, points);
    const float *own = strew_result_values(*state, points, "height");
    for (int index = 0; index < 20; index++, at += 2) {
      const int row = index / 5;
      assert_true(at[0] == 100 + 12 * side + 2 * (index % 5) && at[1] == 209 - 3 * row);
      assert_true(own[index] == (side ? at[0] - 110 : 0));
    }
    strew_result_free(points);
  }
  strew_result_free(grid);
}

static strew_status run_on_classes(strew_context *context, const char *keys, strew_result **last) {
  char text[512];
  snprintf(text, sizeof text,
           "domain: {size: [30, 30]}\nsteps:\n"
           "  - sample: {classes: {oaks: {min_distance: 5, count: 4}, ferns: 1.5, moss: "
           "{min_distance: 1, count: 9}}}\n"
           "  - relax: {iterations: 1}\n  - select: {%s}\n",
           keys);
  return run_text(context, text, last);
}

static void classes_go_by_name_or_number(void **state) {
  static const struct {
    const char *keys;
    size_t count;
  } cases[] = {{"class: Oaks", 4},
               {"class: [moss, 0]", 13},
               {"class: ferns, invert: true", 13},
               {"where: {class: 2}", 9},
               {"where: {radius: {min: 2}}", 4},
               {"x: {min: 31}", 0}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    strew_points *points = NULL;
    assert_ok(*state, run_on_classes(*state, cases[index].keys, &points));
    assert_int_equal(strew_result_count(points), cases[index].count);
    strew_result_free(points);
  }
}

static void mistakes_are_named(void **state) {
  static const char *const cases[][2] = {
      {"class: oak", "only oaks, ferns, moss"},
      {"class: 3", "no class '3'"},
      {"slope: [0, 30]", "drape adds"},
      {"height: 5", "[least, greatest]"},
      {"x: [5, 1]", "the least first"},
      {"where: {radios: [0, 1]}", "no 'radios' to select by, only x, y, radius, class"},
      {"where: {radius_1: [0, 1]}", "no single number"},
      {"share: 1.5", "at most 1"},
      {"frustum: {eye: [0, 0, 0], target: [0, 0, 0]}", "another spot"},
      {"frustum: {eye: [0, 0, 0], target: [1, 0]}", "needs 3 numbers"},
      {"frustum: {eye: [0, 0, 0], target: [1, 0, 0], up: [2, 0, 0]}", "away from the line"},
      {"frustum: {eye: [0, 0], target: [1, 0], near: 3, far: 2}", "beyond near"},
      {"frustum: {eye: [0, 0]}", "target is required"},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++)
    assert_fails(*state, run_on_classes(*state, cases[index][0], NULL), STREW_ERROR_INPUT,
                 cases[index][1]);
}

int run_select_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ranges_combine_and_invert_gives_the_rest),
      cmocka_unit_test(a_frustum_keeps_what_the_camera_sees),
      cmocka_unit_test(a_wedge_and_a_flat_region_ignore_z),
      cmocka_unit_test(a_share_follows_the_id_and_grows_without_swaps),
      cmocka_unit_test(a_grid_has_its_own_slope),
      cmocka_unit_test(classes_go_by_name_or_number),
      cmocka_unit_test(mistakes_are_named),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* The method priority against serial dart throwing. */
#include <math.h>
#include <stdlib.h>

#include "methods_oracles.h"

enum { CLOUD_SIZE = 9000 };

typedef enum layout { EVEN, CLUSTERED, LATTICE, LINE, LAYOUT_COUNT } layout;
typedef enum ranking { AT_RANDOM, RISING, FEW_VALUES, RANKING_COUNT } ranking;

typedef struct candidate {
  double priority;
  uint32_t id;
} candidate;

static double coordinate(layout shape, size_t index, int axis, uint64_t *state) {
  const double random = next_random(state);
  switch (shape) {
  case CLUSTERED:
    return index % 9 ? 5 + (double)(index % 3) * 0.9 + random * random * 0.3 : 20 * random;
  case LATTICE:
    return floor(random * 40) / 2;
  case LINE:
    return axis ? 3 : 20 * random;
  default:
    return 20 * random;
  }
}

static strew_points *with_attribute(strew_context *context, strew_points *points, const char *name,
                                    strew_type type, const void *values) {
  strew_points *output = NULL;
  assert_ok(context, strew_result_with_attribute(context, points, (strew_attribute){name, type, 1},
                                                 values, &output));
  strew_result_free(points);
  return output;
}

static strew_points *make_cloud(strew_context *context, int dimensions, layout shape,
                                ranking order) {
  static double positions[3 * CLOUD_SIZE];
  static double priorities[CLOUD_SIZE];
  static uint32_t ids[CLOUD_SIZE];
  uint64_t state = 7;
  for (size_t index = 0; index < CLOUD_SIZE; index++) {
    double *at = positions + index * (size_t)dimensions;
    for (int axis = 0; axis < dimensions; axis++)
      at[axis] = coordinate(shape, index, axis, &state);
    const double random = next_random(&state) - 0.5;
    priorities[index] = order == RISING       ? at[0] - 9
                        : order == FEW_VALUES ? round(3 * random)
                                              : random;
    ids[index] = (uint32_t)index;
  }
  strew_points *cloud = NULL;
  assert_ok(context, strew_points_create(context, dimensions, CLOUD_SIZE, positions, &cloud));
  cloud = with_attribute(context, cloud, "priority", STREW_F64, priorities);
  return with_attribute(context, cloud, "id", STREW_U32, ids);
}

static int highest_first(const void *left, const void *right) {
  const candidate *a = left;
  const candidate *b = right;
  return a->priority != b->priority ? (a->priority < b->priority ? 1 : -1) : a->id > b->id ? 1 : -1;
}

/* The spacing is `spacings[0]` left of x = 10, and `spacings[1]` from there on. */
static void assert_equals_dart_throwing(strew_context *context, const strew_domain *domain,
                                        const strew_points *cloud,
                                        const strew_sample_params *params,
                                        const double spacings[2]) {
  static candidate queue[CLOUD_SIZE];
  static uint32_t kept[CLOUD_SIZE];
  bool is_kept[CLOUD_SIZE] = {false};
  const point_view view = view_points(context, cloud, domain);
  const double *priorities = strew_result_values(context, cloud, "priority");
  for (uint32_t id = 0; id < CLOUD_SIZE; id++)
    queue[id] = (candidate){priorities[id], id};
  qsort(queue, CLOUD_SIZE, sizeof *queue, highest_first);
  size_t count = 0;
  for (size_t turn = 0; turn < CLOUD_SIZE && (!count || count != (size_t)params->count); turn++) {
    const double *at = point_at(&view, queue[turn].id);
    size_t other = count;
    for (; other; other--) {
      const double *near = point_at(&view, kept[other - 1]);
      if (distance_in(&view, at, near) < (spacings[at[0] >= 10] + spacings[near[0] >= 10]) / 2)
        break;
    }
    if (!other)
      is_kept[kept[count++] = queue[turn].id] = true;
  }
  strew_points *points = sample_or_fail(context, domain, cloud, params);
  const point_view result = view_points(context, points, domain);
  const uint32_t *ids = strew_result_values(context, points, "id");
  assert_int_equal(result.count, count);
  for (size_t index = 0; index < count; index++) {
    assert_true(is_kept[ids[index]] && (!index || ids[index] > ids[index - 1]));
    assert_true(distance_in(&view, point_at(&result, index), point_at(&view, ids[index])) == 0);
  }
  strew_result_free(points);
}

static void equals_serial_dart_throwing(void **state) {
  for (int trial = 0; trial < 2 * LAYOUT_COUNT * RANKING_COUNT; trial++) {
    const int dimensions = 2 + trial % 2;
    const layout shape = (layout)(trial / 2 % LAYOUT_COUNT);
    strew_points *cloud =
        make_cloud(*state, dimensions, shape, (ranking)(trial / 2 / LAYOUT_COUNT));
    strew_domain domain = box_domain(20, 20, dimensions == 3 ? 20 : 0);
    domain.periodic = true;
    const double spacing = shape == LINE ? 0.0625 : dimensions == 3 ? 2.5 : 1;
    const strew_sample_params params = method_params(STREW_SAMPLE_PRIORITY, spacing, 0);
    assert_equals_dart_throwing(*state, trial % 3 ? NULL : &domain, cloud, &params,
                                (double[]){spacing, spacing});
    strew_result_free(cloud);
  }
}

static void equals_it_with_a_field_or_a_count(void **state) {
  strew_grid *step = float_image(*state, 2, 1, (float[]){0.5F, 5});
  strew_domain domain = box_domain(20, 20, 0);
  for (int order = 0; order < RANKING_COUNT; order++) {
    strew_points *cloud = make_cloud(*state, 2, EVEN, (ranking)order);
    strew_sample_params params = method_params(STREW_SAMPLE_PRIORITY, 0, 0);
    params.min_distance_field.grid = step;
    domain.periodic = !domain.periodic;
    assert_equals_dart_throwing(*state, &domain, cloud, &params, (double[]){0.5, 5});
    params = method_params(STREW_SAMPLE_PRIORITY, 1, 120);
    assert_equals_dart_throwing(*state, NULL, cloud, &params, (double[]){1, 1});
    strew_result_free(cloud);
  }
  strew_result_free(step);
}

static void every_pixel_is_a_candidate(void **state) {
  const strew_domain domain = box_domain(96, 64, 0);
  const strew_sample_params params = method_params(STREW_SAMPLE_PRIORITY, 4, 0);
  strew_points *points = sample_or_fail(*state, &domain, NULL, &params);
  const point_view view = view_points(*state, points, &domain);
  assert_true(closest_pair_of(&view, view.count) == 4);
  for (int row = 0; row < 64; row++)
    for (int column = 0; column < 96; column++)
      assert_true(nearest_to(&view, view.count, (double[]){column + 0.5, row + 0.5}) < 4);
  assert_between((double)view.count / (96 * 64), 0.04, 0.05);
  strew_result_free(points);
}

static void a_count_finds_its_spacing_in_a_clustered_cloud(void **state) {
  strew_points *cloud = make_cloud(*state, 2, CLUSTERED, AT_RANDOM);
  strew_sample_params params = method_params(STREW_SAMPLE_PRIORITY, 0, 2500);
  strew_points *points = sample_or_fail(*state, NULL, cloud, &params);
  const point_view view = view_points(*state, points, NULL);
  assert_int_equal(view.count, 2500);
  assert_between(closest_pair_of(&view, view.count), reported_spacing(*state), INFINITY);
  assert_between(reported_spacing(*state), 0.005, 0.05);
  strew_result_free(points);
  strew_result_free(cloud);

  cloud = make_cloud(*state, 2, LATTICE, AT_RANDOM);
  assert_fails(*state, strew_sample_from(*state, NULL, cloud, &params, NULL), STREW_ERROR_INPUT,
               "do not fit at any spacing: only 1");
  params.count = CLOUD_SIZE + 1;
  assert_fails(*state, strew_sample_from(*state, NULL, cloud, &params, NULL), STREW_ERROR_INPUT,
               "only 9000 candidates");
  strew_result_free(cloud);
}

static void a_domain_drops_the_candidates_outside_it(void **state) {
  strew_points *cloud = make_cloud(*state, 3, EVEN, AT_RANDOM);
  strew_domain domain = box_domain(5, 4, 0);
  const strew_sample_params params = method_params(STREW_SAMPLE_PRIORITY, 1, 0);
  strew_points *points = sample_or_fail(*state, &domain, cloud, &params);
  const point_view view = view_points(*state, points, &domain);
  assert_in_box(&view, &domain);
  assert_between((double)view.count, 110, 260);
  strew_result_free(points);
  domain.origin.values[0] = 100;
  points = sample_or_fail(*state, &domain, cloud, &params);
  assert_int_equal(strew_result_count(points), 0);
  strew_result_free(points);
  strew_result_free(cloud);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equals_serial_dart_throwing),
      cmocka_unit_test(equals_it_with_a_field_or_a_count),
      cmocka_unit_test(every_pixel_is_a_candidate),
      cmocka_unit_test(a_count_finds_its_spacing_in_a_clustered_cloud),
      cmocka_unit_test(a_domain_drops_the_candidates_outside_it),
  };
  return cmocka_run_group_tests(tests, set_up_one_thread, tear_down_context);
}

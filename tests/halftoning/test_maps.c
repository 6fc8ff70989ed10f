#include "common.h"

/* That of Christoph Peters's 256 x 256 void-and-cluster texture. */
#define PUBLISHED_ERROR 0.015392

/* The sample at each rank. Fails unless every rank is there once. */
static size_t *order_of(strew_context *context, const strew_grid *map, size_t channel) {
  const size_t count = strew_result_count(map);
  const size_t channels = (size_t)strew_result_attribute(map, "threshold")->components;
  const float *thresholds = strew_result_values(context, map, "threshold");
  size_t *order = malloc(count * sizeof *order);
  memset(order, 0xFF, count * sizeof *order);
  for (size_t at = 0; at < count; at++) {
    const double rank = thresholds[at * channels + channel] * (double)count;
    assert_between(rank - floor(rank), 0.49, 0.51);
    assert_true(rank < (double)count && order[(size_t)rank] == SIZE_MAX);
    order[(size_t)rank] = at;
  }
  return order;
}

static void every_method_and_size_uses_each_rank_once(void **state) {
  static const int forms[][4] = {{1, 1, 0, 0},  {2, 3, 0, 0}, {1, 40, 0, 0}, {17, 33, 0, 0},
                                 {5, 18, 3, 0}, {1, 1, 9, 0}, {23, 9, 0, 1}, {1, 1, 0, 1},
                                 {16, 4, 0, 2}, {7, 5, 3, 3}};
  for (size_t form = 0; form < COUNT_OF(forms); form++) {
    strew_threshold_map_params params = map_params(forms[form][0], forms[form][1], forms[form][2]);
    params.method = (strew_threshold_map_method)forms[form][3];
    strew_grid *map = make_map(*state, params);
    assert_int_equal(strew_result_grid_shape(map)->rows, forms[form][1]);
    free(order_of(*state, map, 0));
    strew_result_free(map);
  }
}

static double around(size_t a, size_t b, size_t size) {
  const size_t ahead = (a + size - b) % size;
  return fmin((double)ahead, (double)(size - ahead));
}

/* The serial method in doubles: each rank goes to the emptiest void, with the whole Gaussian on a
 * torus. The slack is for the tail that strew cuts off. */
static void assert_fills_voids(strew_context *context, strew_threshold_map_params params,
                               double slack) {
  strew_grid *map = make_map(context, params);
  const strew_grid_shape *shape = strew_result_grid_shape(map);
  const size_t count = strew_result_count(map), columns = shape->columns, rows = shape->rows;
  size_t *order = order_of(context, map, 0);
  double *energies = calloc(2 * count, sizeof *energies), *weights = energies + count;
  for (size_t at = 0; at < count; at++) {
    const double flat =
        hypot(around(at % columns, 0, columns), around(at / columns % rows, 0, rows));
    const double deep = around(at / columns / rows, 0, shape->layers);
    if (params.stack == STREW_STACK_VOLUME || flat == 0 || deep == 0)
      weights[at] = exp(-(flat * flat + deep * deep) / (2 * params.sigma * params.sigma));
  }
  for (size_t rank = 0; rank < count * 9 / 10; rank++) {
    const size_t own = order[rank];
    double least = INFINITY;
    for (size_t later = rank; later < count; later++)
      least = energies[order[later]] < least ? energies[order[later]] : least;
    assert_true(rank < count / 8 || energies[own] <= least + slack);
    const double *weight = weights;
    for (size_t z = 0; z < shape->layers; z++) {
      for (size_t y = 0; y < rows; y++) {
        double *line = energies + ((own / columns / rows + z) % shape->layers * rows +
                                   (own / columns + y) % rows) *
                                      columns;
        for (size_t x = 0, at = own % columns; x < columns; x++, at = at + 1 < columns ? at + 1 : 0)
          line[at] += *weight++;
      }
    }
  }
  free(energies);
  free(order);
  strew_result_free(map);
}

static void ranks_are_those_of_the_serial_method_across_every_seam(void **state) {
  strew_threshold_map_params params = map_params(67, 35, 0);
  params.sigma = 1.7;
  assert_fills_voids(*state, params, 0.005);
  params.resolution = (strew_numbers){3, {18, 9, 14}};
  params.stack = STREW_STACK_TIME;
  assert_fills_voids(*state, params, 0.005);
  params.sigma = 1.5;
  params.stack = STREW_STACK_VOLUME;
  assert_fills_voids(*state, params, 0.005);
}

static double closest_pair(const size_t *samples, size_t count, size_t side) {
  double closest = INFINITY;
  for (size_t a = 0; a < count; a++)
    for (size_t b = 0; b < a; b++)
      closest = fmin(closest, hypot(around(samples[a] % side, samples[b] % side, side),
                                    around(samples[a] / side, samples[b] / side, side)));
  return closest;
}

static void the_map_beats_the_published_one_and_is_no_lattice(void **state) {
  enum { SIDE = 128, COUNT = SIDE * SIDE };
  strew_grid *map = make_map(*state, map_params(SIDE, SIDE, 0));
  assert_between(blurred_error(*state, map, 1.5, 1.5, 0) / PUBLISHED_ERROR, 0.96, 1.0);
  /* The few dots of a very dark or very light grey are spread evenly too. */
  size_t *order = order_of(*state, map, 0);
  for (size_t dots = 16; dots <= 256; dots *= 2) {
    assert_true(closest_pair(order, dots, SIDE) > 0.45 * SIDE / sqrt((double)dots));
    assert_true(closest_pair(order + COUNT - dots, dots, SIDE) > 0.45 * SIDE / sqrt((double)dots));
  }
  strew_analysis *analysis = NULL;
  assert_ok(*state, strew_analyze(*state, NULL, map, NULL, &analysis));
  assert_between(analysis->spectrum->spike, 4, 14);
  strew_analysis_free(analysis);
  free(order);
  strew_result_free(map);
}

static void stacks_are_blue_where_they_should_be(void **state) {
  strew_threshold_map_params params = map_params(16, 16, 16);
  strew_grid *volume = make_map(*state, params);
  params.stack = STREW_STACK_TIME;
  strew_grid *frames = make_map(*state, params);
  /* White noise has 0.034 in 3D, 0.078 in a layer and 0.18 along one axis. */
  assert_between(blurred_error(*state, volume, 1.5, 1.5, 1.5), 0.003, 0.004);
  assert_between(blurred_error(*state, frames, 1.5, 1.5, 0), 0.015, 0.02);
  assert_between(blurred_error(*state, frames, 0, 0, 1.5), 0.07, 0.09);
  strew_result_free(volume);
  strew_result_free(frames);
}

static void the_rivals_are_what_they_claim(void **state) {
  static const size_t bayer[16] = {0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  strew_threshold_map_params params = map_params(4, 4, 0);
  params.method = STREW_THRESHOLD_MAP_BAYER;
  strew_grid *map = make_map(*state, params);
  size_t *order = order_of(*state, map, 0);
  for (size_t at = 0; at < 16; at++)
    assert_int_equal(order[bayer[at]], at);
  free(order);
  strew_result_free(map);

  params = map_params(48, 48, 0);
  params.method = STREW_THRESHOLD_MAP_WHITE;
  map = make_map(*state, params);
  assert_between(blurred_error(*state, map, 1.5, 1.5, 0), 0.07, 0.085);
  strew_result_free(map);

  /* Points this far apart do not blur into each other, so they come first, then their neighbours.
   */
  params.method = STREW_THRESHOLD_MAP_POISSON;
  params.min_distance = 12;
  map = make_map(*state, params);
  order = order_of(*state, map, 0);
  size_t points = 2;
  while (closest_pair(order, points + 1, 48) > 10.5)
    points++;
  assert_in_range(points, 9, 14);
  assert_between(closest_pair(order, points + 1, 48), 1, 1);
  free(order);
  strew_result_free(map);
}

static void channels_are_independent_and_reach_files_with_even_levels(void **state) {
  enum { COUNT = 32 * 16 * 2 };
  strew_threshold_map_params params = map_params(32, 16, 2);
  params.stack = STREW_STACK_TIME;
  params.channels = 4;
  strew_grid *map = make_map(*state, params);
  assert_ok(*state, try_write(*state, map, "map.png"));
  assert_ok(*state, try_write(*state, map, "map.npy"));
  strew_grid *strip = read_file(*state, "map.png"), *array = read_file(*state, "map.npy");
  assert_int_equal(strew_result_grid_shape(strip)->rows, 32);
  assert_int_equal(strew_result_grid_shape(array)->layers, 8);
  const float *thresholds = strew_result_values(*state, map, "threshold");
  const float *layers = strew_result_values(*state, array, "height");
  const uint8_t *levels = strew_result_values(*state, strip, "color");
  for (size_t channel = 0; channel < 4; channel++) {
    size_t *order = order_of(*state, map, channel);
    double correlation = 0;
    for (size_t rank = 0; rank < COUNT; rank++) {
      const size_t at = 4 * order[rank];
      assert_int_equal(levels[at + channel], rank * 256 / COUNT);
      assert_true(layers[channel * COUNT + order[rank]] == thresholds[at + channel]);
      correlation +=
          12 * (thresholds[at + channel] - 0.5) * (thresholds[at + (channel + 1) % 4] - 0.5);
    }
    assert_between(correlation / COUNT, -0.13, 0.13);
    free(order);
  }
  strew_result_free(map);
  strew_result_free(strip);
  strew_result_free(array);
}

static void maps_that_cannot_be_are_refused(void **state) {
  static const struct {
    int size[3];
    strew_threshold_map_method method;
    strew_threshold_map_stack stack;
    double sigma;
    const char *cause;
  } cases[] = {{{4096, 4096}, .cause = "the limit is 4194304"},
               {{12, 8}, STREW_THRESHOLD_MAP_BAYER, .cause = "powers of two"},
               {{8, 8, 8}, STREW_THRESHOLD_MAP_POISSON, .cause = "no layers"},
               {{8, 8}, .stack = STREW_STACK_TIME, .cause = "needs layers"},
               {{8, 8, 8}, .sigma = 2.5, .cause = "at most 1.9"},
               {{8, 8}, STREW_THRESHOLD_MAP_WHITE, .sigma = 2, .cause = "sigma is for"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    const int *size = cases[index].size;
    strew_threshold_map_params params = map_params(size[0], size[1], size[2]);
    params.method = cases[index].method;
    params.stack = cases[index].stack;
    params.sigma = cases[index].sigma;
    assert_fails(*state, strew_threshold_map(*state, &params, NULL), STREW_ERROR_INPUT,
                 cases[index].cause);
  }
}

int run_map_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_method_and_size_uses_each_rank_once),
      cmocka_unit_test(ranks_are_those_of_the_serial_method_across_every_seam),
      cmocka_unit_test(the_map_beats_the_published_one_and_is_no_lattice),
      cmocka_unit_test(stacks_are_blue_where_they_should_be),
      cmocka_unit_test(the_rivals_are_what_they_claim),
      cmocka_unit_test(channels_are_independent_and_reach_files_with_even_levels),
      cmocka_unit_test(maps_that_cannot_be_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* Noise against Perlin's formula in doubles, and its promises far out, on grids and at a wrap. */
#include "common.h"

enum { COUNT = 2000 };

static double positions[3 * COUNT];
static float heights[COUNT];

static void heights_are_perlins_at_any_distance(void **state) {
  static const double origins[] = {-40, 1e4, 1e7, 3e9};
  for (int kind = 0; kind < 32; kind++) {
    const int dimensions = 2 + kind % 2;
    strew_noise_params params = params_of(16, 10);
    params.seed = (uint64_t)kind;
    params.kind = kind & 2 ? STREW_NOISE_PERLIN_CLASSIC : STREW_NOISE_PERLIN;
    params.lacunarity = kind & 4 ? 1.5 : 2;
    params.gain = 0.6;
    params.amplitude = 3;
    scatter(positions, COUNT_OF(positions), origins[kind / 8], 300, params.seed);
    raise_points(*state, NULL, params, dimensions, 300, positions, heights);
    for (int index = 0; index < 300; index++)
      assert_between(heights[index] -
                         perlin_height(&params, dimensions, positions + dimensions * index),
                     -1e-5, 1e-5);
  }
}

static void a_grid_has_the_bits_of_its_points(void **state) {
  for (int kind = 0; kind < 16; kind++) {
    strew_domain domain = strew_domain_defaults();
    const int dimensions = 2 + kind % 2;
    domain.size = (strew_numbers){dimensions, {30, 41.5, 7}};
    domain.origin = (strew_numbers){1, {kind & 8 ? 3e9 : -11.3}};
    domain.periodic = kind & 4;
    strew_noise_params params = params_of(9, 9);
    params.kind = kind & 2 ? STREW_NOISE_PERLIN_CLASSIC : STREW_NOISE_PERLIN;
    params.resolution = (strew_numbers){dimensions, {17, 37, 3}};
    assert_grid_has_the_bits_of_points(*state, &domain, params, 1);
  }
}

static double deviation(void) {
  double sum = 0;
  for (int index = 0; index < COUNT; index++)
    sum += (double)heights[index] * heights[index];
  return sqrt(sum / COUNT);
}

static void whole_numbers_are_flat_only_in_classic_noise(void **state) {
  for (int index = 0; index < 2 * COUNT; index++)
    positions[index] = index % 2 ? index / 2 % 50 : index / 100;
  strew_noise_params params = params_of(1, 1);
  for (params.seed = 0; params.seed < 10; params.seed++) {
    raise_points(*state, NULL, params, 2, COUNT, positions, heights);
    assert_between(deviation(), 0.05, 0.6);
    assert_true(heights[0] != 0);
  }
  params.kind = STREW_NOISE_PERLIN_CLASSIC;
  raise_points(*state, NULL, params, 2, COUNT, positions, heights);
  assert_true(deviation() == 0);
}

static void heights_stay_within_the_amplitude_and_are_not_rescaled(void **state) {
  scatter(positions, COUNT_OF(positions), 0, 1000, 1);
  for (int octaves = 1; octaves <= 32; octaves += octaves < 3 ? 1 : 29) {
    strew_noise_params params = params_of(7, octaves);
    params.amplitude = 0.1;
    raise_points(*state, NULL, params, 2, COUNT, positions, heights);
    for (int index = 0; index < COUNT; index++)
      assert_between(heights[index], -0.1, 0.1);
    assert_between(deviation(), 0.015, 0.04);
    float alone = 0;
    raise_points(*state, NULL, params, 2, 1, positions, &alone);
    assert_true(alone == heights[0]);
  }
}

static void values_and_slopes_meet_at_a_periodic_wall(void **state) {
  strew_domain domain = strew_rectangle(30, 20);
  domain.periodic = true;
  strew_noise_params params = params_of(7, 4);
  params.lacunarity = 1.67;
  for (int index = 0; index < 200; index++) {
    const int axis = index % 2;
    const double size = domain.size.values[axis];
    const double along[] = {size - 0.002, size, 0, 0.002};
    for (int point = 0; point < 4; point++) {
      positions[2 * point + axis] = along[point];
      positions[2 * point + 1 - axis] = index * 0.1;
    }
    raise_points(*state, &domain, params, 2, 4, positions, heights);
    assert_between(heights[1] - heights[2], -1e-6, 1e-6);
    assert_between(((heights[1] - heights[0]) - (heights[3] - heights[2])) / 0.002, -0.003, 0.003);
  }
}

static void octaves_finer_than_the_positions_are_refused(void **state) {
  strew_domain domain = strew_rectangle(1, 1);
  domain.origin = (strew_numbers){1, {1e12}};
  strew_noise_params params = params_of(1, 20);
  params.resolution = (strew_numbers){1, {4}};
  strew_grid *grid = NULL;
  assert_fails(*state, strew_noise(*state, &domain, NULL, &params, &grid), STREW_ERROR_INPUT,
               "fewer octaves");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(heights_are_perlins_at_any_distance),
      cmocka_unit_test(a_grid_has_the_bits_of_its_points),
      cmocka_unit_test(whole_numbers_are_flat_only_in_classic_noise),
      cmocka_unit_test(heights_stay_within_the_amplitude_and_are_not_rescaled),
      cmocka_unit_test(values_and_slopes_meet_at_a_periodic_wall),
      cmocka_unit_test(octaves_finer_than_the_positions_are_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context) + test_lattices() +
         test_landscapes();
}

/* Ridges, warp and islands against their formulas, and what every kind of noise promises. */
#include <strew/step.h>

#include "common.h"

enum { COUNT = 200 };

static double positions[3 * COUNT];
static float heights[COUNT];

static void folds_and_warps_follow_their_formulas(void **state) {
  for (int round = 0; round < 24; round++) {
    const int dimensions = 2 + round % 2;
    strew_noise_params params = params_of(64, 5);
    params.seed = (uint64_t)round;
    params.kind = round & 2 ? STREW_NOISE_PERLIN_CLASSIC : STREW_NOISE_PERLIN;
    params.fractal = (strew_noise_fractal)(round / 8);
    params.warp = round & 4 ? 20 : 0;
    params.warp_wavelength = round % 3 ? 0 : 50;
    params.warp_octaves = 1 + round % 5;
    scatter(positions, COUNT_OF(positions), round % 5 ? -100 : 3e9, 300, params.seed);
    raise_points(*state, NULL, params, dimensions, COUNT, positions, heights);
    for (int index = 0; index < COUNT; index++)
      assert_between(heights[index] -
                         perlin_height(&params, dimensions, positions + dimensions * index),
                     -2e-5, 2e-5);
  }
}

static void relief_follows_its_formula(void **state) {
  for (int round = 0; round < 8; round++) {
    const int dimensions = 2 + round % 2;
    const double origin = round & 2 ? 3e9 : -50;
    strew_noise_params params = params_of(30, 3);
    scatter(positions, COUNT_OF(positions), origin, 100, (uint64_t)round);
    float plain[COUNT];
    raise_points(*state, NULL, params, dimensions, COUNT, positions, plain);
    /* Two standard deviations of octaves that weigh 4, 2 and 1. */
    const double lift = 2 * (dimensions == 3 ? 0.269 / 1.0364 : 0.241 / 0.7556) * sqrt(21) / 7;
    const double radii[3] = {60, 45, 70};
    if (round & 4) {
      params.island_center = (strew_numbers){dimensions, {origin + 40, origin + 40, origin + 40}};
      params.island_radius = (strew_numbers){dimensions, {60, 45, 70}};
    }
    params.sea_level = round % 3 ? 0.1 : -0.2;
    params.plains = 0.7;
    params.amplitude = 5;
    raise_points(*state, NULL, params, dimensions, COUNT, positions, heights);
    for (int index = 0; index < COUNT; index++) {
      double square = 0;
      for (int axis = 0; axis < dimensions; axis++)
        square += pow((positions[dimensions * index + axis] - origin - 40) / radii[axis], 2);
      const double falloff = square < 1 ? 1 - 3 * pow(square, 2) + 2 * pow(square, 3) : 0;
      double height =
          round & 4 ? ((plain[index] + lift) * falloff - lift / 2) / (1 + lift / 2) : plain[index];
      height = (height - params.sea_level) / (1 + fabs(params.sea_level));
      height = height > 0 ? 0.3 * height + 0.7 * height * height : height;
      assert_between(heights[index] - 5 * height, -1e-5, 1e-5);
    }
  }
}

enum { STYLES = 8 };

/* Each Perlin kind with each fractal, and then the other two kinds. */
static strew_noise_params style_of(int style, double wavelength, int octaves) {
  strew_noise_params params = params_of(wavelength, octaves);
  params.kind = (strew_noise_kind)(style < 6 ? style / 3 : style - 4);
  params.fractal = (strew_noise_fractal)(style < 6 ? style % 3 : 0);
  params.warp = style < 6 ? wavelength / 5 : 0;
  params.seed = (uint64_t)style;
  return params;
}

static void a_shaped_grid_has_the_bits_of_its_points(void **state) {
  for (int round = 0; round < 4 * STYLES; round++) {
    const int dimensions = round / 4 < 6 ? 2 + round % 2 : 2;
    strew_domain domain = strew_domain_defaults();
    domain.size = (strew_numbers){dimensions, {30, 41.5, 7}};
    domain.origin = (strew_numbers){1, {round % 3 ? 3e9 : -11.3}};
    domain.periodic = round & 2;
    strew_noise_params params = style_of(round / 4, 9, 4);
    params.island = round % 5;
    params.resolution = (strew_numbers){dimensions, {17, 37, 3}};
    assert_grid_has_the_bits_of_points(*state, &domain, params, 1);
  }
}

static void a_period_later_all_is_the_same(void **state) {
  for (int round = 0; round < 2 * STYLES; round++) {
    const int dimensions = round / 2 < 6 ? 2 + round % 2 : 2;
    strew_domain domain = strew_domain_defaults();
    domain.size = (strew_numbers){dimensions, {30, 20, 11}};
    domain.periodic = true;
    strew_noise_params params = style_of(round / 2, 7, 3);
    params.lacunarity = params.kind == STREW_NOISE_DIAMOND_SQUARE ? 2 : 1.67;
    /* This island lies across the corner. */
    params.island_center = (strew_numbers){dimensions, {1, -2, 0}};
    scatter(positions, COUNT_OF(positions), 0, 11, (uint64_t)round);
    for (int index = 0; index < COUNT / 2; index++)
      positions[dimensions * index + index % dimensions] = 1e-7;
    float before[COUNT];
    raise_points(*state, &domain, params, dimensions, COUNT, positions, before);
    for (int index = 0; index < COUNT; index++)
      positions[dimensions * index + index % dimensions] +=
          domain.size.values[index % dimensions] * (index < COUNT / 2 ? 1 : -3) - 2e-7;
    raise_points(*state, &domain, params, dimensions, COUNT, positions, heights);
    int on_land = 0;
    for (int index = 0; index < COUNT; index++) {
      assert_between(heights[index] - before[index], -2e-5, 2e-5);
      on_land += heights[index] > 0;
    }
    assert_true(on_land > 0);
  }
}

/* So that each makes a useful mask, and fills the range of a field or a ramp. */
static void every_style_lies_around_zero_and_fills_its_usual_range(void **state) {
  enum { SIDE = 80 };
  for (int round = 0; round < 3 * STYLES; round++) {
    const strew_domain domain = strew_rectangle(97.3, 89.1);
    strew_noise_params params = style_of(round / 3, 1, round % 3 ? 6 : 1);
    params.gain = round % 3 == 2 ? 0.8 : 0.5;
    params.amplitude = 0.1;
    params.resolution = (strew_numbers){2, {SIDE, SIDE}};
    strew_grid *grid = NULL;
    assert_ok(*state, strew_noise(*state, &domain, NULL, &params, &grid));
    const float *values = strew_result_values(*state, grid, "height");
    const double *usual = strew_result_usual_range(grid, "height");
    double land = 0, beyond = 0, power = 0;
    for (int index = 0; index < SIDE * SIDE; index++) {
      assert_between(values[index], -0.1, 0.1);
      land += values[index] > 0;
      beyond += values[index] < usual[0] || values[index] > usual[1];
      power += (double)values[index] * values[index];
    }
    assert_between(land / (SIDE * SIDE), 0.3, 0.6);
    assert_between(beyond / (SIDE * SIDE), 0, 0.04);
    assert_between(sqrt(power) / SIDE / usual[1], 0.3, 0.65);
    strew_result_free(grid);
  }
}

static void an_island_is_a_mask_with_sea_all_round(void **state) {
  enum { SIDE = 64 };
  for (int style = 0; style < STYLES; style++) {
    strew_domain domain = strew_rectangle(300, 200);
    strew_noise_params params = style_of(style, 60, 4);
    params.island = true;
    params.resolution = (strew_numbers){2, {SIDE, SIDE}};
    strew_grid *grid = NULL;
    assert_ok(*state, strew_noise(*state, &domain, NULL, &params, &grid));
    const float *values = strew_result_values(*state, grid, "height");
    double land = 0;
    for (int index = 0; index < SIDE * SIDE; index++) {
      land += values[index] > 0;
      if (index < SIDE || index >= SIDE * (SIDE - 1) || (index + 1) % SIDE < 2)
        assert_true(values[index] < 0);
    }
    assert_between(land / (SIDE * SIDE), 0.15, 0.5);

    domain.mask = grid;
    strew_sample_params sample = strew_sample_defaults();
    sample.min_distance = 3;
    strew_points *points = NULL;
    assert_ok(*state, strew_sample(*state, &domain, &sample, &points));
    const double area = 300 * 200 * land / (SIDE * SIDE);
    assert_between((double)strew_result_count(points) * 9 / area, 0.68, 0.85);
    strew_result_free(points);
    strew_result_free(grid);
  }
}

static void a_misshapen_island_or_too_fine_a_warp_is_refused(void **state) {
  static const char *const causes[] = {"island_center needs 2", "one number or 2",
                                       "fewer warp_octaves", "a warp of 1.13e+15"};
  for (size_t fault = 0; fault < COUNT_OF(causes); fault++) {
    strew_noise_params params = params_of(1, 1);
    params.resolution = (strew_numbers){1, {4}};
    params.island_center.count = fault == 0;
    params.island_radius = (strew_numbers){fault == 1 ? 3 : 1, {1, 1, 1}};
    params.warp = fault == 3 ? 1e16 : 1;
    params.warp_wavelength = fault == 2 ? 1e-15 : 0;
    assert_fails(*state, strew_noise(*state, NULL, NULL, &params, NULL), STREW_ERROR_INPUT,
                 causes[fault]);
  }
}

int test_landscapes(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(folds_and_warps_follow_their_formulas),
      cmocka_unit_test(relief_follows_its_formula),
      cmocka_unit_test(a_shaped_grid_has_the_bits_of_its_points),
      cmocka_unit_test(a_period_later_all_is_the_same),
      cmocka_unit_test(every_style_lies_around_zero_and_fills_its_usual_range),
      cmocka_unit_test(an_island_is_a_mask_with_sea_all_round),
      cmocka_unit_test(a_misshapen_island_or_too_fine_a_warp_is_refused),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

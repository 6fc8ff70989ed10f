/* Masks, regions and weights, against sums over a fine raster of the domain. */
#include <string.h>

#include "common.h"

enum { COUNT = 14, MASK_SIDE = 12, WEIGHT_SIDE = 20, WEIGHT_LAYERS = 5 };

static cloud before, after;

/* The weight at a spot of the unit box; 0 outside the domain. */
typedef double density(const double *at, int dimensions);

static double pixel_middle(double coordinate, int pixels) {
  return (fmin(floor(coordinate * pixels), pixels - 1) + 0.5) / pixels;
}

static double bay_mask(const double *at, int dimensions) {
  (void)dimensions;
  return hypot(pixel_middle(at[0], MASK_SIDE) - 0.9, pixel_middle(at[1], MASK_SIDE) - 0.7) > 0.4;
}

static double flat_weight(const double *at, int dimensions) {
  (void)dimensions;
  const double x = pixel_middle(at[0], WEIGHT_SIDE);
  const double y = pixel_middle(at[1], WEIGHT_SIDE);
  return (x < 0.3 ? 8 : 1) * (1.1 + sin(9 * x + 5 * y * y));
}

static double deep_weight(const double *at, int dimensions) {
  return flat_weight(at, dimensions) * (1 + 20 * pixel_middle(at[2], WEIGHT_LAYERS));
}

static double ball(const double *at, int dimensions) {
  return hypot(hypot(at[0] - 0.5, at[1] - 0.5), dimensions == 3 ? at[2] - 0.5 : 0) <= 0.5;
}

static double letter_l(const double *at, int dimensions) {
  (void)dimensions;
  return at[0] <= 0.4 || at[1] <= 0.3;
}

static double all_three(const double *at, int dimensions) {
  return bay_mask(at, dimensions) * ball(at, dimensions) * flat_weight(at, dimensions);
}

static strew_grid *drawn(strew_context *context, density *picture, size_t side, size_t layers) {
  float values[WEIGHT_SIDE * WEIGHT_SIDE * WEIGHT_LAYERS];
  for (size_t pixel = 0; pixel < side * side * layers; pixel++) {
    const size_t row = pixel / side % side;
    const size_t layer = pixel / (side * side);
    const double at[3] = {((double)(pixel % side) + 0.5) / (double)side,
                          1 - ((double)row + 0.5) / (double)side,
                          ((double)layer + 0.5) / (double)layers};
    values[pixel] = (float)picture(at, 3);
  }
  return grid_of(context, layers > 1 ? 3 : 2, (size_t[]){side, side, layers}, values);
}

static void scatter_inside(const strew_domain *domain, density *truth) {
  scatter(&before, domain, 20 * COUNT, 11);
  size_t kept = 0;
  for (size_t index = 0; kept < COUNT; index++)
    if (truth(point_in(&before, index), before.dimensions) > 0)
      memmove(point_in(&before, kept++), point_in(&before, index),
              (size_t)before.dimensions * sizeof(double));
  before.count = COUNT;
}

/* Per point: the moments, then the mass. */
static void sum_raster(const strew_domain *domain, density *truth, double sums[COUNT][4]) {
  const int dimensions = before.dimensions;
  const int side = dimensions == 2 ? 1080 : 60;
  for (int sample = 0; sample < side * side * (dimensions == 2 ? 1 : side); sample++) {
    double at[3];
    for (int axis = 0, rest = sample; axis < 3; axis++, rest /= side)
      at[axis] = (rest % side + 0.5) / side;
    const double weight = truth(at, dimensions);
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t index = 0; index < COUNT && weight > 0; index++) {
      const double distance = distance_between(domain, at, point_in(&before, index));
      nearest = distance < least ? index : nearest;
      least = distance < least ? distance : least;
    }
    for (int axis = 0; axis < 3 && axis < dimensions; axis++)
      sums[nearest][axis] +=
          weight * offset_along(domain, axis, point_in(&before, nearest)[axis], at[axis]);
    sums[nearest][3] += weight;
  }
}

static void assert_centres_of_mass(strew_context *context, const strew_domain *domain,
                                   const strew_grid *weights, density *truth) {
  scatter_inside(domain, truth);
  after = before;
  strew_relax_params params = strew_relax_defaults();
  params.iterations = 1;
  params.weight_field.grid = weights;
  relax_with(context, domain, params, &after);
  double sums[COUNT][4] = {{0}};
  sum_raster(domain, truth, sums);
  size_t compared = 0;
  for (size_t index = 0; index < COUNT; index++) {
    double centre[3] = {0};
    for (int axis = 0; axis < before.dimensions; axis++)
      centre[axis] =
          fmod(point_in(&before, index)[axis] + sums[index][axis] / sums[index][3] + 1, 1);
    assert_true(truth(point_in(&after, index), before.dimensions) > 0);
    if (truth(centre, before.dimensions) == 0)
      continue;
    compared++;
    /* Most of this is the raster's own error. */
    assert_between(distance_between(domain, centre, point_in(&after, index)), 0,
                   (before.dimensions == 2 ? 1e-3 : 1e-2) * spacing_of(domain, COUNT));
  }
  assert_true(compared >= COUNT - 2);
}

static void masks(void **state) {
  for (int variant = 0; variant < 4; variant++) {
    strew_domain domain = unit_domain(2 + variant / 2, variant % 2);
    strew_grid *mask = drawn(*state, bay_mask, MASK_SIDE, 1);
    domain.mask = mask;
    assert_centres_of_mass(*state, &domain, NULL, bay_mask);
    strew_result_free(mask);
  }
}

static void weights(void **state) {
  for (int variant = 0; variant < 4; variant++) {
    const strew_domain domain = unit_domain(2 + variant / 2, variant % 2);
    density *truth = variant < 2 ? flat_weight : deep_weight;
    strew_grid *grid = drawn(*state, truth, WEIGHT_SIDE, variant < 2 ? 1 : WEIGHT_LAYERS);
    assert_centres_of_mass(*state, &domain, grid, truth);
    strew_result_free(grid);
  }
}

static void balls_alone_and_with_the_rest(void **state) {
  const strew_region region = strew_region_defaults();
  strew_grid *mask = drawn(*state, bay_mask, MASK_SIDE, 1);
  strew_grid *grid = drawn(*state, flat_weight, WEIGHT_SIDE, 1);
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_domain domain = unit_domain(dimensions, false);
    domain.region = &region;
    assert_centres_of_mass(*state, &domain, NULL, ball);
    domain.mask = mask;
    assert_centres_of_mass(*state, &domain, grid, all_three);
  }
  strew_result_free(mask);
  strew_result_free(grid);
}

static void an_l_with_a_duplicate_and_strays(void **state) {
  static const double corners[] = {0, 0, 1, 0, 1, 0.3, 0.4, 0.3, 0.4, 1, 0, 1};
  strew_points *polygon;
  assert_ok(*state, strew_points_create(*state, 2, 6, corners, &polygon));
  strew_region region = strew_region_defaults();
  region.polygon = polygon;
  strew_domain domain = unit_domain(2, false);
  domain.region = &region;
  assert_centres_of_mass(*state, &domain, NULL, letter_l);
  for (int iterations = 1; iterations <= 64; iterations *= 8) {
    scatter(&after, &domain, 60, 12);
    memcpy(after.at, (double[]){0.4, 0.3, 0.4, 0.3, 7, 9}, 6 * sizeof(double));
    relax_times(*state, &domain, iterations, &after);
    assert_in_box(&domain, &after);
    for (size_t index = 0; index < after.count; index++)
      assert_true(letter_l(point_in(&after, index), 2) > 0);
    assert_true(closest_pair(&domain, &after) > (iterations == 64 ? 0.06 : 0));
  }
  strew_result_free(polygon);
}

static void a_centroid_in_a_hole(void **state) {
  strew_region region = strew_region_defaults();
  region.inner_radius = 0.3;
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_domain domain = unit_domain(dimensions, false);
    domain.region = &region;
    after = (cloud){dimensions, 1, {0.9, 0.6, 0.5}};
    relax_times(*state, &domain, 3, &after);
    assert_between(distance_between(&domain, after.at, (double[]){0.5, 0.5, 0.5}), 0.3 - 1e-15,
                   0.31);
  }
}

/* Two pixels of weight 1 and 3 have their centre of mass at 5/8. */
static void weights_are_exact_and_zero_holds_still(void **state) {
  const strew_domain domain = unit_domain(2, false);
  strew_relax_params params = strew_relax_defaults();
  strew_grid *grid = grid_of(*state, 2, (size_t[]){2, 2, 1}, (float[]){0, 0, 1, 3});
  params.weight_field.grid = grid;
  params.iterations = 1;
  after = (cloud){2, 2, {0.1, 0.3, 0.1, 0.9}};
  relax_with(*state, &domain, params, &after);
  assert_between(after.at[0], 0.625 - 1e-6, 0.625 + 1e-6);
  assert_between(after.at[1], 0.25 - 1e-6, 0.25 + 1e-6);
  assert_true(after.at[2] == 0.1 && after.at[3] == 0.9);
  strew_result_free(grid);
}

int run_ground_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(masks),
      cmocka_unit_test(weights),
      cmocka_unit_test(balls_alone_and_with_the_rest),
      cmocka_unit_test(an_l_with_a_duplicate_and_strays),
      cmocka_unit_test(a_centroid_in_a_hole),
      cmocka_unit_test(weights_are_exact_and_zero_holds_still),
  };
  return cmocka_run_group_tests_name("ground", tests, set_up_context, tear_down_context);
}

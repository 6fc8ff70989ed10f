/* Distances and densities, against all pairs and against formulas. */
#include <math.h>
#include <string.h>

#include "sets.h"

#define assert_near(value, expected) \
  assert_between(value, (expected)-1e-11 * (expected), (expected) + 1e-11 * (expected))

static double distance_between(const strew_domain *domain, const double *a, const double *b) {
  double square = 0;
  for (int axis = 0; axis < domain->size.count; axis++) {
    const double apart = a[axis] - b[axis];
    square += pow(domain->periodic ? remainder(apart, domain->size.values[axis]) : apart, 2);
  }
  return sqrt(square);
}

static void compare_with_all_pairs(strew_context *context, const strew_domain *domain,
                                   const point_set *set) {
  strew_analysis *analysis = analyze_set(context, domain, set, NULL);
  size_t bins[STREW_HISTOGRAM_BINS] = {0}, duplicates = 0;
  double least = INFINITY, most = 0, sum = 0;
  for (size_t index = 0; index < set->count; index++) {
    double nearest = INFINITY;
    bool is_repeat = false;
    for (size_t other = 0; other < set->count; other++) {
      const double distance = distance_between(domain, set->at[index], set->at[other]);
      nearest = other == index ? nearest : fmin(nearest, distance);
      is_repeat |= other < index && distance == 0;
    }
    least = fmin(least, nearest), most = fmax(most, nearest), sum += nearest;
    duplicates += is_repeat;
    bins[(int)fmin((nearest - analysis->min_distance) / analysis->bin_width,
                   STREW_HISTOGRAM_BINS - 1)]++;
  }
  const size_t *pair = analysis->closest_pair;
  assert_int_equal(analysis->count, set->count);
  assert_int_equal(analysis->duplicates, duplicates);
  assert_near(analysis->min_distance, least);
  assert_near(analysis->max_distance, most);
  assert_near(analysis->mean_distance, sum / (double)set->count);
  assert_true(pair[0] != pair[1]);
  assert_near(distance_between(domain, set->at[pair[0]], set->at[pair[1]]), least);
  assert_memory_equal(analysis->bins, bins, sizeof bins);
  strew_analysis_free(analysis);
}

static void neighbours_match_all_pairs(void **state) {
  static const size_t counts[] = {2, 3, 17, 500};
  for (int kind = 0; kind < 4; kind++) {
    const strew_domain domain = odd_box(2 + kind / 2, kind % 2);
    for (size_t index = 0; index < COUNT_OF(counts); index++)
      compare_with_all_pairs(*state, &domain, random_set(&domain, counts[index], index + 1));
  }
}

static void clusters_and_duplicates_match_all_pairs(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    const strew_domain domain = unit_box(dimensions, false);
    point_set *set = random_set(&domain, 600, 5);
    for (size_t index = 0; index < set->count; index++)
      for (int axis = 0; axis < dimensions; axis++)
        set->at[index][axis] = ldexp(set->at[index][axis], -(int)(index % 60));
    compare_with_all_pairs(*state, &domain, set);
    for (size_t index = 100; index < set->count; index += 2)
      memcpy(set->at[index], set->at[index < 400 ? 7 : index - 301], sizeof *set->at);
    compare_with_all_pairs(*state, &domain, set);
  }
}

static void periodic_points_are_wrapped(void **state) {
  const strew_domain domain = odd_box(2, true);
  point_set *set = random_set(&domain, 100, 9);
  for (size_t index = 0; index < set->count; index++)
    set->at[index][index % 2] += domain.size.values[index % 2] * ((double)(index % 5) - 2);
  compare_with_all_pairs(*state, &domain, set);
}

static void the_densest_packings_have_a_relative_radius_of_one(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    /* Every other point of a lattice is face-centred cubic, or hexagonal once stretched. */
    strew_domain domain = unit_box(dimensions, true);
    domain.size.values[1] = dimensions == 2 ? sqrt(3) : 1;
    point_set *set = lattice_set(dimensions, 8);
    size_t kept = 0;
    for (size_t index = 0; index < set->count; index++) {
      set->at[index][1] *= domain.size.values[1];
      if ((index + index / 8 + index / 64) % 2 == 0)
        memmove(set->at[kept++], set->at[index], sizeof *set->at);
    }
    set->count = kept;
    strew_analysis *analysis = analyze_set(*state, &domain, set, NULL);
    assert_near(analysis->relative_radius, 1);
    assert_near(analysis->packing, M_PI / sqrt(dimensions == 2 ? 12 : 18));
    assert_int_equal(analysis->bins[0], kept);
    strew_analysis_free(analysis);
  }
}

static void points_outside_add_no_density(void **state) {
  strew_domain domain = unit_box(2, false);
  strew_grid *mask = corner_mask(*state);
  domain.mask = mask;
  point_set *set = lattice_set(2, 10);
  set->at[set->count++][0] = 5;
  strew_analysis *analysis = analyze_set(*state, &domain, set, NULL);
  assert_int_equal(analysis->outside, 26);
  assert_between(analysis->measure, 0.749, 0.751);
  assert_between(analysis->packing, M_PI / 4 - 1e-3, M_PI / 4 + 1e-3);
  strew_analysis_free(analysis);
  strew_result_free(mask);
}

static void without_a_size_the_domain_comes_from_the_points(void **state) {
  strew_analysis *analysis = analyze_set(*state, NULL, lattice_set(3, 4), NULL);
  assert_true(analysis->origin[2] == 0.125 && analysis->size[2] == 0.75);
  strew_analysis_free(analysis);

  const strew_domain domain = odd_box(2, false);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 0.05;
  strew_points *points;
  assert_ok(*state, strew_sample(*state, &domain, &params, &points));
  assert_ok(*state, strew_analyze(*state, NULL, points, NULL, &analysis));
  assert_true(analysis->origin[0] == -5 && analysis->size[0] == 3 && analysis->measure == 6);
  assert_between(analysis->min_distance, 0.05, 0.0501);
  assert_between(analysis->largest_gap, 0.049, 0.05005);
  strew_analysis_free(analysis);
  strew_result_free(points);
}

static void figures_that_do_not_exist_are_nan(void **state) {
  const strew_domain domain = unit_box(2, false);
  for (size_t count = 0; count < 2; count++) {
    strew_analysis *analysis = analyze_set(*state, &domain, random_set(&domain, count, 1), NULL);
    assert_true(isnan(analysis->min_distance) && isnan(analysis->packing));
    assert_int_equal(!isnan(analysis->largest_gap), count);
    strew_analysis_free(analysis);
  }
  point_set *line = lattice_set(2, 4);
  line->count = 4;
  strew_analysis *analysis = analyze_set(*state, NULL, line, NULL);
  assert_true(analysis->min_distance == 0.25 && isnan(analysis->relative_radius));
  assert_between(analysis->largest_gap, 0.12498, 0.125);
  strew_analysis_free(analysis);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(neighbours_match_all_pairs),
      cmocka_unit_test(clusters_and_duplicates_match_all_pairs),
      cmocka_unit_test(periodic_points_are_wrapped),
      cmocka_unit_test(the_densest_packings_have_a_relative_radius_of_one),
      cmocka_unit_test(points_outside_add_no_density),
      cmocka_unit_test(without_a_size_the_domain_comes_from_the_points),
      cmocka_unit_test(figures_that_do_not_exist_are_nan),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* Periodograms, against a direct Fourier sum in doubles. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sets.h"

static strew_analyze_params params_for(strew_spectrum_method method, double max_frequency) {
  strew_analyze_params params = strew_analyze_defaults();
  params.spectrum = method;
  params.max_frequency = max_frequency;
  return params;
}

static double direct_power(const strew_domain *domain, const point_set *set, const int cycles[3]) {
  double complex sum = 0;
  for (size_t index = 0; index < set->count; index++) {
    double turns = 0;
    for (int axis = 0; axis < (set->dimensions == 3 ? 3 : 2); axis++)
      turns += cycles[axis] * set->at[index][axis] / domain->size.values[axis];
    sum += cos(2 * M_PI * turns) - I * sin(2 * M_PI * turns);
  }
  return cycles[0] || cycles[1] || cycles[2] ? pow(cabs(sum), 2) / (double)set->count : 0;
}

/* At the corners of the band and at random frequencies. The tolerance is the manual's. */
static void compare_with_direct_sum(strew_context *context, const strew_domain *domain,
                                    const point_set *set, strew_analyze_params params) {
  strew_analysis *analysis = analyze_set(context, domain, set, &params);
  const strew_spectrum *spectrum = analysis->spectrum;
  const double tolerance = params.spectrum == STREW_SPECTRUM_EXACT ? 2e-5 : 5e-4;
  assert_int_equal(spectrum->method, params.spectrum);
  uint64_t seed = 1;
  for (int trial = 0; trial < 300; trial++) {
    int at[3];
    for (int axis = 0, code = trial; axis < 3; axis++, code /= 3)
      at[axis] = (int)lround(spectrum->cycles[axis] *
                             (trial < 27 ? code % 3 - 1 : 2 * next_random(&seed) - 1));
    const double power = direct_power(domain, set, at), slack = tolerance * (1 + power);
    assert_between(strew_spectrum_power(spectrum, at[0], at[1], at[2]), power - slack,
                   power + slack);
  }
  assert_true(isnan(strew_spectrum_power(spectrum, spectrum->cycles[0] + 1, 0, 0)));
  strew_analysis_free(analysis);
}

static void both_methods_match_the_direct_sum(void **state) {
  static const size_t counts[] = {1, 17, 1009};
  for (int kind = 0; kind < 4; kind++) {
    const strew_spectrum_method method = kind % 2 ? STREW_SPECTRUM_EXACT : STREW_SPECTRUM_GRIDDED;
    const int dimensions = 2 + kind / 2;
    strew_domain domain = odd_box(dimensions, false);
    const strew_analyze_params params = params_for(method, dimensions == 2 ? 25 : 4.5);
    for (size_t index = 0; index < COUNT_OF(counts); index++)
      compare_with_direct_sum(*state, &domain, random_set(&domain, counts[index], index), params);
    /* Points on the walls, in a strip that has a single frequency across. */
    domain.size.values[1] = 0.01;
    point_set *set = random_set(&domain, 50, 7);
    set->at[0][0] = -5, set->at[1][0] = -2, set->at[2][1] = 7.01;
    compare_with_direct_sum(*state, &domain, set, params);
    domain = unit_box(dimensions, true);
    compare_with_direct_sum(*state, &domain, lattice_set(dimensions, 8), params_for(method, 16));
  }
}

static void rings_hold_the_mean_and_variance_of_their_frequencies(void **state) {
  const strew_domain domain = unit_box(3, true);
  const point_set *set = random_set(&domain, 40, 2);
  const strew_analyze_params params = params_for(STREW_SPECTRUM_GRIDDED, 9);
  strew_analysis *analysis = analyze_set(*state, &domain, set, &params);
  double count = 0, sum = 0, squares = 0;
  for (int code = 0; code < 19 * 19 * 19 / 2; code++) {
    const int at[3] = {code % 19 - 9, code / 19 % 19 - 9, code / 361 - 9};
    if (lround(sqrt(at[0] * at[0] + at[1] * at[1] + at[2] * at[2])) == 5) {
      const double power = direct_power(&domain, set, at);
      count++, sum += power, squares += power * power;
    }
  }
  const double mean = sum / count, variance = (squares - sum * mean) / (count - 1);
  assert_int_equal(analysis->spectrum->ring_count, 9);
  assert_between(analysis->spectrum->ring_frequency[4], 4.9, 5.2);
  assert_between(analysis->spectrum->ring_power[4] / mean, 0.999, 1.001);
  assert_between(analysis->spectrum->ring_anisotropy[4] - 10 * log10(variance / (mean * mean)),
                 -0.01, 0.01);
  strew_analysis_free(analysis);
}

static strew_status make_white_noise(void *domain, strew_context *context, int run,
                                     strew_points **points) {
  *points = points_of(context, random_set(domain, 1000, (uint64_t)run));
  return STREW_OK;
}

/* Outside points are left out, so a mask or a region is filled with white noise too. */
static void white_noise_is_flat_and_isotropic_in_any_domain(void **state) {
  const strew_region ball = strew_region_defaults();
  strew_grid *mask = corner_mask(*state);
  for (int kind = 0; kind < 6; kind++) {
    strew_domain domain = odd_box(2 + kind % 2, false);
    strew_analyze_params params = params_for(STREW_SPECTRUM_GRIDDED, kind % 2 ? 4 : 16);
    params.runs = 10;
    params.make_run = make_white_noise;
    params.make_run_user = &domain;
    params.taper = kind == 1 || kind == 4;
    domain.mask = kind == 2 || kind == 5 ? mask : NULL;
    domain.region = kind == 3 || kind == 4 ? &ball : NULL;
    strew_analysis *analysis = analyze_set(*state, &domain, random_set(&domain, 1000, 0), &params);
    const strew_spectrum *spectrum = analysis->spectrum;
    assert_between(spectrum->low_power, 0.85, 1.15);
    assert_between(spectrum->mean_anisotropy, -11, -9);
    assert_between(spectrum->spike, 1.5, 4);
    for (size_t ring = 0; ring < spectrum->ring_count; ring++)
      assert_between(spectrum->ring_power[ring], ring < 4 ? 0.2 : 0.6, 1.8);
    strew_analysis_free(analysis);
  }
  strew_result_free(mask);
}

static void a_lattice_shows_as_spikes(void **state) {
  const strew_domain domain = unit_box(2, true);
  const strew_analyze_params params = params_for(STREW_SPECTRUM_GRIDDED, 0);
  strew_analysis *analysis = analyze_set(*state, &domain, lattice_set(2, 32), &params);
  assert_between(analysis->spectrum->max_frequency, 127.9, 128.1);
  assert_between(strew_spectrum_power(analysis->spectrum, -32, 64, 0), 1023.9, 1024.1);
  assert_between(analysis->spectrum->low_power, 0, 1e-6);
  assert_between(analysis->spectrum->mean_anisotropy, 15, 30);
  assert_between(analysis->spectrum->spike, 50, 500);
  strew_analysis_free(analysis);
}

static void keep_line(void *user, strew_log_level level, const char *line) {
  (void)level;
  snprintf(user, 200, "%s", line);
}

/* NULL if there is no such device. */
static strew_analysis *exact_on(const char *backend, char line[200]) {
  const strew_domain domain = odd_box(3, true);
  const strew_analyze_params params = params_for(STREW_SPECTRUM_EXACT, 2);
  strew_context *context = strew_context_create();
  strew_points *points = points_of(context, random_set(&domain, 530, 4));
  strew_analysis *analysis = NULL;
  strew_set_log(context, keep_line, line);
  assert_ok(context, strew_set_backend(context, backend));
  const strew_status status = strew_analyze(context, &domain, points, &params, &analysis);
  if (status != STREW_ERROR_BACKEND) {
    assert_ok(context, status);
    assert_memory_equal(strew_last_report(context)->device, backend, 6);
  }
  strew_result_free(points);
  strew_context_free(context);
  return analysis;
}

enum { EXACT_FREQUENCIES = 7 * 9 * 11 };

static void our_kernels_give_the_same_bytes_on_every_driver(void **state) {
  (void)state;
  static const char *const places[][2] = {{"openmp", "baseline"},
                                          {"openmp", "avx2"},
                                          {"openmp", "avx512"},
                                          {"opencl:portable", ""},
                                          {"opencl:llvmpipe", ""}};
  char line[200] = "";
  strew_analysis *expected = exact_on("scalar", line);
  setenv("STREW_CLBLAST", "/nowhere/libclblast.so", 1);
  for (size_t index = 0; index < COUNT_OF(places); index++) {
    setenv("STREW_ISA", places[index][1], 1);
    *line = '\0';
    strew_analysis *found = exact_on(places[index][0], line);
    if (!found) {
      print_message("no %s %s here\n", places[index][0], places[index][1]);
      continue;
    }
    assert_memory_equal(found->spectrum->power, expected->spectrum->power,
                        EXACT_FREQUENCIES * sizeof(float));
    assert_int_equal(strstr(line, "own kernel: CLBlast") != NULL, !*places[index][1]);
    strew_analysis_free(found);
  }
  unsetenv("STREW_CLBLAST");
  strew_analysis_free(expected);
}

static void clblast_matches_the_direct_sum(void **state) {
  const strew_device_info *device;
  for (size_t index = 0; (device = strew_device_at(*state, index)); index++)
    if (strstr(device->platform, "Portable") && !strstr(device->features, "no CLBlast"))
      break;
  /* Its kernels take long to compile, and sanitizers see nothing inside them. */
  if (!device || IS_SANITIZED) {
    skip();
    return;
  }
  static char line[200];
  const strew_domain domain = odd_box(3, true);
  strew_set_log(*state, keep_line, line);
  assert_ok(*state, strew_set_backend(*state, device->selector));
  compare_with_direct_sum(*state, &domain, random_set(&domain, 530, 4),
                          params_for(STREW_SPECTRUM_EXACT, 2));
  assert_string_equal(strew_last_report(*state)->device, device->selector);
  assert_string_equal(line, "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(both_methods_match_the_direct_sum),
      cmocka_unit_test(rings_hold_the_mean_and_variance_of_their_frequencies),
      cmocka_unit_test(white_noise_is_flat_and_isotropic_in_any_domain),
      cmocka_unit_test(a_lattice_shows_as_spikes),
      cmocka_unit_test(our_kernels_give_the_same_bytes_on_every_driver),
      cmocka_unit_test(clblast_matches_the_direct_sum),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}

/* What the tests of noise share. */
#ifndef STREW_TEST_NOISE_COMMON_H
#define STREW_TEST_NOISE_COMMON_H

#include <math.h>

#include "dialect/hash.h"
#include "support.h"

strew_noise_params params_of(double wavelength, int octaves);

void scatter(double *numbers, size_t count, double origin, double side, uint64_t seed);

void raise_points(strew_context *context, const strew_domain *domain, strew_noise_params params,
                  int dimensions, size_t count, const double *positions, float *heights);

/* Makes the grid that `params` ask for, and compares every `stride`th sample with a point there. */
void assert_grid_has_the_bits_of_points(strew_context *context, const strew_domain *domain,
                                        strew_noise_params params, size_t stride);

/* The textbook's formulas in doubles, for the Perlin kinds on a domain that is not periodic. */
double perlin_height(const strew_noise_params *params, int dimensions, const double *position);

int test_lattices(void);
int test_landscapes(void);

#endif

#ifndef STREW_TEST_RELAXATION_H
#define STREW_TEST_RELAXATION_H

#include <math.h>
#include <stdlib.h>

#include "support.h"

enum { MOST_POINTS = 4096 };

typedef struct cloud {
  int dimensions;
  size_t count;
  double at[3 * MOST_POINTS];
} cloud;

static inline double *point_in(cloud *points, size_t index) {
  return points->at + index * (size_t)points->dimensions;
}

strew_domain unit_domain(int dimensions, bool is_periodic);
void scatter(cloud *points, const strew_domain *domain, size_t count, uint64_t seed);
strew_points *as_result(strew_context *context, const cloud *points);

/* Relaxes in place, and fails the test on an error. */
void relax_with(strew_context *context, const strew_domain *domain, strew_relax_params params,
                cloud *points);
void relax_times(strew_context *context, const strew_domain *domain, int iterations, cloud *points);

/* To the nearest image, in a periodic domain. */
double offset_along(const strew_domain *domain, int axis, double from, double to);
double distance_between(const strew_domain *domain, const double *a, const double *b);
double closest_pair(const strew_domain *domain, cloud *points);

/* The side of each point's share of the box. */
double spacing_of(const strew_domain *domain, size_t count);
void assert_in_box(const strew_domain *domain, cloud *points);

/* Floats as they are, with row 0 at the top. `counts` has three numbers. */
strew_grid *grid_of(strew_context *context, int dimensions, const size_t *counts,
                    const float *values);

/* The way from a point to the centroid of its Voronoi cell in the domain's box, by Qhull. */
void oracle_shift(const strew_domain *domain, cloud *points, size_t index, double *shift);

int run_cell_tests(void);
int run_ground_tests(void);
int run_radius_tests(void);
int run_step_tests(void);

#endif

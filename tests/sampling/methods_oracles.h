/* Brute-force judges of sample's methods. They share no code with the library. */
#ifndef STREW_TEST_METHODS_ORACLES_H
#define STREW_TEST_METHODS_ORACLES_H

#include "support.h"

/* A result's arrays. `radii` and `classes` may be NULL. */
typedef struct point_view {
  size_t count;
  int dimensions;
  const double *positions, *radii;
  const uint32_t *classes;
  double period[3]; /* 0 on an axis that does not wrap. */
} point_view;

/* `domain` may be NULL. */
point_view view_points(strew_context *context, const strew_points *points,
                       const strew_domain *domain);

static inline const double *point_at(const point_view *view, size_t index) {
  return view->positions + index * (size_t)view->dimensions;
}

double distance_in(const point_view *view, const double *a, const double *b);

/* Among the first `count` points. */
double closest_pair_of(const point_view *view, size_t count);

/* From a spot to the nearest of the first `count` points. */
double nearest_to(const point_view *view, size_t count, const double *spot);

/* The least, over all pairs, of their distance over the sum of their radii. */
double least_clearance(const point_view *view);

void assert_in_box(const point_view *view, const strew_domain *domain);

/* A depth of 0 makes it 2D. */
strew_domain box_domain(double width, double height, double depth);

/* An image of floats; row 0 is the top. */
strew_grid *float_image(strew_context *context, size_t columns, size_t rows, const float *values);

strew_sample_params method_params(strew_sample_method method, double min_distance, int count);

/* These fail the test if sampling does. */
strew_points *sample_or_fail(strew_context *context, const strew_domain *domain,
                             const strew_result *input, const strew_sample_params *params);
double reported_spacing(strew_context *context);

#endif

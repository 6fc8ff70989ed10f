/* Two independent searches for the gaps in a sample. */
#ifndef STREW_TEST_GAPS_H
#define STREW_TEST_GAPS_H

#include "methods_oracles.h"

/* The farthest that a spot of a box is from all points, walls included: the largest empty circle or
 * sphere around a Voronoi vertex, from Qhull. Points within `reach` of a wall get an image. */
double largest_gap(const point_view *view, const strew_domain *domain, double reach);

/* The radius that a point at a spot would have, or 0 outside the domain. */
typedef double radius_fn(const double spot[3]);
radius_fn half_a_unit;

/* Fails the test if a new point would fit anywhere in the box with 0.1% to spare. Points without
 * radii have that of the spot. `finest` is the size of the domain's smallest feature. */
void assert_no_room(const point_view *view, const strew_domain *domain, radius_fn *radius_at,
                    double finest);

#endif

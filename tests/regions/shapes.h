/* Regions for tests, and a way to look into them as a step does. */
#ifndef STREW_TEST_SHAPES_H
#define STREW_TEST_SHAPES_H

#include "common/regions.h"
#include "support.h"

/* What a step sees of a domain. */
typedef struct seen_domain {
  strew_domain domain;
  strew_region region;
  region_map map;
  const u32 *words;
  double measure, share;
} seen_domain;

/* Runs a step on the host that does nothing but call `visit`. */
strew_status in_step(strew_context *context, const strew_domain *domain,
                     void (*visit)(strew_job *job, const strew_domain *domain, void *user),
                     void *user);

/* `seen` lives as long as the region's polygon or mesh. The second also measures. */
strew_status see(strew_context *context, const strew_domain *domain, seen_domain *seen);
strew_status see_and_measure(strew_context *context, const strew_domain *domain, seen_domain *seen);

/* A domain with the region, and with the first `axes` of three sizes. */
strew_domain domain_with(const strew_region *region, int axes, double x, double y, double z);

strew_points *points_of(strew_context *context, int axes, size_t count, const double *positions);

/* Each triangle has three corners of its own, as in an STL file. */
strew_mesh *soup_of(strew_context *context, size_t triangle_count, const double *corners);

/* Adds the 12 triangles, or 108 numbers, of a box, wound outwards. */
double *add_box(double *corners, const double low[3], const double high[3]);

/* A torus of 2 * around * across triangles, with radii 3 and 1, around the origin. */
strew_mesh *torus_mesh(strew_context *context, uint32_t around, uint32_t across);

/* A star around the origin, with corners at random radii from `inner_ratio` to 1. */
strew_points *spiky_polygon(strew_context *context, size_t count, double inner, uint64_t seed);

/* The even-odd rule, by brute force. */
bool polygon_contains(const double *corners, size_t count, double x, double y);

#endif

/* Lloyd's method: evens points out by moving each to the centroid of its Voronoi cell. */
#ifndef STREW_RELAX_H
#define STREW_RELAX_H

#include <strew/domain.h>
#include <strew/field.h>

typedef struct strew_relax_params {
  size_t struct_size;
  uint64_t seed;  /* Matters only to duplicates, and with relative_radius. */
  int iterations; /* If 0, 20. With relative_radius it is a limit, and 0 is none. */
  /* Runs until the closest pair is this share of the spacing of the densest packing apart. */
  double relative_radius;
  double weight;            /* The same all over, so it changes nothing. */
  strew_field weight_field; /* In place of weight. Centroids become centres of mass. */
  /* Points that have cells but stay. They may lie outside the domain, and are not in the result. */
  const strew_points *fixed;
  const char *history; /* A CSV file for the relative radius after each iteration, or NULL. */
  const char *plot;    /* An SVG or HTML file for a chart of the same, or NULL. */
} strew_relax_params;

STREW_API void strew_relax_init(strew_relax_params *params, size_t struct_size);

static inline strew_relax_params strew_relax_defaults(void) {
  strew_relax_params params;
  strew_relax_init(&params, sizeof params);
  return params;
}

/* Gives the points of `input`, moved, in the same order and with the same attributes.
 * All of them end inside the domain.
 * If `domain` is NULL or has no size, it is the one that `input` was sampled in, or else the
 * bounding box of `input`.
 * A relative radius that is not reached is STREW_ERROR_RUN, and the message gives the best found.
 */
STREW_API strew_status strew_relax(strew_context *context, const strew_domain *domain,
                                   const strew_points *input, const strew_relax_params *params,
                                   strew_points **output);

#endif

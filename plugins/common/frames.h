/* A domain as kernels see it: the sampling lattice over its box, and its mask. */
#ifndef STREW_FRAMES_H
#define STREW_FRAMES_H

#include <strew/step.h>

#include "built_in.h"
#include "shared/land.h"
#include "shared/lattice.h"

/* Points per square of the minimum distance in a maximal sample. */
#define STREW_MAXIMAL_DENSITY 0.6966

/* The lattice's unit has this many significant bits, so that most of its multiples are exact. */
enum { STREW_UNIT_BITS = 16 };

/* The distance that the lattice is built for: `min_distance`, or less if that changes nothing. */
double strew_lattice_distance(const strew_domain *domain, double min_distance);

/* The cells of the lattice's grid, margins included. Safe for any domain and distance. */
double strew_lattice_cell_estimate(const strew_domain *domain, double min_distance);

/* Refuses a 2D domain that is too far out or too large for the distance, or too finely masked. */
strew_status strew_lattice_check(strew_context *context, const strew_domain *domain,
                                 double min_distance);

/* For a domain and distance that pass that check. */
lattice strew_lattice_over(const strew_domain *domain, double min_distance);

/* The same, cut down to the cells of the domain's part and `margin` more on each side. */
lattice strew_lattice_around(const strew_domain *domain, double min_distance, u32 margin);

/* The margin that the sampler tries first. */
u32 strew_lattice_margin(const strew_domain *domain, double min_distance);

static inline size_t strew_lattice_all_rows(const lattice *grid) {
  return (size_t)grid->rows + 2 * GRID_MARGIN;
}

/* The domain's mask, if it has one. `mask` is then set too; otherwise it gets one pixel of land. */
land_map strew_job_land(strew_job *job, const strew_domain *domain, strew_mask *mask);

/* The same for a mask from strew_domain_mask(). */
land_map strew_land_map(const strew_domain *domain, const strew_mask *mask);

#endif

/* The grid that a parameter `resolution` asks for: samples per axis, or along the longest. */
#ifndef STREW_GRIDS_H
#define STREW_GRIDS_H

#include <strew/step.h>

/* Without a size, it has one unit per sample. */
strew_grid_shape strew_grid_over(const strew_domain *domain, strew_numbers resolution);

/* Checks the resolution, and makes `plan` that of the grid, with no attribute yet. */
strew_status strew_plan_grid(strew_context *context, const strew_domain *domain,
                             strew_numbers resolution, strew_plan *plan);

#endif

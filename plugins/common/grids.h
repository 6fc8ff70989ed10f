/* The grid that a parameter `resolution` asks for: samples per axis, or along the longest. */
#ifndef STREW_GRIDS_H
#define STREW_GRIDS_H

#include <strew/step.h>

/* Without a size, it has one unit per sample. */
strew_grid_shape strew_grid_over(const strew_domain *domain, strew_numbers resolution);

/* Checks the resolution, and makes `plan` that of the grid, with no attribute yet. */
strew_status strew_plan_grid(strew_context *context, const strew_domain *domain,
                             strew_numbers resolution, strew_plan *plan);

/* NULL if the parts of such a grid have exactly the whole one's positions. */
const char *strew_grid_why_not_local(const strew_domain *domain, strew_numbers resolution);

/* The samples of a part. A grid that is not bounded carries
 * on past its own. Else `first` gets the lowest corner's column, row from the bottom, and layer. */
strew_grid_shape strew_grid_part(const strew_grid_shape *whole, const strew_part *part,
                                 bool is_bounded, size_t first[3]);

#endif

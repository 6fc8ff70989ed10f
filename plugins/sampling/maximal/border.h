/* The outline of any 2D domain, at any spacing. For a box or a mask at one spacing, outline.h has
 * stronger guarantees. */
#ifndef STREW_BORDER_H
#define STREW_BORDER_H

#include "task.h"

/* Points along the walls, the mask's edge and the region's, clear of the task's placed points.
 * They lie on the lattice of the least spacing, and keep its slack. */
strew_placed_points strew_trace_border(strew_job *job, const strew_spheres_task *task);

#endif

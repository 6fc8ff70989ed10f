/* A mesh as the right triangles that kernels/surface/ works on. */
#ifndef STREW_SAMPLE_WEDGES_H
#define STREW_SAMPLE_WEDGES_H

#include "sampling/layers/scene.h"

/* About the mesh's area within the domain's box, for a plan. Refuses anything but a mesh. */
strew_status strew_surface_area(strew_context *context, const strew_mesh *mesh,
                                const strew_domain *domain, double *area);

/* Sets a scene's wedges, bounds and measure from its source. */
void strew_set_surface(strew_scene *scene);

/* Gives `points` the normals of the triangles that their discs lie on. */
void strew_add_normals(const strew_scene *scene, const thin_disc *discs, strew_points *points);

#endif

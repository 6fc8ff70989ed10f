/* Joining many solids into one mesh. */
#ifndef STREW_FILLING_MESH_H
#define STREW_FILLING_MESH_H

#include "solids.h"

/* Adds a model in a flat pose and its colour, with z stretched by `height` as well. */
void strew_clay_copy(strew_clay *clay, const strew_clay *model, const strew_figure_pose *pose,
                     double height);

/* A 3D mesh with colours. */
strew_mesh *strew_clay_mesh(const strew_clay *clay);

#endif

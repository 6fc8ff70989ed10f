/* Forcing an outline into a mesh that lies in a frame, and dropping what is outside. */
#ifndef STREW_SIMPLIFY_EDGES_H
#define STREW_SIMPLIFY_EDGES_H

#include "mesh.h"

/* A straight stretch of the outline, with the inside on its left and no vertex between its ends. */
typedef struct tin_segment {
  u32 from, to;
  u32 edge; /* Where it was last seen in the mesh. */
} tin_segment;

/* The segments' ends are vertices. Afterwards the mesh is their inside, and all of it is changed.
 */
bool strew_tin_cut(strew_tin *tin, tin_segment *segments, size_t count);

#endif

/* Which triangles of a mesh may lie under a spot. */
#ifndef STREW_ELEVATION_TRIANGLE_INDEX_H
#define STREW_ELEVATION_TRIANGLE_INDEX_H

#include <strew/step.h>

typedef struct strew_triangle_index {
  strew_buffer *boxes, *cells; /* drape_box and drape_cell. The first box is over all. */
  strew_buffer *listed;        /* Triangles' numbers, rising within each cell. */
  double low[2], high[2];
} strew_triangle_index;

/* Leaves out the triangles with a corner that has no height. */
strew_triangle_index strew_job_triangle_index(strew_job *job, const strew_mesh *mesh,
                                              strew_buffer *heights);

#endif

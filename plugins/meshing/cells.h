/* A Delaunay mesh of tetrahedra on the host. Each face of the hull has a cell that joins it to one
 * far corner, so every cell has four neighbours. Face 4 * cell + k lies opposite corner k. */
#ifndef STREW_CELLS_H
#define STREW_CELLS_H

#include <strew/step.h>

#include "space.h"

#define FAR_CORNER UINT32_MAX

typedef struct strew_cell {
  uint32_t corners[4]; /* Sites, in positive order. All are FAR_CORNER in a cell that is unused. */
  uint32_t across[4];  /* Each face's number in the neighbour. */
} strew_cell;

typedef struct strew_number_list {
  uint32_t *numbers;
  size_t count, room;
} strew_number_list;

typedef struct strew_cells {
  strew_job *job;
  const strew_site *sites;
  uint32_t site_count;
  strew_cell *cells;
  size_t count, room;
  uint32_t latest;          /* Where the next search begins. */
  strew_number_list unused; /* Cells. */
  strew_number_list rim;    /* Faces that have no neighbour for the moment. */
  struct strew_open_edge *edges;
  size_t edge_room;
} strew_cells;

/* The corners of each face, anticlockwise seen from outside. */
extern const int strew_face_corners[4][3];

/* Which corner is the far one, or 4 if none is. */
static inline int strew_far_corner_of(const strew_cell *cell) {
  int corner = 0;
  while (corner < 4 && cell->corners[corner] != FAR_CORNER)
    corner++;
  return corner;
}

/* Empties the mesh, and makes room for `count` cells for the caller to write. False on failure. */
bool strew_cells_reset(strew_cells *mesh, size_t count);

/* Takes up those cells. They may be in either order, and `across` holds the neighbouring cell, or
 * FAR_CORNER on the hull. False unless they are exactly the Delaunay mesh of their corners. */
bool strew_cells_adopt(strew_cells *mesh);

/* Adds a site that is no corner yet, as Bowyer and Watson did. */
void strew_cells_insert(strew_cells *mesh, uint32_t site);

/* Drops the cells whose centre is outside the domain's mask or region, by making a corner far.
 * The mesh is then good only for more of this, and for listing. */
void strew_cells_trim(strew_cells *mesh, const strew_points *points, const strew_domain *domain);

/* Gives `result` the cells and the faces around them. The mesh is of no use afterwards. */
void strew_cells_list(strew_cells *mesh, strew_mesh *result);

#endif

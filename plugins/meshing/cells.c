#include "cells.h"

#include <string.h>

const int strew_face_corners[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};

/* Faces are numbered in 31 bits. The last bit, in a cell's first neighbour, says that it will go.
 */
#define MOST_CELLS 500000000U
#define DOOMED 0x80000000U

/* An edge of the rim, with the new face that stands on it. Its ends are equal in an empty slot. */
typedef struct strew_open_edge {
  uint32_t from, to, face;
} open_edge;

static void push(strew_cells *mesh, strew_number_list *list, uint32_t number) {
  if (list->count == list->room) {
    uint32_t *more = strew_job_reallocate(mesh->job, list->numbers, 2 * list->room + 64, 4);
    if (!more)
      return;
    *list = (strew_number_list){more, list->count, 2 * list->room + 64};
  }
  list->numbers[list->count++] = number;
}

static bool make_room(strew_cells *mesh, size_t count) {
  if (count <= mesh->room)
    return strew_job_ok(mesh->job);
  if (count > MOST_CELLS)
    return strew_job_fail(mesh->job, STREW_ERROR_INPUT, "these points make over %u tetrahedra",
                          MOST_CELLS);
  const size_t room = count + count / 4 < MOST_CELLS ? count + count / 4 : MOST_CELLS;
  strew_cell *cells = strew_job_reallocate(mesh->job, mesh->cells, room, sizeof *cells);
  if (!cells)
    return false;
  mesh->cells = cells;
  mesh->room = room;
  return true;
}

bool strew_cells_reset(strew_cells *mesh, size_t count) {
  mesh->count = count;
  mesh->latest = 0;
  mesh->unused.count = mesh->rim.count = 0;
  return make_room(mesh, count);
}

/* The sign of a cell's volume with `site` in place of one corner. */
static int side_of(const strew_cells *mesh, const strew_cell *cell, int replaced, uint32_t site) {
  const strew_site *corners[4];
  for (int corner = 0; corner < 4; corner++)
    corners[corner] = &mesh->sites[corner == replaced ? site : cell->corners[corner]];
  return strew_volume_sign(corners);
}

/* A far cell's sphere is the space beyond its face, and in the face's plane its neighbour's. */
static bool is_in_sphere_of(const strew_cells *mesh, const strew_cell *cell, uint32_t site) {
  const int far = strew_far_corner_of(cell);
  if (far < 4) {
    const int side = side_of(mesh, cell, far, site);
    if (side != 0)
      return side > 0;
    cell = &mesh->cells[cell->across[far] / 4];
  }
  const strew_site *corners[4];
  for (int corner = 0; corner < 4; corner++)
    corners[corner] = &mesh->sites[cell->corners[corner]];
  return strew_is_in_sphere(corners, &mesh->sites[site]);
}

static void join(strew_cells *mesh, uint32_t face, uint32_t other) {
  mesh->cells[face / 4].across[face % 4] = other;
  mesh->cells[other / 4].across[other % 4] = face;
}

/* Joins a face to the one that has its edge the other way, or else leaves it for that one to find.
 * Returns whether it did the first. */
static bool pair_up(strew_cells *mesh, size_t slots, open_edge edge) {
  size_t slot = (size_t)(((uint64_t)edge.from + edge.to) * 0x9E3779B97F4A7C15U >> 32);
  for (slot += edge.from ^ edge.to;; slot++) {
    open_edge *other = &mesh->edges[slot & (slots - 1)];
    if (other->from == other->to) {
      *other = edge;
      return false;
    }
    if (other->from == edge.to && other->to == edge.from && other->face != FAR_CORNER) {
      join(mesh, edge.face, other->face);
      other->face = FAR_CORNER;
      return true;
    }
  }
}

/* Joins each face of the rim to `apex` by a new cell. False if the rim is not closed. */
static bool close_rim(strew_cells *mesh, uint32_t apex) {
  size_t slots = 64;
  while (slots < 4 * mesh->rim.count)
    slots *= 2;
  if (slots > mesh->edge_room) {
    mesh->edges = strew_job_reallocate(mesh->job, mesh->edges, slots, sizeof *mesh->edges);
    mesh->edge_room = slots;
  }
  if (!make_room(mesh, mesh->count + mesh->rim.count))
    return false;
  memset(mesh->edges, 0, slots * sizeof *mesh->edges);

  size_t pairs = 0;
  for (size_t index = 0; index < mesh->rim.count; index++) {
    const uint32_t face = mesh->rim.numbers[index];
    const uint32_t *old = mesh->cells[face / 4].corners;
    const int *base = strew_face_corners[face % 4];
    const uint32_t corners[4] = {apex, old[base[0]], old[base[2]], old[base[1]]};
    const uint32_t cell = mesh->latest =
        mesh->unused.count ? mesh->unused.numbers[--mesh->unused.count] : (uint32_t)mesh->count++;
    memcpy(mesh->cells[cell].corners, corners, sizeof corners);
    join(mesh, 4 * cell, face);
    for (uint32_t side = 1; side < 4; side++)
      pairs +=
          pair_up(mesh, slots,
                  (open_edge){corners[side % 3 + 1], corners[(side + 1) % 3 + 1], 4 * cell + side});
  }
  return 2 * pairs == 3 * mesh->rim.count;
}

/* Turns the number of a neighbour into that of its face, if the two lie on either side of it. */
static bool find_face(const strew_cells *mesh, strew_cell *cell, int corner) {
  const strew_cell *other = &mesh->cells[cell->across[corner]];
  uint32_t lone = 0, lone_count = 0;
  for (uint32_t index = 0; index < 4; index++) {
    const uint32_t site = other->corners[index];
    const int *face = strew_face_corners[corner];
    if (site != cell->corners[face[0]] && site != cell->corners[face[1]] &&
        site != cell->corners[face[2]]) {
      lone = index;
      lone_count++;
    }
  }
  cell->across[corner] = 4 * cell->across[corner] + lone;
  return lone_count == 1 && side_of(mesh, cell, corner, other->corners[lone]) < 0;
}

bool strew_cells_adopt(strew_cells *mesh) {
  for (strew_cell *cell = mesh->cells; cell < mesh->cells + mesh->count; cell++) {
    const int sign = side_of(mesh, cell, 0, cell->corners[0]);
    if (sign == 0)
      return false;
    if (sign < 0) {
      memcpy(cell->corners, (uint32_t[]){cell->corners[1], cell->corners[0]}, 8);
      memcpy(cell->across, (uint32_t[]){cell->across[1], cell->across[0]}, 8);
    }
  }
  for (uint32_t face = 0; face < 4 * mesh->count; face++) {
    if (mesh->cells[face / 4].across[face % 4] == FAR_CORNER)
      push(mesh, &mesh->rim, face);
    else if (!find_face(mesh, &mesh->cells[face / 4], (int)(face % 4)))
      return false;
  }
  if (!mesh->rim.count || !close_rim(mesh, FAR_CORNER))
    return false;
  for (uint32_t face = 0; face < 4 * mesh->count; face++) {
    const uint32_t other = mesh->cells[face / 4].across[face % 4];
    const uint32_t site = mesh->cells[other / 4].corners[other % 4];
    if (mesh->cells[other / 4].across[other % 4] != face ||
        (site != FAR_CORNER && is_in_sphere_of(mesh, &mesh->cells[face / 4], site)))
      return false;
  }
  return true;
}

/* Walks to the cell that holds the site, or to a far one that faces it. */
static uint32_t locate(const strew_cells *mesh, uint32_t site) {
  const int far = strew_far_corner_of(&mesh->cells[mesh->latest]);
  uint32_t at = far < 4 ? mesh->cells[mesh->latest].across[far] / 4 : mesh->latest;
  for (int corner = 0, entrance = 4; corner < 4; corner++) {
    if (corner == entrance || side_of(mesh, &mesh->cells[at], corner, site) >= 0)
      continue;
    const uint32_t face = mesh->cells[at].across[corner];
    at = face / 4;
    if (strew_far_corner_of(&mesh->cells[at]) < 4)
      break;
    entrance = (int)(face % 4);
    corner = -1;
  }
  return at;
}

void strew_cells_insert(strew_cells *mesh, uint32_t site) {
  const size_t first = mesh->unused.count;
  mesh->rim.count = 0;
  const uint32_t start = locate(mesh, site);
  mesh->cells[start].across[0] |= DOOMED;
  push(mesh, &mesh->unused, start);
  for (size_t index = first; index < mesh->unused.count; index++)
    for (int corner = 0; corner < 4; corner++) {
      const uint32_t face = mesh->cells[mesh->unused.numbers[index]].across[corner] & ~DOOMED;
      strew_cell *other = &mesh->cells[face / 4];
      if (other->across[0] & DOOMED)
        continue;
      const bool goes = is_in_sphere_of(mesh, other, site);
      other->across[0] |= goes ? DOOMED : 0;
      push(mesh, goes ? &mesh->unused : &mesh->rim, goes ? face / 4 : face);
    }
  for (size_t index = first; index < mesh->unused.count; index++)
    memset(mesh->cells[mesh->unused.numbers[index]].corners, 0xFF, sizeof mesh->cells->corners);
  close_rim(mesh, site);
}

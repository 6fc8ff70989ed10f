/* A Delaunay triangulation on the host, with exact tests. It can start from another program's
 * triangles, mend them, and take the points that they lack. */
#ifndef STREW_DELAUNAY_H
#define STREW_DELAUNAY_H

#include <strew/step.h>

#include "shared/predicates.h"

/* The third corner of the triangles that close the hull from outside. */
#define FAR_VERTEX 0xFFFFFFFFU

/* Edge e runs from corners[e] to the next corner of triangle e / 3, which is on its left. */
typedef struct strew_delaunay {
  strew_job *job;
  const spot *spots;
  u32 spot_count;
  u32 *corners, *twins;
  u32 edge_count;
  u32 *pending; /* Edges to test. */
  size_t pending_count, pending_capacity;
  u32 recent; /* An edge where the next search starts. */
} strew_delaunay;

/* Makes room for all triangles that the spots can have. */
bool strew_delaunay_begin(strew_delaunay *mesh, strew_job *job, const spot *spots, u32 count);

/* Takes the first `triangle_count` triangles in `corners`, and flips edges until all are Delaunay.
 * Returns false unless they turn left and cover a convex polygon exactly once. */
bool strew_delaunay_adopt(strew_delaunay *mesh, u32 triangle_count);

/* The spot differs from every vertex. */
void strew_delaunay_insert(strew_delaunay *mesh, u32 vertex);

static inline i32 strew_turn_of(const spot *spots, u32 a, u32 b, u32 c) {
  return turn(spot_from(spots[a], spots[b]), spot_from(spots[a], spots[c]));
}

#endif

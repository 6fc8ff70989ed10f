/* A convex solid in doubles, for cells of any shape. A 2D cell is a prism one step high. */
#ifndef STREW_RELAX_FINE_SOLID_H
#define STREW_RELAX_FINE_SOLID_H

#include "relax/cells/solid.h"

typedef struct fine_box {
  f64 low[3], high[3];
} fine_box;

typedef struct fine_solid {
  solid rough; /* The same corners as floats. */
  f64 at[SOLID_CORNERS][3];
  bool is_full; /* A cut needed more corners than there is room for. */
} fine_solid;

typedef struct fine_mass {
  f64 mass, moment[3];
} fine_mass;

HELPER void fine_solid_of_box(fine_solid *cell, const fine_box *box) {
  solid_clear(&cell->rough);
  skeleton_of_box(&cell->rough.bones);
  cell->is_full = false;
  for (u32 corner = 0; corner < 8; corner++) {
    for (u32 axis = 0; axis < 3; axis++) {
      cell->at[corner][axis] = corner >> axis & 1 ? box->high[axis] : box->low[axis];
      cell->rough.at[axis][corner] = narrowed(cell->at[corner][axis]);
    }
  }
}

HELPER void cut_fine_edges(fine_solid *cell, const f64 *depths, u64 removed, const u32 *edges,
                           u32 count) {
  skeleton *bones = &cell->rough.bones;
  u64 taken = bones->alive;
  const u32 plane = begin_cut(bones);
  for (u32 edge = 0; edge < count; edge++) {
    const u32 head = edge_head(edges[edge]);
    const u32 tail = edge_tail(edges[edge]);
    const u32 corner = cut_edge(bones, edges[edge], plane, &taken);
    const f64 share =
        bits_of_double(depths[tail]) >> 63
            ? F64_ZERO
            : double_multiply(depths[tail],
                              f64_one_over(double_subtract(depths[tail], depths[head])));
    for (u32 axis = 0; axis < 3; axis++) {
      cell->at[corner][axis] = f64_between(cell->at[tail][axis], cell->at[head][axis], share);
      cell->rough.at[axis][corner] = narrowed(cell->at[corner][axis]);
    }
  }
  end_cut(bones, plane, removed, taken);
}

/* Cuts along the bisector of a neighbour. */
RARELY_CALLED void cut_fine_solid(fine_solid *cell, const f64 *offset) {
  skeleton *bones = &cell->rough.bones;
  const f64 half_squared = double_multiply(f64_dot(offset, offset), F64_HALF);
  f64 depths[SOLID_CORNERS];
  u64 size = bits_of_double(half_squared);
  for (u64 rest = bones->alive; rest; rest &= rest - 1) {
    const u32 corner = lowest_one(rest);
    depths[corner] = double_subtract(half_squared, f64_dot(cell->at[corner], offset));
    size = (u64)greater_wide((i64)size, (i64)(bits_of_double(depths[corner]) & ~DOUBLE_SIGN));
  }
  /* Corners that are barely beyond the plane stay. If the rest make no sense, more of them do. */
  for (u64 powers = 41; powers > 10; powers -= 5) {
    const u64 tolerance = DOUBLE_SIGN | (size > powers << 52 ? size - (powers << 52) : 0);
    u64 removed = 0;
    for (u64 rest = bones->alive; rest; rest &= rest - 1)
      removed |= (u64)(bits_of_double(depths[lowest_one(rest)]) > tolerance) << lowest_one(rest);
    if (!removed || removed == bones->alive) {
      bones->alive &= ~removed;
      return;
    }
    u32 edges[SOLID_EDGES + 1];
    const u32 count = edges_into(bones, removed, edges);
    if (!count)
      continue;
    if (corners_in(bones->alive) + count > SOLID_CORNERS)
      cell->is_full = true;
    else
      cut_fine_edges(cell, depths, removed, edges, count);
    return;
  }
}

/* Six times the volume of the tetrahedron that an edge spans with the cell's own point and with the
 * first corner of the face on one side. Gives its three corners. */
HELPER f64 edge_tetrahedron(const fine_solid *cell, u32 edge, bool is_right, u32 *corners) {
  corners[0] = lowest_one(cell->rough.bones.on[is_right ? edge_right(edge) : edge_left(edge)]);
  corners[1] = is_right ? edge_head(edge) : edge_tail(edge);
  corners[2] = is_right ? edge_tail(edge) : edge_head(edge);
  if (corners[0] == edge_head(edge))
    return F64_ZERO;
  const f64 *a = cell->at[corners[1]];
  const f64 *b = cell->at[corners[2]];
  f64 cross[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    cross[axis] = double_subtract(double_multiply(a[(axis + 1) % 3], b[(axis + 2) % 3]),
                                  double_multiply(a[(axis + 2) % 3], b[(axis + 1) % 3]));
  return f64_dot(cell->at[corners[0]], cross);
}

#endif

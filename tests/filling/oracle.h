/* Shapes in doubles, as a test for a point and many points on the boundary. Two shapes overlap if
 * one holds a point of the other. None of this is the library's code. */
#ifndef STREW_TEST_FILLING_ORACLE_H
#define STREW_TEST_FILLING_ORACLE_H

#include "support.h"

enum { MOST_CORNERS = 16, MOST_PROBES = 400 };

/* With a radius of 1, about its centre of mass. */
typedef struct model {
  strew_fill_kind kind;
  int axes;
  double inner, size;
  double corners[MOST_CORNERS][3]; /* A polygon's outer loop, then its hole; or a hull's. */
  int outer_count, corner_count;
  double planes[64][4];
  int plane_count;
  double probes[MOST_PROBES][3];
  int probe_count;
} model;

typedef struct piece {
  const model *model;
  double at[3], radius, frame[3][3];
} piece;

typedef struct layout {
  const strew_domain *domain;
  bool (*is_inside)(const double *point); /* Of the mask or the region; may be NULL. */
  model models[4];
  piece *pieces;
  size_t count;
} layout;

/* The caller frees `pieces`. */
void read_layout(strew_context *context, const strew_fill_params *params,
                 const strew_points *points, layout *all);

/* `turn` is degrees, or in 3D a quaternion of any length. */
void turn_piece(piece *own, const double *turn);

/* The piece that holds a point, or NULL. */
const piece *piece_at(const layout *all, const double *point);

/* Whether it is in the domain and clear of the first `count` pieces. */
bool piece_fits(const layout *all, const piece *own, size_t count);

strew_domain box_of(double x, double y, double z);
strew_fill_shape shape_of(strew_fill_kind kind);
strew_points *must_fill(strew_context *context, const strew_domain *domain,
                        const strew_fill_params *params);
double figure_of(strew_context *context, const char *name);

strew_points *points_of(strew_context *context, int dimensions, size_t count,
                        const double *positions);

/* A ball, a ring, a star and a notched polygon with a hole; or a ball, a torus, a box and a
 * tetrahedron. */
strew_fill_params mixture(strew_context *context, int axes, strew_fill_shape shapes[4]);
void free_mixture(const strew_fill_shape shapes[4]);

int run_law_tests(void);
int run_output_tests(void);
int run_place_tests(void);

#endif

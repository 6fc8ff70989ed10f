/* Random space filling: shapes of ever smaller sizes, each where it fits, which in the limit leave
 * no gap. After Shier and Bourke. */
#ifndef STREW_FILL_H
#define STREW_FILL_H

#include <strew/domain.h>

typedef enum strew_fill_kind {
  STREW_FILL_AUTO,     /* Follows from the members that are given; a ball if none tells. */
  STREW_FILL_BALL,     /* A segment, a disc or a sphere. */
  STREW_FILL_SEGMENT,  /* 1D. Unlike a ball there, it is drawn as a piece of the line. */
  STREW_FILL_BOX,      /* A rectangle or a box. */
  STREW_FILL_TRIANGLE, /* 2D, as are the next four. */
  STREW_FILL_HEXAGON,
  STREW_FILL_POLYGON, /* Regular, or the caller's own. */
  STREW_FILL_STAR,
  STREW_FILL_RING,
  STREW_FILL_TORUS, /* 3D, around z. */
  STREW_FILL_HULL   /* 3D. */
} strew_fill_kind;

/* Start from strew_fill_shape_defaults(). A number that is 0 is "not given", but for the weight.
 * A shape is scaled and placed about its centre of mass. A regular polygon or a star has a corner
 * on +y. */
typedef struct strew_fill_shape {
  size_t struct_size;
  strew_fill_kind kind;
  int sides;            /* Of a regular polygon, or a star's arms; by default 5. */
  double inner_ratio;   /* The share of the radius within a ring, a torus or a star's notches. */
  strew_numbers aspect; /* A box's sides, in proportion. */
  /* Loops as in strew_region, that make one piece. */
  const strew_points *polygon, *holes;
  const strew_points *hull; /* Points or a mesh in 3D. */
  double weight;            /* Its chance, against the other shapes. */
  const char *color;        /* A name or "#rrggbb"; may be NULL. */
  const char *name;         /* In files; may be NULL. */
} strew_fill_shape;

STREW_API void strew_fill_shape_init(strew_fill_shape *shape, size_t struct_size);

static inline strew_fill_shape strew_fill_shape_defaults(void) {
  strew_fill_shape shape;
  strew_fill_shape_init(&shape, sizeof shape);
  return shape;
}

/* A size is a length, an area or a volume. That of shape i, counted from 1, is in proportion to
 * 1 / (i + offset)^c, and the endless series sums to `coverage` times the domain's.
 * A number that is 0 is "not given", but for the offset and the seed. */
typedef struct strew_fill_params {
  size_t struct_size;
  uint64_t seed;
  const strew_fill_shape *shapes; /* Balls if there are none. */
  size_t shape_count;
  /* The filling stops at whichever comes first; with neither, at 2000 shapes. */
  int count;
  double last_size;
  double c;          /* Above 1. By default one that the shapes are known to complete with. */
  double first_size; /* In place of c. */
  double offset;
  double coverage;
  bool rotate;       /* Draws a rotation with each trial. */
  bool keep_partial; /* Out of room, gives what was placed and a warning, not STREW_ERROR_RUN. */
  /* A line through these points, in place of the domain; may be NULL. It is closed if it ends where
   * it starts. */
  const strew_points *curve;
  /* A shorter filling with the same parameters and domain, to go on from; may be NULL. The result
   * is the same as without it. */
  const strew_points *resume;
} strew_fill_params;

STREW_API void strew_fill_init(strew_fill_params *params, size_t struct_size);

static inline strew_fill_params strew_fill_defaults(void) {
  strew_fill_params params;
  strew_fill_init(&params, sizeof params);
  return params;
}

/* Gives the shapes' centres, largest first. In a 1D domain y is 0. The attributes are:
 * "radius": STREW_F64, from the centre to the farthest point;
 * "shape": STREW_U32, the index in `shapes`;
 * "rotation": in 3D four STREW_F32, the x, y, z and w of a unit quaternion; otherwise STREW_F64,
 * degrees anticlockwise;
 * "size": STREW_F64;
 * "order": STREW_U32, the i of the law;
 * "level": STREW_F32, how often a shape's width has halved since the first;
 * "trials": STREW_U32, how many it took;
 * "along": STREW_F64, the way along a curve, if there is one;
 * "color", if a shape has one.
 * The result holds the shapes' outlines too, for strew_write().
 * The report has the figures "filled", "fractal_dimension", "c", "first_size" and "trials". */
STREW_API strew_status strew_fill(strew_context *context, const strew_domain *domain,
                                  const strew_fill_params *params, strew_points **points);

#endif

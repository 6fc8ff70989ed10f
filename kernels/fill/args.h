/* Positions count steps from the box's lowest corner. Lengths are floats, in units of
 * 1 / FILL_PER_STEP steps, and only ever reach from one position to another nearby. */
#ifndef STREW_FILL_ARGS_H
#define STREW_FILL_ARGS_H

#include "shared/land.h"
#include "shared/region/map.h"

#define FILL_PER_STEP 0x1p-26F

/* Two bodies keep this share of their radii between them, which covers all rounding. */
#define FILL_PAD 0x1p-18F

enum { FILL_ROUND, FILL_WALL, FILL_POLYGON, FILL_HULL, FILL_TORUS, FILL_ROD };

/* The kernels' variants, less 1. The last two must equal REGION_POLYGON and REGION_MESH. */
enum { FILL_ONLY_ROUND, FILL_ONLY_FLAT, FILL_ONLY_SOLID, FILL_IN_POLYGON, FILL_IN_MESH };

/* A connected piece of geometry within a radius of 1. Form 0 is the plain ball. */
typedef struct fill_form {
  u32 type;
  u32 is_outside; /* It is all that lies outside the geometry. A wall always is. */
  u32 is_open;    /* A lone edge, which encloses nothing. */
  u32 first_part; /* Edges, and then planes. */
  u32 edge_count, plane_count;
  float inner;     /* The radius of a hole or of a torus's circle, or half a rod's length. */
  float thickness; /* Around that circle or rod. */
  float anchor[3]; /* A point of it, as deep inside as any. Of a wall, the inward normal. */
  float core;      /* That depth. */
} fill_form;

/* An edge, or a plane with `way` as its outward normal, `length` away from the centre. */
typedef struct fill_part {
  float from[3], to[3], way[3];
  float length;
} fill_part;

/* A form in place: a shape, an image of one beyond a periodic side, or part of the border. */
typedef struct fill_body {
  i64 at[3]; /* On a line, the second is the radius in steps. */
  float radius;
  u32 form;
  float turn[4]; /* A quaternion; in 2D the cosine, the sine and the share of a full turn. */
} fill_body;

/* A cube that no body covers. It lists all that a shape with its anchor inside can touch. */
typedef struct fill_bin {
  i64 corner[3];
  u32 start, count;
} fill_bin;

enum { FILL_SKETCH_BALLS = 4 };

/* Balls inside a bin's first bodies, from its corner. This one cache line ends most trials. */
typedef struct fill_sketch {
  float at[3][FILL_SKETCH_BALLS];
  float radius[FILL_SKETCH_BALLS];
} fill_sketch;

/* A bin has 2^FILL_CELL_BITS cells. */
enum { FILL_CELL_BITS = 6, FILL_CELLS = 64 };

/* A run of one shape's trials. The kernel moves the body, and `trial` on to the first that fits. */
typedef struct fill_attempt {
  fill_body body;
  u32 shape, trial;
} fill_attempt;

typedef struct fill_world {
  region_map region; /* Only a polygon or a mesh. Other regions are bodies. */
  land_map land;
  i64 origin[3], size[3]; /* In steps. */
  f64 step;
  u32 axes;
  u32 facet_count; /* The first bodies are facets, which do not know their inside. */
  u32 side_bits;   /* A bin is 2^side_bits steps wide. */
  u32 nearby_mask; /* See nearby.h. */
  u32 list_length; /* Of all bins together. */
  u32 bin_count;
  float reach; /* No new shape goes farther from its anchor, */
  float core;  /* and each holds all that is this near to it. */
} fill_world;

typedef struct fill_sift_args {
  fill_world world; /* With the side of the old bins. */
  u32 split_bits;   /* Each becomes 2^split_bits new ones. */
  u32 has_nearby;
} fill_sift_args;

typedef struct fill_try_args {
  fill_world world;
  u64 key;
  u32 live_count, span;
  u32 rotates, has_only_balls;
  u32 border_count, unused; /* The bodies before the first shape. */
} fill_try_args;

#endif

/* The grid of the general maximal sampler.
 *
 * The box is cut evenly into buckets, each at least as wide as the widest spacing, so all conflicts
 * are between neighbouring buckets. A bucket is halved until its cells are about as wide as its own
 * least spacing; with one spacing, buckets are cells. A cell holds any number of points.
 *
 * Coordinates count steps from the box's corner, modulo 2^32, with 2^bucket_bits to a bucket. They
 * become floats only as offsets from the cell at work, so their precision is the same everywhere.
 */
#ifndef STREW_SPHERES_ARGS_H
#define STREW_SPHERES_ARGS_H

#include "shared/field.h"
#include "shared/land.h"
#include "shared/region/map.h"

enum {
  SPOT_BITS = 13, /* A dart lands on one of 2^SPOT_BITS spots along each axis of its cell. */
  MOST_HALVINGS = 15,
  MERGE_SPAN = 64, /* Cells per item of spheres_tally and spheres_merge. */
};

/* Times are positive floats, compared by their bits. They count darts per square or cube of the
 * spacing. A cell with no room left has the time CLOSED. */
#define END_OF_TIME 0x7F800000U
#define CLOSED 0x7FFFFFFFU

/* Points, and the darts that cells offer, are stored as planes of one number each. */
enum { PLANE_X, PLANE_Y, PLANE_Z, PLANE_RADIUS, PLANE_TIME, POINT_PLANES };

/* Cells have these further planes; the last three only with a field. */
enum {
  PLANE_PROGRESS = POINT_PLANES, /* Flags. */
  PLANE_LIVE_LOW,                /* A bit for each patch that may have room. */
  PLANE_LIVE_HIGH,
  PLANE_BUCKET,
  PLANE_LEAST,
  PLANE_GREATEST,
  CELL_PLANES
};

/* With a field. One more ends the table. */
typedef struct bucket {
  u32 first_cell;
  u32 halvings;
  float greatest, greatest_around; /* Radii: of its own points, and with its neighbours'. */
} bucket;

/* Something to keep clear of, relative to a bucket's corner. A dart keeps `radius` plus its own
 * radius away or, if `radius` is negative, just its magnitude. */
typedef struct obstacle {
  float position[3], radius;
} obstacle;

typedef struct spheres_args {
  f64 low[3], unit[3]; /* A position is low + steps * unit. */
  land_map land;
  field_map field;
  region_map region;
  u64 key;
  /* The grid may cover one part of the box, or of all space. These are in buckets. */
  i64 first_bucket[3];
  i32 wanted_low[3], wanted_high[3]; /* Counted from that one. */
  u32 margin;                        /* How far around those this round's offers are still right. */
  u32 is_part;
  u32 buckets[3];
  u32 inner_buckets[3]; /* Those that touch no wall. */
  u32 thinness[3];      /* How many halvings an axis sits out, since the box is thin along it. */
  float step[3], per_step[3];
  float radius_per_value;                  /* Of the field. */
  float pace;                              /* 1 over a bucket's area or volume. */
  float half_diagonals[MOST_HALVINGS + 1]; /* Of a cell, rounded up. */
  u32 window;                              /* The latest time that takes part in this round. */
  u32 bucket_bits, dimensions;
  u32 cell_count, cell_stride, point_stride, next_point_stride;
  u32 is_periodic, has_field, has_obstacles;
} spheres_args;

HELPER u32 halvings_along(const spheres_args *args, u32 halvings, u32 axis) {
  return halvings > args->thinness[axis] ? halvings - args->thinness[axis] : 0;
}

HELPER f64 position_of_step(const spheres_args *args, u32 axis, u64 step) {
  const u64 from_low = step + ((u64)args->first_bucket[axis] << args->bucket_bits);
  return double_add(args->low[axis],
                    double_multiply(double_of_integer((i64)from_low), args->unit[axis]));
}

#endif

/* Where a cell is, and what the domain and the field are like in a part of it. */
#ifndef STREW_SPHERES_CELLS_H
#define STREW_SPHERES_CELLS_H

#include "dialect/lanes.h"
#include "shared/copies.h"
#include "shared/region.h"
#include "spheres/args.h"

/* Calls a function with the number of dimensions as its last argument. */
#define IN_DIMENSIONS(args, function, a, b, c)                 \
  (TAKES_SOLID_COPY((args)->dimensions) ? function(a, b, c, 3) \
                                        : function(a, b, c, OTHER_AXES((args)->dimensions)))

/* What a kernel can see. Each fills in the part that it needs. */
typedef struct world {
  const spheres_args *args;
  GLOBAL const bucket *buckets;
  GLOBAL const u32 *cells;
  GLOBAL const u32 *starts; /* Each cell's first point. */
  GLOBAL const u32 *points;
  GLOBAL const u32 *obstacle_starts;
  GLOBAL const obstacle *obstacles;
  GLOBAL const u32 *land_bits;
  GLOBAL const u32 *region_words;
  GLOBAL const float *field;
} world;

typedef struct cell_place {
  u32 index, bucket_index, halvings;
  u32 bucket[3];
  u32 offset[3];         /* Steps from the bucket's corner. */
  u32 corner[3];         /* Steps from the box's corner. */
  u32 bits[3];           /* Its sides are 2^bits steps. */
  float least, greatest; /* Radii. */
} cell_place;

/* A square or cube of spots in a cell: its corner, with 16 bits an axis. */
typedef u64 spots;

HELPER u32 spot_along(spots corner, u32 axis) { return (u32)(corner >> 16 * axis) & 0xFFFF; }

HELPER u64 plane_start(u32 plane, u32 stride) { return (u64)plane * stride; }

HELPER u32 cell_value(const world *view, u32 plane, u32 cell) {
  return view->cells[plane_start(plane, view->args->cell_stride) + cell];
}

HELPER void place_in_bucket(const world *view, u32 cell, u32 bucket_index, cell_place *own) {
  const spheres_args *args = view->args;
  const u32 halvings = args->has_field ? view->buckets[bucket_index].halvings : 0;
  u32 within = args->has_field ? cell - view->buckets[bucket_index].first_cell : 0;
  const u32 line = bucket_index / args->buckets[0];
  own->index = cell;
  own->halvings = halvings;
  own->bucket_index = bucket_index;
  own->bucket[0] = bucket_index - line * args->buckets[0];
  own->bucket[2] = args->dimensions == 3 ? line / args->buckets[1] : 0;
  own->bucket[1] = line - own->bucket[2] * args->buckets[1];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const u32 along = halvings_along(args, halvings, axis);
    own->bits[axis] = args->bucket_bits - along;
    own->offset[axis] = (within & ((1U << along) - 1)) << own->bits[axis];
    own->corner[axis] = (own->bucket[axis] << args->bucket_bits) + own->offset[axis];
    within >>= along;
  }
  own->least = own->greatest = args->radius_per_value;
}

HELPER void place_cell(const world *view, u32 cell, cell_place *own) {
  const bool has_field = view->args->has_field;
  place_in_bucket(view, cell, has_field ? cell_value(view, PLANE_BUCKET, cell) : cell, own);
  if (has_field) {
    own->least = float_of_bits(cell_value(view, PLANE_LEAST, cell));
    own->greatest = float_of_bits(cell_value(view, PLANE_GREATEST, cell));
  }
}

/* Steps from the cell's corner to the middle of a spot. */
HELPER u32 steps_to_spot(const cell_place *own, u32 axis, u32 along) {
  return (2 * along + 1) << (own->bits[axis] - SPOT_BITS - 1);
}

HELPER f64 position_in_cell(const spheres_args *args, const cell_place *own, u32 axis, u32 steps) {
  return position_of_step(
      args, axis, ((u64)own->bucket[axis] << args->bucket_bits) + own->offset[axis] + steps);
}

HELPER f64 position_of_spot(const spheres_args *args, const cell_place *own, u32 axis, u32 along) {
  return position_in_cell(args, own, axis, steps_to_spot(own, axis, along));
}

/* SOME_LAND, SOME_WATER or both, for `side` spots along each axis. */
RARELY_CALLED u32 survey_spots(const world *view, const cell_place *own, spots corner, u32 side) {
  const spheres_args *args = view->args;
  const land_map *land = &args->land;
  f64 low[3];
  f64 high[3];
  for (u32 axis = 0; axis < 3; axis++) {
    low[axis] = position_of_spot(args, own, axis, spot_along(corner, axis));
    high[axis] = position_of_spot(args, own, axis, spot_along(corner, axis) + side - 1);
  }
  const u32 in_mask = land->size[0]
                          ? survey(land, view->land_bits, pixel_holding(land, 0, low[0]),
                                   pixel_holding(land, 1, low[1]), pixel_holding(land, 0, high[0]),
                                   pixel_holding(land, 1, high[1]), SOME_LAND | SOME_WATER)
                          : (u32)SOME_LAND;
  if (in_mask == SOME_WATER)
    return SOME_WATER;
  const u32 in_region = side > 1 ? region_survey(&args->region, view->region_words, low, high)
                        : region_holds(&args->region, view->region_words, low) ? (u32)SOME_LAND
                                                                               : (u32)SOME_WATER;
  return in_region | (in_mask & SOME_WATER);
}

/* The least and the greatest radius on such spots. */
RARELY_CALLED void find_radii(const world *view, const cell_place *own, spots corner, u32 side,
                              float *least, float *greatest) {
  const spheres_args *args = view->args;
  u32 first[3] = {0, 0, 0};
  u32 last[3] = {0, 0, 0};
  for (u32 axis = 0; axis < args->dimensions; axis++) {
    const u32 along = spot_along(corner, axis);
    first[axis] = last[axis] =
        field_pixel(&args->field, axis, position_of_spot(args, own, axis, along));
    if (side > 1)
      last[axis] =
          field_pixel(&args->field, axis, position_of_spot(args, own, axis, along + side - 1));
  }
  u32 low = END_OF_TIME;
  u32 high = 0;
  for (u32 layer = first[2]; layer <= last[2]; layer++) {
    for (u32 row = first[1]; row <= last[1]; row++) {
      for (u32 column = first[0]; column <= last[0]; column++) {
        const u32 value = bits_of_float(view->field[field_index(&args->field, column, row, layer)]);
        low = lesser(low, value);
        high = value > high ? value : high;
      }
    }
  }
  *least = float_of_bits(low) * args->radius_per_value;
  *greatest = float_of_bits(high) * args->radius_per_value;
}

#endif

/* The procedural object distribution function, after section 5 of "Poisson Sphere Distributions".
 * The library's call for one position shares it. */
#ifndef STREW_OBJECTS_FIND_H
#define STREW_OBJECTS_FIND_H

#include "objects/nearest.h"
#include "objects/turns.h"

typedef struct object_batch {
  nearest_search search;
  i64 cells[3][BATCH];
} object_batch;

/* Of one vector. The first two are per axis and lane. */
typedef struct found_objects {
  f64 features[3][LANES];
  float own_frame[3][LANES];
  u64 ids[LANES];
  vfloat distances, radii;
  vuint insides; /* 0 or 1. */
} found_objects;

/* Puts a vector of positions into the batch. `axes` is a constant at each call, as it is below. */
HELPER void enter_positions(const tiling_map *tiling, u32 axes, f64 positions[3][LANES], u32 first,
                            object_batch *batch) {
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    i64 *cells = batch->cells[axis] + first;
    u64 all_steps[LANES];
    OVER_LANES
    for (u32 lane = 0; lane < LANES; lane++) {
      const f64 place = axis < axes ? double_multiply(positions[axis][lane], tiling->per_tile)
                                    : double_of_bits(0);
      const i64 nearest = nearest_integer(place);
      const f64 rest = double_subtract(place, double_of_integer(nearest));
      const i64 steps =
          nearest_integer(double_multiply(rest, double_of_integer(TILE_STEPS << FINE_BITS)));
      cells[lane] = nearest - (i64)((u64)steps >> 63);
      all_steps[lane] = (u64)steps;
    }
    const vuint fine = low_words(all_steps) & ((TILE_STEPS << FINE_BITS) - 1);
    const lattice_lines lines = lines_at(tiling, axis, cells);
    store_lanes(batch->search.laps[axis] + first, lines.lap);
    store_lanes(batch->search.rests[axis] + first, lines.rest);
    store_lanes(batch->search.at[axis] + first,
                bits_of_floats(convert_to_floats(fine) * (1.0F / (1 << FINE_BITS))));
  }
}

/* From the position's own cell to the nearest point, in steps. */
HELPER void read_nearest(const row_lists *lists, u32 axes, const nearest_search *search, u32 first,
                         vuint *steps) {
  const vuint listed = load_lanes(search->listed + first);
  const vuint pairs = gather(lists->pairs, listed);
  steps[0] = pairs & 0xFFFFU;
  steps[1] = pairs >> 16;
  steps[2] =
      axes == 3
          ? convert_to_integers(floats_of_bits(gather((GLOBAL const u32 *)lists->heights, listed)))
          : splat(ROW_BIAS);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const vint shift = to_signed(load_lanes(search->ways + first) << (30 - 2 * axis)) >> 30;
    steps[axis] += (to_unsigned(shift) << TILE_BITS) - ROW_BIAS;
  }
}

/* The same numbers as the step `tile` gives for that point. */
HELPER void name_features(const tiling_map *tiling, u32 axes, const object_batch *batch, u32 first,
                          const vuint *steps, found_objects *found) {
  u64 boxes[3][LANES];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    u32 values[LANES];
    u32 own_boxes[LANES];
    store_lanes(values, steps[axis]);
    store_lanes(own_boxes, to_unsigned(to_signed(steps[axis]) >> (TILE_BITS - id_bits(axes))));
    OVER_LANES
    for (u64 lane = 0; lane < LANES; lane++) {
      const i64 cell = axis < axes ? batch->cells[axis][first + lane] : 0;
      boxes[axis][lane] = ((u64)cell << id_bits(axes)) + (u64)(i32)own_boxes[lane];
      found->features[axis][lane] =
          tiled_position(tiling, double_of_integer(cell), double_of_integer((i32)values[lane]));
    }
    for (u32 lane = 0; tiling->periods[axis] && lane < LANES; lane++)
      boxes[axis][lane] =
          (u64)within_period((i64)boxes[axis][lane], (i64)tiling->periods[axis] << id_bits(axes));
  }
  UNROLL
  for (u32 lane = 0; lane < LANES; lane++)
    found->ids[lane] = id_of_box(tiling->id_key, boxes[0][lane], boxes[1][lane], boxes[2][lane]);
}

/* Gives each object its own size and turn, and tests shapes other than a ball. */
HELPER void shape_objects(const objects_map *map, u32 axes, vfloat *offset, found_objects *found) {
  const vuint key = low_words(found->ids);
  found->radii += unit_shares(scramble_lanes(key)) * map->radius_range;
  if (map->rotates)
    turn_at_random(key, axes, offset);
  const vfloat per_radius = one_over_root_lanes(found->radii * found->radii) * map->step;
  vfloat sum = splat_float(0.0F);
  vfloat most = sum;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++) {
    const vfloat own = offset[axis] * per_radius;
    const vfloat size = floats_of_bits(bits_of_floats(own) & 0x7FFFFFFFU);
    store_floats(found->own_frame[axis], own);
    sum += size;
    most = float_max(most, size);
  }
  const vfloat measure = map->shape == OBJECT_BOX ? most * (axes == 3 ? 1.7320508F : 1.4142135F)
                         : map->shape == OBJECT_DIAMOND ? sum
                                                        : splat_float(0.0F);
  found->insides = bits_of_floats(measure - 1.0F) >> 31;
}

/* For one vector of a batch that find_nearest() has been through. */
HELPER void describe_objects(const objects_map *map, const row_lists *lists, u32 axes,
                             const object_batch *batch, u32 first, found_objects *found) {
  vuint steps[3];
  read_nearest(lists, axes, &batch->search, first, steps);
  name_features(&map->tiling, axes, batch, first, steps, found);
  vfloat offset[3];
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    offset[axis] =
        floats_of_bits(load_lanes(batch->search.at[axis] + first)) - convert_to_floats(steps[axis]);
  const vfloat squared = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
  found->distances =
      squared * one_over_root_lanes(float_max(squared, splat_float(0x1p-20F))) * map->step;
  found->radii = splat_float(map->least_radius);
  found->insides = splat(1);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    store_floats(found->own_frame[axis], offset[axis]);
  if (map->has_local)
    shape_objects(map, axes, offset, found);
  found->insides &= bits_of_floats(found->distances - found->radii) >> 31;
}

#endif

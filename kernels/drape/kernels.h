/* The height, normal and slope of a grid or a mesh under each of many spots. */
#include "drape/heights.h"
#include "drape/relief.h"

/* -2^-24: a spot may be this far outside a triangle, as a share of it, so that one which was
 * rounded off a mesh's border still lands. */
#define DRAPE_SLACK double_of_bits(0xBE70000000000000UL)

typedef struct drape_landing {
  float height, east, north; /* The last two are gradients. */
} drape_landing;

/* Returns whether the spot is within reach of the surface. */
HELPER bool drape_spot(const drape_args *args, GLOBAL const f64 *positions, u32 index, f64 *at) {
  bool is_near = true;
  UNROLL
  for (u32 axis = 0; axis < 2; axis++) {
    if (args->columns) {
      const u32 step = axis ? args->rows - 1 - index / args->columns : index % args->columns;
      at[axis] = double_add(args->origin[axis],
                            double_multiply(double_of_integer(step), args->spacing[axis]));
    } else {
      at[axis] = positions[(u64)index * args->dimensions + axis];
    }
    if (f64_is_less(at[axis], args->low[axis]) || f64_is_less(args->high[axis], at[axis]))
      is_near = false;
  }
  return is_near;
}

HELPER void drape_store(const drape_args *args, u32 index, const drape_landing *landing,
                        GLOBAL u32 *heights, GLOBAL float *normals, GLOBAL u32 *slopes,
                        GLOBAL u32 *misses) {
  const bool is_hit = is_height(landing->height);
  heights[index] = is_hit ? bits_of_float(landing->height) : args->fallback;
  misses[index] = !is_hit;
  if (!args->wants_normals)
    return;
  float normal[3];
  normal_of(tamed(landing->east), tamed(landing->north), normal);
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    normals[3 * (u64)index + axis] = normal[axis];
  slopes[index] =
      is_hit || args->fallback != DRAPE_NO_DATA ? bits_of_float(slope_of(normal)) : DRAPE_NO_DATA;
}

/* Blends the heights and gradients of those of the four samples around that have data. */
HELPER void drape_blend(const drape_grid *grid, GLOBAL const float *values, const f64 *at,
                        drape_landing *landing) {
  i32 steps[2];
  float shares[2];
  UNROLL
  for (u32 axis = 0; axis < 2; axis++) {
    const f64 offset = double_subtract(at[axis], grid->origin[axis]);
    const i64 fixed =
        ((i64)fixed_point(double_multiply(offset, grid->per_spacing[axis])) + 32) >> 6;
    const i64 held = grid->wraps ? fixed : from_zero_to(fixed, (i64)(grid->size[axis] - 1) << 24);
    steps[axis] = (i32)(held >> 24);
    shares[axis] = (float)(i32)(held & 0xFFFFFF) * 0x1p-24F;
  }
  const float nearest =
      height_at(grid, values, steps[0] + (shares[0] > 0.5F), steps[1] + (shares[1] > 0.5F));
  if (!is_height(nearest))
    return;
  float sums[4] = {0.0F, 0.0F, 0.0F, 0.0F};
  for (i32 corner = 0; corner < 4; corner++) {
    const i32 east = steps[0] + (corner & 1);
    const i32 north = steps[1] + (corner >> 1);
    const float own = height_at(grid, values, east, north);
    if (!is_height(own))
      continue;
    const float weight =
        (corner & 1 ? shares[0] : 1.0F - shares[0]) * (corner & 2 ? shares[1] : 1.0F - shares[1]);
    sums[0] += weight * zero_if_tiny(own - nearest);
    sums[1] += weight * zero_if_tiny(rise_through(height_at(grid, values, east - 1, north), own,
                                                  height_at(grid, values, east + 1, north)));
    sums[2] += weight * zero_if_tiny(rise_through(height_at(grid, values, east, north - 1), own,
                                                  height_at(grid, values, east, north + 1)));
    sums[3] += weight;
  }
  const float per_weight = one_over(sums[3]);
  landing->height = nearest + sums[0] * per_weight;
  landing->east = sums[1] * per_weight * narrowed(grid->per_spacing[0]);
  landing->north = sums[2] * per_weight * narrowed(grid->per_spacing[1]);
}

KERNEL drape_on_grid(u32 x, u32 y, const drape_args *args, GLOBAL const f64 *positions,
                     GLOBAL const float *values, GLOBAL u32 *heights, GLOBAL float *normals,
                     GLOBAL u32 *slopes, GLOBAL u32 *misses) {
  drape_landing landing = {float_of_bits(DRAPE_NO_DATA), 0.0F, 0.0F};
  f64 at[2];
  if (drape_spot(args, positions, x, at))
    drape_blend(&args->grid, values, at, &landing);
  drape_store(args, x, &landing, heights, normals, slopes, misses);
}

/* Takes a triangle's plane if the spot is over it and it is the highest so far. Two triangles
 * work out their common edge from the same products, so no spot falls between them. */
HELPER void drape_try(const drape_args *args, GLOBAL const f64 *vertices,
                      GLOBAL const float *values, GLOBAL const u32 *corners, const f64 *at,
                      drape_landing *landing) {
  f64 apart[2][3];
  UNROLL
  for (u32 corner = 0; corner < 3; corner++) {
    GLOBAL const f64 *vertex = vertices + (u64)corners[corner] * args->mesh_dimensions;
    apart[0][corner] = double_subtract(vertex[0], at[0]);
    apart[1][corner] = double_subtract(vertex[1], at[1]);
  }
  f64 weights[3];
  UNROLL
  for (u32 corner = 0; corner < 3; corner++)
    weights[corner] =
        double_subtract(double_multiply(apart[0][(corner + 1) % 3], apart[1][(corner + 2) % 3]),
                        double_multiply(apart[1][(corner + 1) % 3], apart[0][(corner + 2) % 3]));
  const u64 area = bits_of_double(double_add(double_add(weights[0], weights[1]), weights[2]));
  const u64 sign = area & DOUBLE_SIGN;
  /* Negative doubles grow in size with their bits. */
  const u64 slack = bits_of_double(double_multiply(double_of_bits(area ^ sign), DRAPE_SLACK));
  if ((area ^ sign) >> 52 < 64 || (bits_of_double(weights[0]) ^ sign) > slack ||
      (bits_of_double(weights[1]) ^ sign) > slack || (bits_of_double(weights[2]) ^ sign) > slack)
    return;

  const f64 per_area =
      double_of_bits(bits_of_double(f64_one_over(double_of_bits(area ^ sign))) ^ sign);
  const f64 first = widened(values[corners[0]]);
  const f64 to_second = double_subtract(widened(values[corners[1]]), first);
  const f64 to_third = double_subtract(widened(values[corners[2]]), first);
  const f64 rise =
      double_add(double_multiply(weights[1], to_second), double_multiply(weights[2], to_third));
  const float height = narrowed(double_add(first, double_multiply(rise, per_area)));
  float across[2];
  for (u32 axis = 0; axis < 2; axis++) {
    const f64 *along = apart[axis];
    const f64 cross =
        double_subtract(double_multiply(to_second, double_subtract(along[2], along[0])),
                        double_multiply(to_third, double_subtract(along[1], along[0])));
    /* Narrowing does not know of overflow. */
    const u64 bits = bits_of_double(double_multiply(cross, per_area));
    across[axis] = narrowed(double_of_bits(
        (bits & DOUBLE_SIGN) | (u64)lesser_wide((i64)(bits & ~DOUBLE_SIGN), 0x4400000000000000L)));
  }
  if (is_height(landing->height) && height <= landing->height)
    return;
  landing->height = height;
  landing->east = across[1];
  landing->north = -across[0];
}

KERNEL drape_on_mesh(u32 x, u32 y, const drape_args *args, GLOBAL const f64 *positions,
                     GLOBAL const f64 *vertices, GLOBAL const float *values,
                     GLOBAL const drape_box *boxes, GLOBAL const drape_cell *cells,
                     GLOBAL const u32 *listed, GLOBAL const u32 *triangles, GLOBAL u32 *heights,
                     GLOBAL float *normals, GLOBAL u32 *slopes, GLOBAL u32 *misses) {
  drape_landing landing = {float_of_bits(DRAPE_NO_DATA), 0.0F, 0.0F};
  f64 at[2];
  u32 first = 0;
  u32 count = drape_spot(args, positions, x, at) ? DRAPE_SPLIT : 0;
  while (count == DRAPE_SPLIT) {
    GLOBAL const drape_box *box = boxes + first;
    const u32 column = drape_step(box->low[0], box->per_cell[0], box->size[0], at[0]);
    const u32 row = drape_step(box->low[1], box->per_cell[1], box->size[1], at[1]);
    GLOBAL const drape_cell *cell = cells + box->first_cell + row * box->size[0] + column;
    first = cell->first;
    count = cell->count;
  }
  for (u32 index = first; index < first + count; index++)
    drape_try(args, vertices, values, triangles + 3 * (u64)listed[index], at, &landing);
  drape_store(args, x, &landing, heights, normals, slopes, misses);
}

/* Moves 3D points to their heights, where they have one. */
KERNEL drape_lower(u32 x, u32 y, const drape_args *args, GLOBAL const f64 *positions,
                   GLOBAL const float *heights, GLOBAL f64 *lowered) {
  const u64 at = 3 * (u64)x;
  lowered[at] = positions[at];
  lowered[at + 1] = positions[at + 1];
  lowered[at + 2] = is_height(heights[x]) ? widened(heights[x]) : positions[at + 2];
}

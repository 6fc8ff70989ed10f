/* Looking into a field: one float per pixel, with row 0 at the bottom. */
#ifndef STREW_KERNEL_FIELD_H
#define STREW_KERNEL_FIELD_H

#include "dialect/double.h"

/* A constant is a field of one pixel. */
typedef struct field_map {
  f64 origin[3], pixels_per_unit[3];
  i64 first_pixel[3]; /* Counted from the origin. */
  u32 size[3];
  u32 unused;
} field_map;

/* Beyond the domain, the nearest pixel. */
HELPER u32 field_pixel(const field_map *field, u32 axis, f64 position) {
  const f64 pixels =
      double_multiply(double_subtract(position, field->origin[axis]), field->pixels_per_unit[axis]);
  return (u32)from_zero_to(integer_below(pixels) - field->first_pixel[axis], field->size[axis] - 1);
}

HELPER u32 field_index(const field_map *field, u32 column, u32 row, u32 layer) {
  return (layer * field->size[1] + row) * field->size[0] + column;
}

/* `position` has three numbers; z is 0 in 2D. */
HELPER float field_at(const field_map *field, GLOBAL const float *values, const f64 *position) {
  return values[field_index(field, field_pixel(field, 0, position[0]),
                            field_pixel(field, 1, position[1]),
                            field_pixel(field, 2, position[2]))];
}

#endif

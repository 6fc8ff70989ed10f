/* Reading one number of each element as a double, whatever its type. */
#ifndef STREW_KERNEL_VALUES_H
#define STREW_KERNEL_VALUES_H

#include "dialect/double.h"

/* The first six are those of strew_type. The last is a grid sample's coordinate. */
enum { VALUES_U8, VALUES_U16, VALUES_U32, VALUES_U64, VALUES_F32, VALUES_F64, VALUES_GRID };

typedef struct value_map {
  u32 type, unused;
  u32 stride, offset;      /* In numbers. */
  u32 grid_run, grid_size; /* The coordinate steps every `grid_run` elements, and then repeats. */
  i32 grid_first, grid_sense;
  f64 grid_origin, grid_spacing;
} value_map;

/* By integers, since some devices flush small floats. Subnormals become 0 on all. */
HELPER f64 double_of_float_bits(u32 bits) {
  const u64 exponent = bits >> 23 & 0xFF;
  const u64 rest =
      ((u64)(bits & 0x7FFFFFFFU) << 29) + ((exponent == 0xFF ? 0x700UL : 0x380UL) << 52);
  return double_of_bits((u64)(bits >> 31) << 63 | (exponent ? rest : 0));
}

HELPER f64 grid_coordinate(const value_map *map, u32 element) {
  const i64 step =
      map->grid_first + map->grid_sense * (i64)(element / map->grid_run % map->grid_size);
  return double_add(map->grid_origin, double_multiply(double_of_integer(step), map->grid_spacing));
}

HELPER f64 value_at(const value_map *map, GLOBAL const void *values, u32 element) {
  const u64 at = (u64)element * map->stride + map->offset;
  switch (map->type) {
  case VALUES_F32:
    return double_of_float_bits(((GLOBAL const u32 *)values)[at]);
  case VALUES_F64:
    return ((GLOBAL const f64 *)values)[at];
  case VALUES_U8:
    return double_of_integer(((GLOBAL const u8 *)values)[at]);
  case VALUES_U16:
    return double_of_integer(((GLOBAL const u16 *)values)[at]);
  case VALUES_U32:
    return double_of_integer(((GLOBAL const u32 *)values)[at]);
  case VALUES_U64: {
    const u64 value = ((GLOBAL const u64 *)values)[at];
    return double_add(
        double_multiply(double_of_integer((i64)(value >> 32)), double_of_integer(1L << 32)),
        double_of_integer((u32)value));
  }
  default:
    return grid_coordinate(map, element);
  }
}

#endif

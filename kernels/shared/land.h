/* Looking into a mask. "Land" is its inside, and "water" the rest. */
#ifndef STREW_LAND_H
#define STREW_LAND_H

#include "dialect/double.h"

typedef struct land_map {
  f64 origin[2], pixels_per_unit[2];
  u32 size[2]; /* In pixels; 0 where there is no mask. */
  u32 words_per_row;
} land_map;

enum { SOME_LAND = 1, SOME_WATER = 2 };

HELPER f64 in_pixels(const land_map *land, u32 axis, f64 position) {
  return double_multiply(double_subtract(position, land->origin[axis]),
                         land->pixels_per_unit[axis]);
}

/* The far wall belongs to the last pixel. */
HELPER u32 pixel_holding(const land_map *land, u32 axis, f64 position) {
  return (u32)from_zero_to(integer_below(in_pixels(land, axis, position)), land->size[axis] - 1);
}

HELPER bool is_land(const land_map *land, GLOBAL const u32 *bits, u32 column, u32 row) {
  return bits[row * land->words_per_row + column / 32] >> column % 32 & 1;
}

/* What a rectangle of pixels holds, both ends included. Stops once it has found all of `enough`. */
HELPER u32 survey(const land_map *land, GLOBAL const u32 *bits, u32 left, u32 bottom, u32 right,
                  u32 top, u32 enough) {
  u32 found = 0;
  for (u32 row = bottom; row <= top && (found & enough) != enough; row++) {
    for (u32 word = left / 32; word <= right / 32; word++) {
      const u32 within = (word == left / 32 ? ~0U << left % 32 : ~0U) &
                         (word == right / 32 ? ~0U >> (31 - right % 32) : ~0U);
      const u32 pixels = bits[row * land->words_per_row + word];
      found |= (pixels & within ? SOME_LAND : 0U) | (~pixels & within ? SOME_WATER : 0U);
    }
  }
  return found;
}

#endif

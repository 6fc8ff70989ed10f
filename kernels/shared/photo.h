/* Looking into an image of any layout, in light. */
#ifndef STREW_KERNEL_PHOTO_H
#define STREW_KERNEL_PHOTO_H

#include "dialect/dialect.h"

/* Light runs from 0 to WHITE_LIGHT. */
enum { LIGHT_BITS = 20, WHITE_LIGHT = 1 << LIGHT_BITS };

/* The shares of sRGB's primaries in luminance, out of 65536. */
enum { RED_SHARE = 13933, GREEN_SHARE = 46871, BLUE_SHARE = 4732 };

typedef struct photo_map {
  u32 columns, rows;
  u32 is_color; /* Four levels a pixel, of which the last is passed over; or else one. */
  u32 is_deep;  /* Levels have 16 bits, not 8. */
  u32 has_alpha, unused;
} photo_map;

HELPER u32 photo_level(const photo_map *photo, GLOBAL const void *pixels, u32 pixel, u32 channel) {
  const u64 at = photo->is_color ? 4 * (u64)pixel + channel : pixel;
  return photo->is_deep ? ((GLOBAL const u16 *)pixels)[at] : ((GLOBAL const u8 *)pixels)[at];
}

HELPER u32 luminance_of(u32 red, u32 green, u32 blue) {
  return (u32)(((u64)red * RED_SHARE + (u64)green * GREEN_SHARE + (u64)blue * BLUE_SHARE) >> 16);
}

/* `lights` has the light of each level. */
HELPER u32 photo_luminance(const photo_map *photo, GLOBAL const void *pixels,
                           GLOBAL const u32 *lights, u32 pixel) {
  const u32 first = lights[photo_level(photo, pixels, pixel, 0)];
  if (!photo->is_color)
    return first;
  return luminance_of(first, lights[photo_level(photo, pixels, pixel, 1)],
                      lights[photo_level(photo, pixels, pixel, 2)]);
}

HELPER u32 photo_alpha(const photo_map *photo, GLOBAL const u8 *alphas, u32 pixel) {
  return photo->has_alpha ? alphas[pixel] : 255;
}

#endif

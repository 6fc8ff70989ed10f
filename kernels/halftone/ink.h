/* How dark a photo is, on a grid of another size. */
#include "halftone/args.h"

/* How much of `pixel` lies in `cell`, where a pixel is `cells` long and a cell `pixels`. */
HELPER u64 overlap_of(u32 pixel, u32 cell, u32 pixels, u32 cells) {
  return (u64)(lesser_wide(((i64)pixel + 1) * cells, ((i64)cell + 1) * pixels) -
               greater_wide((i64)pixel * cells, (i64)cell * pixels));
}

/* The mean share of a cell that ink should cover, out of WHITE_LIGHT. */
KERNEL stipple_ink(u32 x, u32 y, const ink_args *args, GLOBAL const void *pixels,
                   GLOBAL const u8 *alphas, GLOBAL const u32 *lights, GLOBAL u32 *inks) {
  const photo_map *photo = &args->photo;
  const u32 left = (u32)((u64)x * photo->columns / args->columns);
  const u32 right = (u32)((((u64)x + 1) * photo->columns - 1) / args->columns);
  const u32 top = (u32)((u64)y * photo->rows / args->rows);
  const u32 bottom = (u32)((((u64)y + 1) * photo->rows - 1) / args->rows);
  u64 sum = 0;
  for (u32 row = top; row <= bottom; row++) {
    u64 along = 0;
    for (u32 column = left; column <= right; column++) {
      const u32 pixel = row * photo->columns + column;
      const i64 contrast = (i64)photo_luminance(photo, pixels, lights, pixel) - args->paper;
      const u64 ink = (u64)from_zero_to(contrast * args->slope >> INK_SLOPE_BITS, WHITE_LIGHT);
      along += ink * photo_alpha(photo, alphas, pixel) *
               overlap_of(column, x, photo->columns, args->columns);
    }
    sum += along * overlap_of(row, y, photo->rows, args->rows);
  }
  inks[y * args->columns + x] = (u32)(sum / (255 * (u64)photo->columns * photo->rows));
}

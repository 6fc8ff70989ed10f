/* A grid's heights in the form that the search reads. */
#include "dialect/lanes.h"
#include "simplify/args.h"

#define INFINITE_BITS 0x7F800000U

/* The bits of the heights from x = left to left + 31, as floats. The border gets no number. */
HELPER void read_heights(const levels_args *args, GLOBAL const u8 *heights, u32 left, u32 y,
                         u32 *bits) {
  const u32 first = left == 0;
  const u32 end =
      y - 1 < args->rows && left <= args->columns ? lesser(32, args->columns + 1 - left) : 0;
  const i64 start = ((i64)args->rows - y) * args->columns + left - 1;
  for (u32 at = 0; at < 32; at++)
    bits[at] = INFINITE_BITS;
  if (args->height_bytes == 4 && end - first == 32)
    for (u32 at = 0; at < 32; at += LANES)
      store_lanes(bits + at, load_lanes((GLOBAL const u32 *)heights + start + at));
  else if (args->height_bytes == 4)
    for (i64 at = first; at < end; at++)
      bits[at] = ((GLOBAL const u32 *)heights)[start + at];
  else if (args->height_bytes == 2)
    for (i64 at = first; at < end; at++)
      bits[at] = bits_of_float((float)((GLOBAL const u16 *)heights)[start + at]);
  else
    for (i64 at = first; at < end; at++)
      bits[at] = bits_of_float((float)heights[start + at]);
}

HELPER bool is_white(const levels_args *args, GLOBAL const u32 *mask, u32 column, u32 row) {
  return column != NO_PIXEL && row != NO_PIXEL &&
         mask[row * args->mask_words_per_row + column / 32] >> column % 32 & 1;
}

/* `pixels` has the two columns of the mask that each x touches, and then two rows for each y. */
HELPER void apply_mask(const levels_args *args, GLOBAL const u32 *pixels, GLOBAL const u32 *mask,
                       u32 left, u32 y, u32 *bits) {
  GLOBAL const u32 *rows = &pixels[2 * (32 * args->words_per_row + y)];
  for (u32 at = 0; at < 32; at++) {
    GLOBAL const u32 *columns = &pixels[2 * (left + at)];
    if (!is_white(args, mask, columns[0], rows[0]) && !is_white(args, mask, columns[1], rows[0]) &&
        !is_white(args, mask, columns[0], rows[1]) && !is_white(args, mask, columns[1], rows[1]))
      bits[at] = INFINITE_BITS;
  }
}

/* Turns 32 heights into floats, a word that tells which have data, and the bits of their largest
 * magnitude. */
KERNEL simplify_levels(u32 x, u32 y, const levels_args *args, GLOBAL const u8 *heights,
                       GLOBAL const u32 *pixels, GLOBAL const u32 *mask, GLOBAL u32 *levels,
                       GLOBAL u32 *words, GLOBAL u32 *peaks) {
  u32 bits[32];
  read_heights(args, heights, 32 * x, y, bits);
  if (args->mask_words_per_row)
    apply_mask(args, pixels, mask, 32 * x, y, bits);
  const u32 index = y * args->words_per_row + x;
  u32 word = 0;
  vuint peak = splat(0);
  vuint flushed = splat(0);
  for (u32 at = 0; at < 32; at += LANES) {
    const vuint value = load_lanes(bits + at);
    const vuint size = value & 0x7FFFFFFFU;
    const vuint has_data = where_negative(size - INFINITE_BITS);
    const vuint is_tiny = where_negative(size - bits_of_float(LEAST_LEVEL));
    store_lanes(bits + at, value & has_data & ~is_tiny);
    word |= negative_lanes(has_data) << at;
    peak = signed_max(peak, size & has_data);
    flushed |= is_tiny & (splat(0) - size);
  }
  for (u32 at = 0; at < 32; at += STRIP_WIDTH) {
    GLOBAL u32 *to = levels + level_index(args->strip_rows, 32 * x + at, y);
    for (u32 step = 0; step < STRIP_WIDTH; step++)
      to[step] = (&bits[at])[step];
  }
  words[index] = word;
  peaks[index] = (INFINITE_BITS - least_lane(splat(INFINITE_BITS) - peak)) |
                 (negative_lanes(flushed) ? WAS_FLUSHED : 0);
}

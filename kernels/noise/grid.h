/* Plain octaves of Perlin noise on a grid, whose rows share the work on a cell. */
#include "noise/perlin.h"
#include "noise/samples.h"

HELPER u64 row_line(const noise_args *args, u32 octave, u32 line) {
  return (u64)(octave * ROW_LINES + line) * args->bands * NOISE_BAND;
}

/* What each row of a grid needs to know of y, worked out once. */
KERNEL noise_rows(u32 x, u32 y, const noise_args *args, GLOBAL const noise_octave *octaves,
                  GLOBAL u32 *rows) {
  f64 positions[LANES];
  grid_positions(args, 1, (i64)args->rows - 1 - x, -1, positions);
  place at = {splat(0), splat(0)};
  for (u32 octave = 0; octave < args->octave_count; octave++) {
    at = next_place(args, octaves + octave, 1, positions, at);
    const noise_axis north = axis_at(args, octaves + octave, 1, at, args->is_classic);
    store_lanes(rows + row_line(args, octave, ROW_LOW_KEY) + x, north.low_key);
    store_lanes(rows + row_line(args, octave, ROW_HIGH_KEY) + x, north.high_key);
    store_lanes(rows + row_line(args, octave, ROW_OFFSET) + x, bits_of_floats(north.offset));
    store_lanes(rows + row_line(args, octave, ROW_FADE) + x, bits_of_floats(north.fade));
  }
}

HELPER noise_line any_side_line(const noise_args *args, GLOBAL const u32 *table, noise_axis east,
                                u32 y_key, noise_axis up) {
  if (args->is_classic)
    return side_line(table, east, splat(y_key), up, args->dimensions, true);
  return side_line(table, east, splat(y_key), up, args->dimensions, false);
}

/* Adds an octave to a band of rows. They run south, so a new cell's high side is usually the low
 * side of the last. */
HELPER void add_to_band(const noise_args *args, GLOBAL const u32 *table, GLOBAL const u32 *rows,
                        u32 row_count, noise_axis east, noise_axis up, float weight, vfloat *sums) {
  const u64 line = row_line(args, 0, 1);
  u32 low_key = rows[ROW_HIGH_KEY * line];
  noise_line low = any_side_line(args, table, east, low_key, up);
  for (u32 row = 0; row < row_count;) {
    const u32 high_key = rows[ROW_HIGH_KEY * line + row];
    const noise_line high =
        high_key == low_key ? low : any_side_line(args, table, east, high_key, up);
    low_key = rows[ROW_LOW_KEY * line + row];
    low = any_side_line(args, table, east, low_key, up);
    do {
      sums[row] +=
          value_between(low, high, splat_float(float_of_bits(rows[ROW_OFFSET * line + row])),
                        splat_float(float_of_bits(rows[ROW_FADE * line + row]))) *
          weight;
      row++;
    } while (row < row_count && rows[ROW_LOW_KEY * line + row] == low_key);
  }
}

/* x is a column, and y counts bands of rows through all layers. */
KERNEL noise_grid(u32 x, u32 y, const noise_args *args, GLOBAL const noise_octave *octaves,
                  GLOBAL const u32 *table, GLOBAL const u32 *rows, GLOBAL u32 *heights) {
  const u32 layer = y / args->bands;
  const u32 first_row = y % args->bands * NOISE_BAND;
  const u32 row_count = lesser(NOISE_BAND, args->rows - first_row);
  f64 xs[LANES];
  f64 zs[LANES];
  grid_positions(args, 0, x, 1, xs);
  grid_positions(args, 2, layer, 0, zs);
  vfloat sums[NOISE_BAND];
  for (u32 row = 0; row < NOISE_BAND; row++)
    sums[row] = splat_float(0.0F);
  place along = {splat(0), splat(0)};
  place above = along;
  for (u32 index = 0; index < args->octave_count; index++) {
    GLOBAL const noise_octave *octave = octaves + index;
    along = next_place(args, octave, 0, xs, along);
    if (args->dimensions == 3)
      above = next_place(args, octave, 2, zs, above);
    add_to_band(args, table, rows + row_line(args, index, 0) + first_row, row_count,
                axis_at(args, octave, 0, along, args->is_classic),
                axis_at(args, octave, 2, above, args->is_classic), octave->weight, sums);
  }
  GLOBAL u32 *to = heights + ((u64)layer * args->rows + first_row) * args->columns + x;
  for (u32 row = 0; row < row_count; row++, to += args->columns)
    store_some_lanes(to, height_bits(args, sums[row]), args->columns - x);
}

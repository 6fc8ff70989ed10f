/* Gradient noise, after "Improving Noise" by Ken Perlin.
 *
 * A cell's corners are blended along x, then z, and along y last. What is left before that last
 * blend is a straight line in y for each of the cell's two sides, which a grid's rows can share.
 * Points take the same steps, so they get the same bits. */
#ifndef STREW_PERLIN_H
#define STREW_PERLIN_H

#include "dialect/hash.h"
#include "noise/args.h"
#include "shared/words.h"

#define FRACTION_MASK ((1U << FIXED_BITS) - 1)
#define FLOAT_SIGN 0x80000000U

/* A coordinate on an octave's lattice. Cells wrap at 2^32, which leaves no seam. */
typedef struct place {
  vuint cell, fraction;
} place;

typedef struct noise_axis {
  vuint low_key, high_key; /* Identify the lattice planes on either side. */
  vfloat offset, fade;
} noise_axis;

typedef struct noise_line {
  vfloat slope, level;
} noise_line;

HELPER place shifted(vuint cell, vuint fraction, u32 shift) {
  const vuint sum = fraction + shift;
  const place result = {cell + (sum >> FIXED_BITS), sum & FRACTION_MASK};
  return result;
}

/* `cells` are the low words of numbers that are within 1 of the biased `wholes`. */
RARELY_CALLED void wrap_cells(u32 *cells, const u64 *wholes, u32 period) {
  for (u32 lane = 0; lane < LANES; lane++) {
    const i64 cell =
        (i64)(wholes[lane] - WHOLE_NUMBER_BIAS) + (i32)(cells[lane] - (u32)wholes[lane]);
    cells[lane] = (u32)(cell >= 0 && cell < period ? cell : (cell % period + period) % period);
  }
}

/* Doubles carry the position as far as the cell and its fraction, so that every cell, however far
 * out, is as exact as the position itself. */
HELPER place place_of(const noise_args *args, GLOBAL const noise_octave *octave, u32 axis,
                      const f64 *positions) {
  const f64 centre = args->centre[axis];
  const f64 frequency = octave->frequency[axis];
  /* A sum with either bias has the number in its low bits: whole cells, or steps from there. */
  const f64 whole_bias = double_of_bits(WHOLE_NUMBER_BIAS);
  const f64 rest_bias = double_of_bits(WHOLE_NUMBER_BIAS - ((u64)FIXED_BITS << 52));
  u64 wholes[LANES];
  u64 rests[LANES];
  OVER_LANES
  for (u32 lane = 0; lane < LANES; lane++) {
    const f64 cells = double_multiply(double_subtract(positions[lane], centre), frequency);
    const f64 whole = double_add(cells, whole_bias);
    wholes[lane] = bits_of_double(whole);
    rests[lane] = bits_of_double(
        double_add(double_subtract(cells, double_subtract(whole, whole_bias)), rest_bias));
  }
  const vuint rest = low_words(rests) + octave->shift[axis];
  place result = {low_words(wholes) + to_unsigned(to_signed(rest) >> FIXED_BITS),
                  rest & FRACTION_MASK};
  if (args->is_periodic) {
    u32 cells[LANES];
    u64 copies[LANES];
    store_lanes(cells, result.cell);
    for (u32 lane = 0; lane < LANES; lane++)
      copies[lane] = wholes[lane];
    wrap_cells(cells, copies, octave->period[axis]);
    result.cell = load_lanes(cells);
  }
  return result;
}

HELPER place next_place(const noise_args *args, GLOBAL const noise_octave *octave, u32 axis,
                        const f64 *positions, place last) {
  if (octave->doubles)
    return shifted(last.cell + last.cell, last.fraction + last.fraction, octave->shift[axis]);
  return place_of(args, octave, axis, positions);
}

HELPER u32 axis_multiplier(u32 axis) {
  return axis == 0 ? GOLDEN_32 : axis == 1 ? 0x85EBCA6BU : 0xC2B2AE35U;
}

HELPER noise_axis axis_at(const noise_args *args, GLOBAL const noise_octave *octave, u32 axis,
                          place at, bool is_classic) {
  noise_axis result;
  const vfloat t = convert_to_floats(at.fraction) * 0x1p-30F;
  result.offset = t;
  result.fade = t * t * t * (t * (t * 6.0F - 15.0F) + 10.0F);
  const u32 multiplier = is_classic ? 1 : axis_multiplier(axis);
  const vuint low = at.cell * multiplier + octave->key[axis];
  vuint high = low + multiplier;
  if (args->is_periodic)
    high =
        blend(where_negative(at.cell + 1U - octave->period[axis]), high, splat(octave->key[axis]));
  result.low_key = is_classic ? low : low ^ low >> 15;
  result.high_key = is_classic ? high : high ^ high >> 15;
  return result;
}

HELPER vuint permuted(GLOBAL const u32 *table, vuint index) {
  return gather(table, index & (u32)(NOISE_TABLE - 1));
}

/* The top four bits pick a corner's gradient. */
HELPER vuint corner_hash(GLOBAL const u32 *table, vuint x, vuint y, vuint z, bool is_classic) {
  if (is_classic)
    return permuted(table, permuted(table, permuted(table, x) + y) + z) << 28;
  return (x ^ y ^ z) * 0x7FEB352DU;
}

/* Perlin's 16 gradients point at the middles of a cube's edges. Each table has two bits for each,
 * which as the top of a float make 0, 2 or -2. */
#define GRADIENTS_X 0x7777004CU
#define GRADIENTS_Y 0x5F007777U
#define GRADIENTS_Z 0x005F5F13U

#if defined(X86) && LANES >= 8

/* The top bytes of the four floats from entry `first` on. */
HELPER i32 gradient_bytes(u32 table, u32 first) {
  const u32 bits = table << 2 * first;
  return (i32)((bits >> 24 & 0xC0U) | (bits >> 14 & 0xC000U) | (bits >> 4 & 0xC00000U) |
               (bits << 6 & 0xC0000000U));
}

/* One byte shuffle looks up the top byte and clears the other three. */
HELPER vfloat edge_gradient(u32 table, vuint hash) {
  vint bytes = {0};
  UNROLL
  for (u32 lane = 0; lane < LANES; lane++)
    bytes[lane] = gradient_bytes(table, lane % 4 * 4);
  return (vfloat)X86(shuffle_epi8)((x86_integers)bytes, (x86_integers)(hash >> 4 | 0x808080U));
}

#else

HELPER vfloat edge_gradient(u32 table, vuint hash) {
  return floats_of_bits((splat(table) << ((hash >> 27) & 30U)) & 0xC0000000U);
}

#endif

/* For a product that is exact, so that fusing it with the sum changes no bit. */
HELPER vfloat exact_multiply_add(vfloat a, vfloat b, vfloat c) {
  return rough_multiply_add(a, b, c);
}

/* One corner's ramp as a line in y, for a spot `dx` and `dz` from it. */
HELPER noise_line corner_line(vuint hash, vfloat dx, vfloat dz, u32 dimensions, bool is_classic) {
  noise_line line;
  if (dimensions == 2 && !is_classic) {
    /* Eight gradients, (2, 1) mirrored in every way: none runs along the lattice. */
    const vuint is_wide = (hash >> 6) & 0x00800000U;
    line.slope = floats_of_bits(((hash << 1) & FLOAT_SIGN) | (0x3F800000U - is_wide));
    line.level = floats_of_bits((hash & FLOAT_SIGN) | (0x3F000000U + is_wide)) * dx;
    return line;
  }
  line.slope = edge_gradient(GRADIENTS_Y, hash);
  line.level = edge_gradient(GRADIENTS_X, hash) * dx;
  if (dimensions == 3)
    line.level = exact_multiply_add(edge_gradient(GRADIENTS_Z, hash), dz, line.level);
  return line;
}

HELPER noise_line mixed(noise_line low, noise_line high, vfloat share) {
  const noise_line line = {low.slope + share * (high.slope - low.slope),
                           low.level + share * (high.level - low.level)};
  return line;
}

HELPER noise_line edge_line(GLOBAL const u32 *table, noise_axis x, vuint y_key, vuint z_key,
                            vfloat dz, u32 dimensions, bool is_classic) {
  const vuint low = corner_hash(table, x.low_key, y_key, z_key, is_classic);
  const vuint high = corner_hash(table, x.high_key, y_key, z_key, is_classic);
  const noise_line west = corner_line(low, x.offset, dz, dimensions, is_classic);
  const noise_line east = corner_line(high, x.offset - 1.0F, dz, dimensions, is_classic);
  noise_line line = mixed(west, east, x.fade);
  /* The slopes of edge gradients differ by 0, 2 or 4. */
  if (dimensions == 3)
    line.slope = exact_multiply_add(x.fade, east.slope - west.slope, west.slope);
  return line;
}

/* The side of the cell that lies in the plane `y_key`. In 2D, `z` is not read. */
HELPER noise_line side_line(GLOBAL const u32 *table, noise_axis x, vuint y_key, noise_axis z,
                            u32 dimensions, bool is_classic) {
  if (dimensions == 2)
    return edge_line(table, x, y_key, splat(0), splat_float(0.0F), 2, is_classic);
  return mixed(edge_line(table, x, y_key, z.low_key, z.offset, 3, is_classic),
               edge_line(table, x, y_key, z.high_key, z.offset - 1.0F, 3, is_classic), z.fade);
}

HELPER vfloat value_between(noise_line low, noise_line high, vfloat offset, vfloat fade) {
  const vfloat below = low.slope * offset + low.level;
  const vfloat above = high.slope * (offset - 1.0F) + high.level;
  return below + fade * (above - below);
}

HELPER vfloat magnitudes(vfloat value) {
  return floats_of_bits(bits_of_floats(value) & ~FLOAT_SIGN);
}

/* The weights keep the sum within 1; the clamp is for rounding. */
HELPER vuint height_bits(const noise_args *args, vfloat sum) {
  return bits_of_floats(float_min(float_max(sum, splat_float(-1.0F)), splat_float(1.0F)) *
                        args->amplitude);
}

#endif

/* The matrices of an exact Fourier sum, and their product for devices that have no BLAS library. */
#include "dialect/lanes.h"
#include "spectrum/args.h"

/* Of a phase in 2^-32 turns, within 2e-7: the sine's series, around the nearest quarter turn. */
HELPER vfloat cosine_of_phase(vuint phase) {
  const vuint sign = where_negative(phase);
  const vfloat quarters = convert_to_floats(0x40000000U - ((phase ^ sign) - sign)) * 0x1p-30F;
  const vfloat square = quarters * quarters;
  vfloat sum = 1.6044118e-4F - 3.5988432e-6F * square;
  sum = sum * square - 4.6817541e-3F;
  sum = sum * square + 7.9692626e-2F;
  sum = sum * square - 0.64596410F;
  return quarters * (sum * square + 1.5707963F);
}

/* Item x is a float of row y: the wave of a column's entry and a row's, times the column's weight.
 * The imaginary part of exp(-i phase) is the cosine a quarter turn on. */
KERNEL spectrum_waves(u32 x, u32 y, const waves_args *args, GLOBAL const u32 *column_list,
                      GLOBAL const u32 *row_list, GLOBAL u32 *waves) {
  const u32 width = 2 * args->columns;
  vuint phase = ((splat(x) + lane_numbers()) & 1U) << 30;
  UNROLL
  for (u32 axis = 0; axis < 3; axis++)
    phase += load_lanes(column_list + axis * width + x) * row_list[2 * (axis * args->rows + y)];
  const vfloat weight = floats_of_bits(load_lanes(column_list + WAVE_WEIGHT * width + x));
  store_lanes(waves + (u64)y * width + x, bits_of_floats(weight * cosine_of_phase(phase)));
}

/* Adds to LANES complex columns of PRODUCT_ROWS rows. Their floats are multiplied by the left's
 * real and imaginary parts as they lie, and paired up only at the end, so the loop has no shuffle.
 */
KERNEL spectrum_product(u32 x, u32 y, const product_args *args, GLOBAL const float *left,
                        GLOBAL const u32 *right, GLOBAL float *sums) {
  vfloat totals[PRODUCT_ROWS * 4];
  UNROLL
  for (u32 total = 0; total < PRODUCT_ROWS * 4; total++)
    totals[total] = splat_float(0);
  GLOBAL const float *factors = left + 2 * (u64)y * PRODUCT_ROWS * args->depth;
  GLOBAL const u32 *run = right + 2 * x;
  for (u32 step = 0; step < args->depth; step++, factors += 2, run += 2 * args->columns) {
    const vfloat first = floats_of_bits(load_lanes(run));
    const vfloat second = floats_of_bits(load_lanes(run + LANES));
    UNROLL
    for (u32 part = 0; part < PRODUCT_ROWS * 2; part++) {
      const float factor = factors[(u64)(part / 2) * 2 * args->depth + part % 2];
      totals[2 * part] += first * factor;
      totals[2 * part + 1] += second * factor;
    }
  }
  u32 floats[PRODUCT_ROWS * 4 * LANES];
  UNROLL
  for (u32 total = 0; total < PRODUCT_ROWS * 4; total++)
    store_lanes(floats + total * LANES, bits_of_floats(totals[total]));
  for (u32 row = 0; row < PRODUCT_ROWS; row++) {
    GLOBAL float *to = sums + 2 * ((u64)(y * PRODUCT_ROWS + row) * args->columns + x);
    const u32 *by_real = floats + row * 4 * LANES, *by_imaginary = by_real + 2 * LANES;
    for (u32 at = 0; at < 2 * LANES; at += 2) {
      to[at] += float_of_bits(by_real[at]) - float_of_bits(by_imaginary[at + 1]);
      to[at + 1] += float_of_bits(by_real[at + 1]) + float_of_bits(by_imaginary[at]);
    }
  }
}

/* Reading a grid of heights that may have holes, and turning gradients into normals and slopes. */
#ifndef STREW_DRAPE_HEIGHTS_H
#define STREW_DRAPE_HEIGHTS_H

#include "drape/args.h"
#include "shared/numbers.h"

HELPER bool is_height(float value) {
  return (bits_of_float(value) & 0x7FFFFFFFU) <= bits_of_float(DRAPE_HIGHEST);
}

/* Keeps sums and products clear of subnormals, on which devices differ. */
HELPER float zero_if_tiny(float value) {
  return (bits_of_float(value) & 0x7FFFFFFFU) < bits_of_float(1e-15F) ? 0.0F : value;
}

/* The steps are less than the grid's size outside it. There it has no data, unless it wraps. */
HELPER float height_at(const drape_grid *grid, GLOBAL const float *heights, i32 east, i32 north) {
  const i32 columns = (i32)grid->size[0];
  const i32 rows = (i32)grid->size[1];
  if (grid->wraps) {
    east += east < 0 ? columns : east >= columns ? -columns : 0;
    north += north < 0 ? rows : north >= rows ? -rows : 0;
  }
  if ((u32)east >= (u32)columns || (u32)north >= (u32)rows)
    return float_of_bits(DRAPE_NO_DATA);
  return zero_if_tiny(heights[(u32)((rows - 1 - north) * columns + east)]);
}

/* The rise per step at `own`: across it if both neighbours have data, else to the one that has. */
HELPER float rise_through(float before, float own, float after) {
  const float rise = (is_height(after) ? after : own) - (is_height(before) ? before : own);
  return is_height(before) && is_height(after) ? 0.5F * rise : rise;
}

/* So that its square is a normal float, or 0. */
HELPER float tamed(float gradient) {
  return higher_of(-1e15F, lower_of(zero_if_tiny(gradient), 1e15F));
}

/* Never -0. rusticl would turn 0 - value into a change of sign. */
HELPER float opposite_of(float value) {
  return float_of_bits(bits_of_float(value) << 1 ? bits_of_float(value) ^ 0x80000000U : 0U);
}

/* Both gradients are tamed. */
HELPER void normal_of(float east, float north, float *normal) {
  const float square = east * east + north * north;
  normal[2] = square > 0.0F ? lower_of(one_over_root(1.0F + square), 1.0F) : 1.0F;
  normal[0] = opposite_of(east * normal[2]);
  normal[1] = opposite_of(north * normal[2]);
}

HELPER float root_of(float value) { return value > 1e-32F ? value * one_over_root(value) : 0.0F; }

/* In degrees, from the series for the arc tangent of a quarter of the angle. */
HELPER float slope_of(const float *normal) {
  const float sine = root_of(normal[0] * normal[0] + normal[1] * normal[1]);
  const float of_half = sine * one_over(1.0F + normal[2]);
  const float of_quarter = of_half * one_over(1.0F + root_of(1.0F + of_half * of_half));
  const float square = of_quarter * of_quarter;
  float sum = 0.076923077F - square * 0.058F;
  sum = 0.090909091F - square * sum;
  sum = 0.11111111F - square * sum;
  sum = 0.14285714F - square * sum;
  sum = 0.2F - square * sum;
  sum = 0.33333333F - square * sum;
  sum = 1.0F - square * sum;
  return lower_of(229.18312F * of_quarter * sum, 90.0F);
}

#endif

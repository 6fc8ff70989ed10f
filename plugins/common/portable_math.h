/* Functions whose last digits are the same on every machine, unlike those of the C library. */
#ifndef STREW_PORTABLE_MATH_H
#define STREW_PORTABLE_MATH_H

#include <math.h>

#define STREW_PI 3.14159265358979323846

/* Within one unit in the last place. */
static inline double strew_cube_root(double value) {
  if (value == 0 || !isfinite(value))
    return value;
  int exponent = 0;
  const double fraction = frexp(fabs(value), &exponent);
  const double reduced = ldexp(fraction, exponent % 3); /* From 1/8 to 4. */
  double root = 1;
  for (int step = 0; step < 8; step++)
    root -= (root - reduced / (root * root)) / 3;
  return copysign(ldexp(root, exponent / 3), value);
}

/* exp(-square / 2), to eight digits of the peak. */
static inline double strew_gaussian(double square) {
  const double small = square / 2048;
  double value = 1 - small * (1 - small / 2 * (1 - small / 3));
  for (int turn = 0; turn < 10; turn++)
    value *= value;
  return square < 200 ? value : 0;
}

/* The side of a square or cube of this area or volume. */
static inline double strew_side_of(double measure, int dimensions) {
  return dimensions == 3 ? strew_cube_root(measure) : sqrt(measure);
}

/* The spacing of `count` points in the densest packing of an area or volume: a relative radius
 * of 1.
 */
static inline double strew_densest_spacing(double measure, double count, int dimensions) {
  return strew_side_of(measure / count * (dimensions == 3 ? sqrt(2) : 2 / sqrt(3)), dimensions);
}

#endif

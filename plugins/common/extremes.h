/* For numbers that are not NaN. Unlike fmin() and fmax(), each is one instruction. */
#ifndef STREW_EXTREMES_H
#define STREW_EXTREMES_H

static inline double strew_lesser(double a, double b) { return a < b ? a : b; }
static inline double strew_greater(double a, double b) { return a > b ? a : b; }

#endif

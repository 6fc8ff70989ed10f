#include "law.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The first has so few bits that its multiples are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* By the series of 2 atanh, for a normal number above 0. */
static double portable_log(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  const int64_t exponent = (int64_t)((bits + 0x95F619980C433U) >> 52) - 1023;
  bits -= (uint64_t)exponent << 52;
  memcpy(&value, &bits, sizeof bits); /* From the root of 1/2 to that of 2. */
  const double s = (value - 1) / (value + 1);
  const double s2 = s * s;
  const double s4 = s2 * s2;
  const double even = 1. / 3 + s4 * (1. / 7 + s4 * (1. / 11 + s4 * (1. / 15 + s4 * (1. / 19))));
  const double odd = 1. / 5 + s4 * (1. / 9 + s4 * (1. / 13 + s4 * (1. / 17 + s4 * (1. / 21))));
  return (double)exponent * LN2_HIGH +
         (2 * s + (2 * s * s2 * (even + s2 * odd) + (double)exponent * LN2_LOW));
}

double strew_portable_exp(double value) {
  if (!(fabs(value) < 700))
    return value < 0 ? 0 : INFINITY;
  const int64_t exponent = (int64_t)(value * M_LOG2E + (value < 0 ? -0.5 : 0.5));
  const double x = value - (double)exponent * LN2_HIGH - (double)exponent * LN2_LOW;
  const double x2 = x * x;
  const double even =
      1. / 2 +
      x2 * (1. / 24 + x2 * (1. / 720 + x2 * (1. / 40320 + x2 * (1. / 3628800 + x2 / 479001600))));
  const double odd =
      1. / 6 + x2 * (1. / 120 + x2 * (1. / 5040 +
                                      x2 * (1. / 362880 + x2 * (1. / 39916800 + x2 / 6227020800))));
  const uint64_t bits = (uint64_t)(exponent + 1023) << 52;
  double power;
  memcpy(&power, &bits, sizeof power);
  return (1 + (x + x2 * (even + x * odd))) * power;
}

/* Hurwitz's zeta(c, start) over its first term, by the Euler-Maclaurin formula. */
static double series_over_first(double c, double start) {
  enum { TERMS = 32 };
  static const double bernoulli_over_factorial[] = {
      1. / 12, -1. / 720, 1. / 30240, -1. / 1209600, 1. / 47900160, -691. / 1307674368000};
  const double end = start + TERMS;
  double tail = end / (c - 1) + 0.5;
  double factor = c / end;
  for (int index = 0; index < 6; index++) {
    tail += bernoulli_over_factorial[index] * factor;
    factor *= (c + 2 * index + 1) * (c + 2 * index + 2) / (end * end);
  }
  double sum = 0;
  for (int term = TERMS; term >= 0; term--)
    sum +=
        strew_portable_exp(-c * portable_log((start + term) / start)) * (term < TERMS ? 1 : tail);
  return sum;
}

strew_law strew_law_with_c(double total, double offset, double c) {
  return (strew_law){c, offset, total / series_over_first(c, 1 + offset)};
}

strew_law strew_law_with_first_size(double total, double offset, double first_size) {
  const strew_law steepest = strew_law_with_c(total, offset, STREW_LAW_LARGEST_C);
  if (steepest.first_size < first_size)
    return steepest;
  double low = 1;
  double high = STREW_LAW_LARGEST_C;
  for (int step = 0; step < 56; step++) {
    const double middle = (low + high) / 2;
    if (middle > 1 && strew_law_with_c(total, offset, middle).first_size >= first_size)
      high = middle;
    else
      low = middle;
  }
  return (strew_law){high, offset, first_size};
}

double strew_law_decay(const strew_law *law, double order) {
  return law->c * portable_log((order + law->offset) / (1 + law->offset));
}

double strew_law_size(const strew_law *law, double order) {
  return law->first_size * strew_portable_exp(-strew_law_decay(law, order));
}

double strew_law_rest(const strew_law *law, double count) {
  return strew_law_size(law, count + 1) * series_over_first(law->c, count + 1 + law->offset);
}

double strew_law_count(const strew_law *law, double last_size) {
  uint64_t count = 0;
  for (uint64_t step = (uint64_t)1 << 40; step; step /= 2)
    count += strew_law_size(law, (double)(count + step)) >= last_size ? step : 0;
  return (double)count;
}

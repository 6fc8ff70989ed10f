/* Every number between the midpoints to a double's two neighbours reads back as that double.
 * The shortest text is the number in that interval that ends in the most zeros. For everyday
 * magnitudes the interval can be scaled to whole numbers exactly in 128 bits, with no large table.
 */
#include "decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

size_t strew_decimal_whole(uint64_t value, char text[STREW_DECIMAL_SIZE]) {
  char digits[20];
  char *first = digits + sizeof digits;
  for (; value >= 100; value /= 100) {
    unsigned pair = (unsigned)(value % 100);
    *--first = (char)('0' + pair % 10);
    *--first = (char)('0' + pair / 10);
  }
  *--first = (char)('0' + value % 10);
  if (value >= 10)
    *--first = (char)('0' + value / 10);
  size_t length = (size_t)(digits + sizeof digits - first);
  memcpy(text, first, length);
  return length;
}

/* Writes digits / 10^decimals, without an exponent. */
static size_t spell(bool is_negative, uint64_t digits, size_t decimals, char *text) {
  char figures[STREW_DECIMAL_SIZE];
  size_t count = strew_decimal_whole(digits, figures);
  size_t before = count > decimals ? count - decimals : 0;
  char *to = text;
  if (is_negative)
    *to++ = '-';
  if (before == 0)
    *to++ = '0';
  memcpy(to, figures, before);
  to += before;
  if (decimals > 0)
    *to++ = '.';
  for (size_t zero = count; zero < decimals; zero++)
    *to++ = '0';
  memcpy(to, figures + before, count - before);
  return (size_t)(to - text) + count - before;
}

size_t strew_decimal_fraction(double value, char text[STREW_DECIMAL_SIZE]) {
  uint64_t digits = (uint64_t)(fabs(value) * 1e4 + 0.5);
  size_t decimals = 4;
  for (; decimals > 0 && digits % 10 == 0; decimals--)
    digits /= 10;
  return spell(value < 0 && digits > 0, digits, decimals, text);
}

static size_t shortest_by_trial(double value, char *text) {
  /* Fifteen digits always survive a normal double, and %g drops their trailing zeros. */
  for (int digits = isnormal(value) ? 15 : 1; digits <= 17; digits++) {
    (void)snprintf(text, STREW_DECIMAL_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value)
      break;
  }
  return strlen(text);
}

static uint64_t power_of_five(int exponent) {
  static const uint64_t fine[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
  static const uint64_t coarse[] = {1, 390625, 152587890625, 59604644775390625};
  return fine[exponent % 8] * coarse[exponent / 8];
}

size_t strew_decimal_shortest(double value, char text[STREW_DECIMAL_SIZE]) {
  bool is_negative = signbit(value) != 0;
  double size = fabs(value);
  if (size < 1e15 && size == (double)(int64_t)size)
    return spell(is_negative, (uint64_t)size, 0, text);
  if (!(size >= 1e-9 && size < 1e15))
    return shortest_by_trial(value, text);

  /* size = quarters / 2^places, where the neighbours are 4 away; below a power of two, 2. */
  uint64_t bits;
  memcpy(&bits, &size, sizeof bits);
  const uint64_t top_bit = UINT64_C(1) << 52;
  uint64_t quarters = 4 * (bits % top_bit + top_bit);
  int places = 1077 - (int)(bits >> 52);

  /* 1233 / 4096 is just under log10(2): this many decimals make the interval wider than 1. */
  int decimals = (places * 1233 >> 12) + 1;
  int shift = places - decimals;
  wide scale = power_of_five(decimals);
  wide middle = quarters * scale;
  /* The midpoints have more decimals than these, so no candidate is a tie. */
  uint64_t low = (uint64_t)((middle - (bits % top_bit ? 2 : 1) * scale) >> shift);
  uint64_t high = (uint64_t)((middle + 2 * scale) >> shift);

  /* Candidates are above `low` and up to `high`. `halves` has one more bit, to round by. */
  uint64_t halves = (uint64_t)(middle >> (shift - 1));
  for (; decimals > 0 && low / 10 < high / 10; decimals--) {
    low /= 10;
    high /= 10;
    halves /= 10;
  }
  uint64_t nearest = (halves + 1) / 2;
  nearest = nearest > high ? high : nearest;
  return spell(is_negative, nearest > low ? nearest : low + 1, (size_t)decimals, text);
}

double strew_decimal_value(uint64_t digits, int decimals) {
  /* The shift leaves a quotient of 62 or 63 bits. Its last bit stands for any remainder, so that
   * the conversion to a double rounds as the exact value would. */
  uint64_t divisor = power_of_five(decimals);
  int shift = 62 + __builtin_clzll(digits) - __builtin_clzll(divisor);
  wide dividend = (wide)digits << shift;
  uint64_t quotient = (uint64_t)(dividend / divisor);
  quotient |= (wide)quotient * divisor != dividend;
  uint64_t scale_bits = (uint64_t)(1023 - shift - decimals) << 52;
  double scale;
  memcpy(&scale, &scale_bits, sizeof scale);
  return (double)quotient * scale;
}
